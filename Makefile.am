ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -I$(srcdir)/bgpd-rcn -I$(srcdir)/lab
AM_CXXFLAGS = -std=c++20 $(WARNINGS) -Wconversion -Wshadow -fvisibility=hidden $(FRR_SANITIZERS)

# The core sees no FRR header.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES = \
	bgpd-rcn/core/adaptive_mrai.cpp bgpd-rcn/core/adaptive_mrai.h \
	bgpd-rcn/core/advertising.cpp bgpd-rcn/core/advertising.h \
	bgpd-rcn/core/as_path.h \
	bgpd-rcn/core/assertions.cpp bgpd-rcn/core/assertions.h \
	bgpd-rcn/core/batch_queue.cpp bgpd-rcn/core/batch_queue.h \
	bgpd-rcn/core/batching.cpp bgpd-rcn/core/batching.h \
	bgpd-rcn/core/bytes.h \
	bgpd-rcn/core/c_api.cpp bgpd-rcn/core/c_api.h \
	bgpd-rcn/core/c_assertions.cpp bgpd-rcn/core/c_assertions.h \
	bgpd-rcn/core/c_handles.h \
	bgpd-rcn/core/c_history.cpp bgpd-rcn/core/c_history.h \
	bgpd-rcn/core/c_notices.cpp bgpd-rcn/core/c_notices.h \
	bgpd-rcn/core/c_overload.cpp bgpd-rcn/core/c_overload.h \
	bgpd-rcn/core/c_receive.cpp bgpd-rcn/core/c_receive.h \
	bgpd-rcn/core/c_send.cpp bgpd-rcn/core/c_send.h \
	bgpd-rcn/core/counters.h \
	bgpd-rcn/core/doubts.cpp bgpd-rcn/core/doubts.h \
	bgpd-rcn/core/engine.cpp bgpd-rcn/core/engine.h \
	bgpd-rcn/core/fail_checks.cpp bgpd-rcn/core/fail_checks.h \
	bgpd-rcn/core/history.cpp bgpd-rcn/core/history.h \
	bgpd-rcn/core/link_map.cpp bgpd-rcn/core/link_map.h \
	bgpd-rcn/core/message_kind.cpp bgpd-rcn/core/message_kind.h \
	bgpd-rcn/core/neighbors.h \
	bgpd-rcn/core/notice.cpp bgpd-rcn/core/notice.h \
	bgpd-rcn/core/notice_table.cpp bgpd-rcn/core/notice_table.h \
	bgpd-rcn/core/notifier.cpp bgpd-rcn/core/notifier.h \
	bgpd-rcn/core/pacing.cpp bgpd-rcn/core/pacing.h \
	bgpd-rcn/core/packer.cpp bgpd-rcn/core/packer.h \
	bgpd-rcn/core/plain_text.cpp bgpd-rcn/core/plain_text.h \
	bgpd-rcn/core/prefix_map.h \
	bgpd-rcn/core/reception.cpp bgpd-rcn/core/reception.h \
	bgpd-rcn/core/sequence_table.cpp bgpd-rcn/core/sequence_table.h \
	bgpd-rcn/core/sessions.cpp bgpd-rcn/core/sessions.h \
	bgpd-rcn/core/speaker_clock.cpp bgpd-rcn/core/speaker_clock.h \
	bgpd-rcn/core/trail.cpp bgpd-rcn/core/trail.h \
	bgpd-rcn/core/trust.cpp bgpd-rcn/core/trust.h \
	bgpd-rcn/core/types.h \
	bgpd-rcn/core/wire.cpp bgpd-rcn/core/wire.h \
	bgpd-rcn/core/wire_fields.h \
	bgpd-rcn/core/witnesses.cpp bgpd-rcn/core/witnesses.h \
	bgpd-rcn/core/workload.h

