// SPDX-License-Identifier: GPL-2.0-or-later
/* vtysh's module: teaches it to hand our commands to bgpd. */
#include <zebra.h>

#include "lib/command.h"
#include "lib/json.h"
#include "lib/module.h"
#include "vtysh/vtysh.h"

#include "frr/config/commands.h"

#define FORWARDED(function, node, syntax, help)                                                   \
	RCN_COMMAND(node, syntax, help, .daemon = VTYSH_BGPD)

static const struct rcn_command commands[] = { RCN_COMMANDS(FORWARDED) };

static int explain_unknown(const struct cmd_element *unknown)
{
	for (size_t i = 0; i < array_size(commands); i++)
		if (unknown == &commands[i].element)
			puts("% bgpd is running without the RCN module. Add \"-M rcn\" to bgpd_options in the daemons file, or to its command line, and restart it.");
	return 0;
}

static int init(void)
{
	rcn_install_commands(commands, array_size(commands));
	hook_register(vtysh_command_unknown, explain_unknown);
	return 0;
}

FRR_MODULE_SETUP(.name = "vtysh_rcn", .version = RCN_VERSION,
		 .description = "vtysh commands for root cause notification", .init = init);
