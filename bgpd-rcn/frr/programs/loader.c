// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * PROGRAM_rcn.so: loads the real module, but only into the very build that it was made for.
 * FRR has no stable ABI, so in any other it would fail to link or, worse, misread a struct.
 */
#include <zebra.h>

#include <dlfcn.h>
#include <link.h>

#include "lib/module.h"

#include "program.h"

#define LONGEST_ID 64

static void read_note(const ElfW(Nhdr) * note, const unsigned char *value, char *id)
{
	if (note->n_type != NT_GNU_BUILD_ID || note->n_descsz > LONGEST_ID)
		return;
	for (size_t i = 0; i < note->n_descsz; i++)
		snprintf(id + 2 * i, 3, "%02x", value[i]);
}

static void read_notes(const unsigned char *next, size_t size, size_t alignment, char *id)
{
	const unsigned char *end = next + size;

	while (next + sizeof(ElfW(Nhdr)) <= end) {
		const ElfW(Nhdr) *note = (const void *)next;
		size_t value = roundup(sizeof(*note) + note->n_namesz, alignment);

		read_note(note, next + value, id);
		next += roundup(value + note->n_descsz, alignment);
	}
}

static int read_build_id(struct dl_phdr_info *object, size_t size, void *id)
{
	for (size_t i = 0; i < object->dlpi_phnum; i++) {
		const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
		/* NOLINTNEXTLINE(performance-no-int-to-ptr): the linker gives an integer */
		const void *start = (const void *)(object->dlpi_addr + segment->p_vaddr);

		if (segment->p_type == PT_NOTE)
			read_notes(start, segment->p_memsz, MAX(segment->p_align, 4), id);
	}
	return 1; /* the program comes first */
}

static void report(const void *cookie, const char *message)
{
	fprintf(stderr, "rcn: %s\n", message);
}

static int init(void)
{
	const char *options = THIS_MODULE->load_args;
	char id[2 * LONGEST_ID + 1] = "unknown", real[PATH_MAX];
	Dl_info self;

	dl_iterate_phdr(read_build_id, id);
	if (strcmp(id, RCN_BUILD_ID) != 0) {
		fprintf(stderr,
			"rcn: this module was built for another %s, of the patched FRR %s (build id %s; this one's is %s).\n"
			"Install the FRR that came with the module, or rebuild the module against this FRR once it has the patches.\n",
			RCN_PROGRAM, PACKAGE_VERSION, RCN_BUILD_ID, id);
		return -1;
	}
	if (!dladdr(THIS_MODULE, &self) || !strrchr(self.dli_fname, '/'))
		return -1;
	snprintf(real, sizeof(real), "%.*s/rcn/%s.so%s%s",
		 (int)(strrchr(self.dli_fname, '/') - self.dli_fname), self.dli_fname, RCN_PROGRAM,
		 options ? ":" : "", options ? options : "");
	return frrmod_load(real, NULL, report, NULL) ? 0 : -1;
}

FRR_MODULE_SETUP(.name = "rcn_loader", .version = RCN_VERSION,
		 .description = "Checks that bgpd-rcn was built for this FRR", .init = init);