# The simulator is built on request.
EXTRA_LTLIBRARIES = libsim.la
libsim_la_SOURCES = \
	lab/sim/inbox.cpp lab/sim/inbox.h \
	lab/sim/network.cpp lab/sim/network.h \
	lab/sim/outbox.cpp lab/sim/outbox.h \
	lab/sim/pings.cpp lab/sim/pings.h \
	lab/sim/router.cpp lab/sim/router_module.cpp lab/sim/router.h \
	lab/sim/scenario.cpp lab/sim/scenario.h \
	lab/sim/world.cpp lab/sim/world.h
EXTRA_PROGRAMS = lab/sim/rcn-sim tests/schedules
lab_sim_rcn_sim_SOURCES = lab/sim/main.cpp
lab_sim_rcn_sim_LDADD = libsim.la libcore.la
tests_schedules_SOURCES = tests/schedules.cpp
tests_schedules_LDADD = libsim.la libcore.la

if WITH_FRR

# The event stream sees no FRR header either, but does I/O.
noinst_LTLIBRARIES += libstream.la
libstream_la_SOURCES = \
	bgpd-rcn/stream/c_stream.cpp bgpd-rcn/stream/c_stream.h \
	bgpd-rcn/stream/destination.cpp bgpd-rcn/stream/destination.h \
	bgpd-rcn/stream/recorder.cpp bgpd-rcn/stream/recorder.h \
	bgpd-rcn/stream/writer.cpp bgpd-rcn/stream/writer.h
nodist_libstream_la_SOURCES = proto/bgpd_rcn.pb.cc proto/bgpd_rcn.pb.h
STREAM_CPPFLAGS = $(AM_CPPFLAGS) -isystem $(builddir)/proto $(PROTOBUF_CFLAGS)
libstream_la_CPPFLAGS = $(STREAM_CPPFLAGS)
libstream_la_LIBADD = $(PROTOBUF_LIBS) -lpthread

dist_pkgdata_DATA = proto/bgpd_rcn.proto
BUILT_SOURCES = proto/bgpd_rcn.pb.h
proto/bgpd_rcn.pb.h: proto/bgpd_rcn.pb.cc
proto/bgpd_rcn.pb.cc: proto/bgpd_rcn.proto
	$(AM_V_GEN)$(MKDIR_P) proto && $(PROTOC) -I$(srcdir)/proto --cpp_out=proto bgpd_rcn.proto
$(libstream_la_OBJECTS): proto/bgpd_rcn.pb.cc

# Not -isystem: that would hide a changed FRR header from make.
ADAPTER_CPPFLAGS = $(AM_CPPFLAGS) -DHAVE_CONFIG_H -DRCN_VERSION='"$(VERSION)"' \
	-DRCN_FRR_RELEASE=$(FRR_RELEASE) \
	-I$(FRR_SRCDIR)/lib/assert -I$(FRR_BUILDDIR) -I$(FRR_BUILDDIR)/lib \
	-I$(FRR_SRCDIR) -I$(FRR_SRCDIR)/include -I$(FRR_SRCDIR)/lib $(LIBYANG_CFLAGS)
# FRR's headers need the first three.
ADAPTER_CFLAGS = $(WARNINGS) -fms-extensions -Wno-unused-parameter -Wno-missing-field-initializers \
	-fno-semantic-interposition $(FRR_SANITIZERS)
# Without nodelete, FRR unloads a module that refuses to start, and then crashes reading it.
MODULE_LDFLAGS = -module -avoid-version -shared -Wl,-Bsymbolic-functions -Wl,-z,nodelete \
	$(FRR_SANITIZERS)
# FRR's config.h defines the PACKAGE_* macros.
DEFS =

