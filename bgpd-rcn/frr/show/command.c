// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show/show.h"

static const struct {
	const char *word;
	rcn_answer *answer;
} answers[] = {
	{ "assertions", rcn_show_assertions },
	{ "batching", rcn_show_batching },
	{ "causes", rcn_show_causes },
	{ "events", rcn_show_events },
	{ "explain", rcn_show_explanation },
	{ "fast-reroute", rcn_show_fast_reroute },
	{ "metrics", rcn_show_metrics },
	{ "mrai", rcn_show_mrai },
	{ "neighbors", rcn_show_neighbors },
	{ "notices", rcn_show_notices },
	{ "special-neighbors", rcn_show_special_neighbors },
	{ "statistics", rcn_show_statistics },
	{ "stream", rcn_show_stream },
	{ "summary", rcn_show_summary },
};

static int show(struct rcn_request *request)
{
	for (size_t i = 0; i < array_size(answers); i++)
		if (strmatch(answers[i].word, request->word))
			return answers[i].answer(request);
	return CMD_ERR_NO_MATCH;
}

RCN_COMMAND_FUNCTION(rcn_show_command)
{
	return rcn_answer_command(vty, argc, argv, show);
}
