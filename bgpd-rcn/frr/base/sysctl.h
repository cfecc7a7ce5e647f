// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <stdbool.h>
#include <stdio.h>

/* False too if the kernel has no such setting. */
static inline bool rcn_sysctl_is_on(const char *path)
{
	FILE *file = fopen(path, "re");
	bool is_on = file && fgetc(file) == '1';

	if (file)
		(void)fclose(file);
	return is_on;
}