# FRR loads these, and each of them loads its namesake in rcn/ if it fits the program.
module_LTLIBRARIES = bgpd_rcn.la mgmtd_rcn.la vtysh_rcn.la
bgpd_rcn_la_SOURCES = bgpd-rcn/frr/loader.c
bgpd_rcn_la_CPPFLAGS = $(ADAPTER_CPPFLAGS) -I$(abs_builddir)/programs/bgpd
bgpd_rcn_la_CFLAGS = $(ADAPTER_CFLAGS)
bgpd_rcn_la_LDFLAGS = $(MODULE_LDFLAGS)
mgmtd_rcn_la_SOURCES = bgpd-rcn/frr/loader.c
mgmtd_rcn_la_CPPFLAGS = $(ADAPTER_CPPFLAGS) -I$(abs_builddir)/programs/mgmtd
mgmtd_rcn_la_CFLAGS = $(ADAPTER_CFLAGS)
mgmtd_rcn_la_LDFLAGS = $(MODULE_LDFLAGS)
vtysh_rcn_la_SOURCES = bgpd-rcn/frr/loader.c
vtysh_rcn_la_CPPFLAGS = $(ADAPTER_CPPFLAGS) -I$(abs_builddir)/programs/vtysh
vtysh_rcn_la_CFLAGS = $(ADAPTER_CFLAGS)
vtysh_rcn_la_LDFLAGS = $(MODULE_LDFLAGS)

PROGRAM_IDS = programs/bgpd/program.h programs/mgmtd/program.h programs/vtysh/program.h
BUILT_SOURCES += $(PROGRAM_IDS)
# The program is the first of these unless FRR is linked statically, and neither if it is not built.
built_as = $(wildcard $(FRR_BUILDDIR)/$(1)/.libs/$(1) $(FRR_BUILDDIR)/$(1)/$(1))
programs/%/program.h: $(foreach program,bgpd mgmtd vtysh,$(call built_as,$(program)))
	$(AM_V_GEN)$(MKDIR_P) $(@D) && \
	id=`$(READELF) -n $(firstword $(call built_as,$*) /dev/null) 2>/dev/null | sed -n 's/.*Build ID: //p'` && \
	{ test -n "$$id" || test -z '$(call built_as,$*)' || \
	  { echo "$* has no build id: configure FRR with LDFLAGS=-Wl,--build-id" >&2; exit 1; }; } && \
	printf '#define RCN_PROGRAM "%s"\n#define RCN_BUILD_ID "%s"\n' $* "$$id" >$@

rcnmoduledir = $(moduledir)/rcn
rcnmodule_LTLIBRARIES = bgpd.la mgmtd.la vtysh.la

