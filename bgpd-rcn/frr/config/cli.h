// SPDX-License-Identifier: GPL-2.0-or-later
/* The configuration commands, which are edits of the YANG model. */
#pragma once

void rcn_cli_init(void);
