// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/base/prefixes.h"

struct rcn_prefix rcn_core_prefix(const struct prefix *p)
{
	struct rcn_prefix prefix = { .ipv6 = p->family == AF_INET6, .length = p->prefixlen };

	if (prefix.ipv6)
		memcpy(prefix.address, p->u.val, IPV6_MAX_BYTELEN);
	else
		memcpy(prefix.address, p->u.val, IPV4_MAX_BYTELEN);
	return prefix;
}

struct rcn_prefix rcn_prefix_of(const struct bgp_dest *dest)
{
	return rcn_core_prefix(bgp_dest_get_prefix(dest));
}

struct prefix rcn_frr_prefix(const struct rcn_prefix *prefix)
{
	struct prefix p = { .family = prefix->ipv6 ? AF_INET6 : AF_INET,
			    .prefixlen = prefix->length };

	memcpy(p.u.val, prefix->address, sizeof(prefix->address));
	return p;
}