bgpd_la_SOURCES = \
	bgpd-rcn/frr/advertise.c bgpd-rcn/frr/advertise.h \
	bgpd-rcn/frr/assertions.c bgpd-rcn/frr/assertions.h \
	bgpd-rcn/frr/back_end.c bgpd-rcn/frr/back_end.h \
	bgpd-rcn/frr/backpressure.c bgpd-rcn/frr/backpressure.h \
	bgpd-rcn/frr/batching.c bgpd-rcn/frr/batching.h \
	bgpd-rcn/frr/bgpd_headers.h \
	bgpd-rcn/frr/clearing.c bgpd-rcn/frr/clearing.h \
	bgpd-rcn/frr/cli.c bgpd-rcn/frr/cli.h \
	bgpd-rcn/frr/clock.c bgpd-rcn/frr/clock.h \
	bgpd-rcn/frr/commands.h \
	bgpd-rcn/frr/config_edit.c bgpd-rcn/frr/config_edit.h \
	bgpd-rcn/frr/config_lines.c bgpd-rcn/frr/config_lines.h \
	bgpd-rcn/frr/figures.c bgpd-rcn/frr/figures.h \
	bgpd-rcn/frr/ghosts.c bgpd-rcn/frr/ghosts.h \
	bgpd-rcn/frr/history_json.c bgpd-rcn/frr/history_json.h \
	bgpd-rcn/frr/hurry.c bgpd-rcn/frr/hurry.h \
	bgpd-rcn/frr/instance.c bgpd-rcn/frr/instance.h \
	bgpd-rcn/frr/json_member.h \
	bgpd-rcn/frr/marks.c bgpd-rcn/frr/marks.h \
	bgpd-rcn/frr/module.c \
	bgpd-rcn/frr/mrai.c bgpd-rcn/frr/mrai.h \
	bgpd-rcn/frr/northbound.c bgpd-rcn/frr/northbound.h \
	bgpd-rcn/frr/notices.c bgpd-rcn/frr/notices.h \
	bgpd-rcn/frr/obsolete.c bgpd-rcn/frr/obsolete.h \
	bgpd-rcn/frr/prefetch.c bgpd-rcn/frr/prefetch.h \
	bgpd-rcn/frr/prefixes.c bgpd-rcn/frr/prefixes.h \
	bgpd-rcn/frr/queries.c bgpd-rcn/frr/queries.h \
	bgpd-rcn/frr/ranking.c bgpd-rcn/frr/ranking.h \
	bgpd-rcn/frr/receive.c bgpd-rcn/frr/receive.h \
	bgpd-rcn/frr/recording.c bgpd-rcn/frr/recording.h \
	bgpd-rcn/frr/releases.h \
	bgpd-rcn/frr/reporting.c bgpd-rcn/frr/reporting.h \
	bgpd-rcn/frr/rpcs.c bgpd-rcn/frr/rpcs.h \
	bgpd-rcn/frr/select.c bgpd-rcn/frr/select.h \
	bgpd-rcn/frr/send.c bgpd-rcn/frr/send.h \
	bgpd-rcn/frr/session.c bgpd-rcn/frr/session.h \
	bgpd-rcn/frr/settings.c bgpd-rcn/frr/settings.h \
	bgpd-rcn/frr/show.h \
	bgpd-rcn/frr/show_assertions.c \
	bgpd-rcn/frr/show_causes.c \
	bgpd-rcn/frr/show_history.c \
	bgpd-rcn/frr/show_neighbors.c \
	bgpd-rcn/frr/show_notices.c \
	bgpd-rcn/frr/show_overload.c \
	bgpd-rcn/frr/show_path.c \
	bgpd-rcn/frr/show_request.c bgpd-rcn/frr/show_request.h \
	bgpd-rcn/frr/show_statistics.c \
	bgpd-rcn/frr/show_stream.c \
	bgpd-rcn/frr/show_summary.c \
	bgpd-rcn/frr/state.c bgpd-rcn/frr/state.h \
	bgpd-rcn/frr/sweep.c bgpd-rcn/frr/sweep.h \
	bgpd-rcn/frr/walk.c bgpd-rcn/frr/walk.h \
	bgpd-rcn/frr/yang_json.c bgpd-rcn/frr/yang_json.h
nodist_bgpd_la_SOURCES = yang/bgpd-rcn.yang.c
# Makes automake link with the C++ runtime.
nodist_EXTRA_bgpd_la_SOURCES = link-as-c++.cpp
bgpd_la_CPPFLAGS = $(ADAPTER_CPPFLAGS)
bgpd_la_CFLAGS = $(ADAPTER_CFLAGS)
bgpd_la_LDFLAGS = $(MODULE_LDFLAGS)
bgpd_la_LIBADD = libstream.la libcore.la

mgmtd_la_SOURCES = bgpd-rcn/frr/mgmtd.c
nodist_mgmtd_la_SOURCES = yang/bgpd-rcn.yang.c yang/bgpd-rcn-mgmtd.yang.c
mgmtd_la_CPPFLAGS = $(ADAPTER_CPPFLAGS)
mgmtd_la_CFLAGS = $(ADAPTER_CFLAGS)
mgmtd_la_LDFLAGS = $(MODULE_LDFLAGS)

vtysh_la_SOURCES = bgpd-rcn/frr/vtysh.c
vtysh_la_CPPFLAGS = $(ADAPTER_CPPFLAGS)
vtysh_la_CFLAGS = $(ADAPTER_CFLAGS)
vtysh_la_LDFLAGS = $(MODULE_LDFLAGS)

