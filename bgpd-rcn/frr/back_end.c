// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/back_end.h"

#include "lib/mgmt_be_client.h"

#include "frr/settings.h"

static struct mgmt_be_client *client;

static int stop(void)
{
	mgmt_be_client_destroy(client);
	return 0;
}

/* No configuration: bgpd would abort if a commit of mgmtd's overlapped one of its own. */
static void offer_state(struct mgmt_be_client *connection, uintptr_t unused, bool connected)
{
	static char state[] = RCN_XPATH;

	if (connected)
		mgmt_be_send_subscr_req(connection, 0, NULL, 1, (char *[]){ state });
}

void rcn_back_end_start(struct event_loop *loop)
{
	static const char *rpcs[] = { "/bgpd-rcn" };
	struct mgmt_be_client_cbs callbacks = {
		.client_connect_notify = offer_state,
		.rpc_xpaths = rpcs,
		.nrpc_xpaths = array_size(rpcs),
	};

	client = mgmt_be_client_create("bgpd", &callbacks, 0, loop);
	hook_register(frr_fini, stop);
}
