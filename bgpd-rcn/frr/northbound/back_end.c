// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/northbound/back_end.h"

#include "frr/base/releases.h"

static struct mgmt_be_client *client;

static int stop(void)
{
	mgmt_be_client_destroy(client);
	return 0;
}

/* No configuration: bgpd would abort if a commit of mgmtd's overlapped one of its own. */
void rcn_back_end_start(struct event_loop *loop)
{
	static const char *rpcs[] = { "/bgpd-rcn" };
	struct mgmt_be_client_cbs callbacks = {
		.rpc_xpaths = rpcs,
		.nrpc_xpaths = array_size(rpcs),
	};

	rcn_offer_state(&callbacks);
	client = mgmt_be_client_create("bgpd", &callbacks, 0, loop);
	hook_register(frr_fini, stop);
}