# Compiled into the module, so that it always matches the callbacks.
dist_yangmodels_DATA = yang/bgpd-rcn.yang yang/bgpd-rcn-mgmtd.yang
SUFFIXES = .yang .yang.c
.yang.yang.c:
	$(AM_V_GEN)$(MKDIR_P) yang && $(FRR_PYTHON) $(FRR_SRCDIR)/yang/embedmodel.py $< $@
CLEANFILES = libsim.la $(EXTRA_PROGRAMS) $(PROGRAM_IDS) \
	$(nodist_mgmtd_la_SOURCES) $(nodist_libstream_la_SOURCES)

check_PROGRAMS = tests/core_tests tests/stream_tests
TESTS = $(check_PROGRAMS)
TEST_FRAME = tests/cases.h tests/expect.h tests/main.cpp tests/printing.cpp tests/printing.h
tests_core_tests_SOURCES = $(TEST_FRAME) \
	tests/adaptive_mrai_test.cpp \
	tests/advertising_test.cpp \
	tests/assertions_test.cpp \
	tests/batch_queue_test.cpp \
	tests/batching_test.cpp \
	tests/convergence_test.cpp \
	tests/engine_test.cpp \
	tests/expect_test.cpp \
	tests/history_test.cpp \
	tests/model.cpp tests/model.h \
	tests/notice_table_test.cpp \
	tests/notice_wire_test.cpp \
	tests/notifier_test.cpp \
	tests/pacing_test.cpp \
	tests/packer_test.cpp \
	tests/plain_text_test.cpp \
	tests/query_test.cpp \
	tests/sequence_table_test.cpp \
	tests/speaker_clock_test.cpp \
	tests/support.h \
	tests/wire_test.cpp
tests_core_tests_CXXFLAGS = $(AM_CXXFLAGS) $(CHECK_CFLAGS)
tests_core_tests_LDADD = libcore.la $(CHECK_LIBS)

# Not libstream.la, so that a sanitizer's build of these tests needs no more than the writer.
tests_stream_tests_SOURCES = $(TEST_FRAME) tests/writer_test.cpp \
	bgpd-rcn/stream/destination.cpp bgpd-rcn/stream/writer.cpp
tests_stream_tests_CXXFLAGS = $(AM_CXXFLAGS) $(CHECK_CFLAGS)
tests_stream_tests_LDADD = $(CHECK_LIBS) -lpthread

# Built on request, and only by clang.
EXTRA_PROGRAMS += tests/fuzz/attribute tests/fuzz/capability tests/fuzz/message tests/fuzz/notice
tests_fuzz_attribute_SOURCES = tests/fuzz/attribute.cpp
tests_fuzz_capability_SOURCES = tests/fuzz/capability.cpp
tests_fuzz_message_SOURCES = tests/fuzz/message.cpp
tests_fuzz_notice_SOURCES = tests/fuzz/notice.cpp
LDADD = libcore.la
tests_fuzz_attribute_LDFLAGS = -XCClinker -fsanitize=fuzzer
tests_fuzz_capability_LDFLAGS = -XCClinker -fsanitize=fuzzer
tests_fuzz_message_LDFLAGS = -XCClinker -fsanitize=fuzzer
tests_fuzz_notice_LDFLAGS = -XCClinker -fsanitize=fuzzer

AM_DISTCHECK_CONFIGURE_FLAGS = --with-frr=$(FRR_BUILDDIR) \
	--with-moduledir='$${libdir}/frr/modules' --with-yangmodelsdir='$${datadir}/yang'

endif

EXTRA_DIST = .ci .clang-format .clang-tidy README.md bgpd-rcn/frr/.clang-format \
	bgpd-rcn/frr/.clang-tidy debian docs lab/rcn_events lab/rcn_lab lab/sandbox man patches \
	setup.cfg tests/.clang-tidy tests/fuzz/wire.dict tests/install tools topotests wireshark
dist-hook:
	find $(distdir) -name __pycache__ -prune -exec rm -r {} +
