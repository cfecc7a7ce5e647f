// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * bgpd's module: every hook that we use, in the order in which an UPDATE meets them.
 * Of two on one hook, FRR calls the later first.
 */
#include "frr/base/paths.h"
#include "frr/config/cli.h"
#include "frr/config/edit.h"
#include "frr/config/lines.h"
#include "frr/northbound/back_end.h"
#include "frr/northbound/northbound.h"
#include "frr/overload/batching.h"
#include "frr/overload/mrai.h"
#include "frr/reroute/groups.h"
#include "frr/reroute/next_hops.h"
#include "frr/reroute/routes.h"
#include "frr/routing/advertise.h"
#include "frr/routing/receive.h"
#include "frr/routing/select.h"
#include "frr/routing/send.h"
#include "frr/sessions/lifecycle.h"
#include "frr/sessions/negotiation.h"
#include "frr/sessions/status.h"
#include "frr/sessions/switching.h"
#include "frr/show/show.h"

static bool serves_mgmtd;

static int late_init(struct event_loop *loop)
{
	rcn_northbound_bind();
	rcn_cli_init();
	if (serves_mgmtd)
		rcn_back_end_start(loop);
	return 0;
}

static bool read_options(const char *given)
{
	char options[128], *rest = options;
	const char *option;

	strlcpy(options, given, sizeof(options));
	while ((option = strsep(&rest, ","))) {
		if (strmatch(option, "all-neighbors")) {
			rcn_all_neighbors = true;
		} else if (strmatch(option, "mgmtd")) {
			serves_mgmtd = true;
		} else {
			fprintf(stderr,
				"rcn: unknown option \"%s\"; there are \"all-neighbors\" and \"mgmtd\"\n",
				option);
			return false;
		}
	}
	return true;
}

/* Not before some feature is on: calls that find nothing to do cost a table's load 3 percent. */
static int hook_into_routes(void)
{
	static bool is_done;

	if (is_done)
		return 0;
	is_done = true;

	hook_register(bgp_packet_defer, rcn_batching_packet_next);
	hook_register(bgp_packet_dump, rcn_mrai_packet_received);
	hook_register(bgp_packet_dump, rcn_packet_received);
	hook_register(bgp_packet_unknown, rcn_notice_received);
	hook_register(bgp_packet_unknown, rcn_switches_received);
	hook_register(bgp_attr_received, rcn_attr_received);
	hook_register(bgp_route_parsed, rcn_batching_route_parsed);
	hook_register(bgp_route_received, rcn_route_received);
	hook_register(bgp_path_accepted, rcn_path_accepted);

	hook_register(bgp_selection_queued, rcn_selection_queued);
	hook_register(bgp_selection_starting, rcn_selection_starting);
	hook_register(bgp_selection_starting, rcn_mrai_selection_starting);
	hook_register(bgp_selection_done, rcn_selection_done);

	hook_register(bgp_adj_out_announce, rcn_adj_out_announce);
	hook_register(bgp_adj_out_withdraw, rcn_adj_out_withdraw);
	hook_register(bgp_adj_out_withdraw, rcn_mrai_adj_out_withdraw);
	hook_register(bgp_subgroup_merge_veto, rcn_subgroup_merge_veto);
	hook_register(bgp_subgroup_withdraws_at_once, rcn_subgroup_withdraws_at_once);

	hook_register(bgp_packet_attrs_reserve, rcn_packet_attrs_reserve);
	hook_register(bgp_packet_attrs_refuse, rcn_packet_attrs_refuse);
	hook_register(bgp_packet_attrs_write, rcn_packet_attrs_write);
	hook_register(bgp_subgroup_announced, rcn_mrai_subgroup_announced);

	hook_register(bgp_zebra_route_adding, rcn_route_adding);
	hook_register(bgp_zebra_route_deleting, rcn_route_deleting);
	hook_register(bgp_zebra_registered, rcn_zebra_registered);
	hook_register(bgp_zebra_nhg_terms, rcn_terms_received);
	hook_register(bgp_zebra_nhg_notified, rcn_group_notified);
	hook_register(bgp_interface_changed, rcn_interface_changed);
	hook_register(bgp_address_changed, rcn_address_changed);
	hook_register(bgp_nexthop_resolved, rcn_nexthop_resolved);
	hook_register(bgp_session_cut, rcn_session_cut);
	hook_register(bgp_vrf_status_changed, rcn_interface_handled);

	hook_register(bgp_snmp_update_stats, rcn_path_listed);
	hook_register(bgp_module_data_ref, rcn_module_data_ref);
	hook_register(bgp_module_data_unref, rcn_module_data_unref);
	return 0;
}

static int init(void)
{
	if (THIS_MODULE->load_args && !read_options(THIS_MODULE->load_args))
		return -1;

	hook_register(bgp_capability_make, rcn_capability_make);
	hook_register(bgp_capability_unknown, rcn_capability_unknown);
	hook_register(bgp_capability_dynamic, rcn_capability_dynamic);
	hook_register(bgp_session_ending, rcn_batching_session_ending);
	hook_register(bgp_session_ending, rcn_session_ending);
	hook_register(peer_status_changed, rcn_config_peer_status_changed);
	hook_register(peer_status_changed, rcn_peer_status_changed);
	hook_register(peer_status_changed, rcn_switches_status_changed);
	hook_register(peer_status_changed, rcn_batching_peer_status_changed);

	hook_register(rcn_instance_created, hook_into_routes);
	hook_register(bgp_routerid_update, rcn_router_id_changed);
	hook_register(bgp_inst_delete, rcn_instance_deleted);
	hook_register(bgp_inst_delete, rcn_config_instance_deleted);

	hook_register(bgp_inst_config_write, rcn_config_write);
	hook_register(bgp_path_show_detail, rcn_show_path);
	hook_register(bgp_peer_show_detail, rcn_show_peer);
	hook_register(frr_late_init, late_init);
	bgp_reads_admit_type(RCN_NOTICE_MESSAGE_TYPE);
	nb_add_module(&rcn_yang_info);
	return 0;
}

FRR_MODULE_SETUP(.name = "bgpd_rcn", .version = RCN_VERSION,
		 .description = "Root cause notification", .init = init);
