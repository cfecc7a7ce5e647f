// SPDX-License-Identifier: GPL-2.0-or-later
/* mgmtd's module: gives it our model, so that it can pass requests on to bgpd. */
#include <zebra.h>

#include "lib/module.h"
#include "lib/northbound.h"

#define WITHOUT_CALLBACKS(module)                                                                 \
	{                                                                                         \
		.name = (module), .ignore_cfg_cbs = true, .nodes = { { NULL } }                   \
	}

static const struct frr_yang_module_info model = WITHOUT_CALLBACKS("bgpd-rcn");
static const struct frr_yang_module_info deviations = WITHOUT_CALLBACKS("bgpd-rcn-mgmtd");

static int init(void)
{
	nb_add_module(&model);
	nb_add_module(&deviations);
	return 0;
}

FRR_MODULE_SETUP(.name = "mgmtd_rcn", .version = RCN_VERSION,
		 .description = "The YANG model of root cause notification", .init = init);
