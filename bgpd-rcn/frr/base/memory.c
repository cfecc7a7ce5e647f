// SPDX-License-Identifier: GPL-2.0-or-later
/* Gives the core's memory its lines in "show memory". */
#include "frr/base/bgpd_headers.h"

#include "capi/router.h"
#include "core/base/memory_kinds.h"

DEFINE_MGROUP(RCN, "bgpd-rcn");
DEFINE_MGROUP_ACTIVEATEXIT(RCN_STREAM, "bgpd-rcn event stream");

#define DEFINE_FOR_CORE(name, label)   DEFINE_MTYPE_STATIC(RCN, RCN_##name, label);
#define DEFINE_FOR_STREAM(name, label) DEFINE_MTYPE_STATIC(RCN_STREAM, RCN_##name, label);
#define TYPE_OF(name, label)	       MTYPE_RCN_##name,

RCN_CORE_MEMORY(DEFINE_FOR_CORE)
RCN_STREAM_MEMORY(DEFINE_FOR_STREAM)

static struct memtype *const types[] = { RCN_MEMORY_KINDS(TYPE_OF) };

void *rcn_host_allocate(int kind, size_t size)
{
	return XMALLOC(types[kind], size);
}

void rcn_host_release(int kind, void *block)
{
	XFREE(types[kind], block);
}
