ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -I$(srcdir)/bgpd-rcn -I$(srcdir)/lab
AM_CXXFLAGS = -std=c++20 $(WARNINGS) -Wconversion -Wshadow -fvisibility=hidden $(FRR_SANITIZERS)

# Settings are declared in the model alone.
FROM_THE_MODEL = generated/settings.h generated/setting_commands.h
MODEL_READER = lab/rcn_model/__init__.py lab/rcn_model/__main__.py lab/rcn_model/settings.py \
	lab/rcn_model/statements.py
BUILT_SOURCES = $(FROM_THE_MODEL)
$(FROM_THE_MODEL): yang/bgpd-rcn.yang $(MODEL_READER)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && PYTHONPATH=$(srcdir)/lab \
		$(PYTHON3) -B -m rcn_model $(srcdir)/yang/bgpd-rcn.yang $(@F) >$@.new && mv $@.new $@
# For what is built by name, which skips BUILT_SOURCES.
$(libcore_la_OBJECTS) $(libsim_la_OBJECTS) $(lab_sim_rcn_sim_OBJECTS) $(tests_schedules_OBJECTS) \
	$(tests_core_tests_OBJECTS): | $(FROM_THE_MODEL)

# The core sees no FRR header.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES = \
	bgpd-rcn/core/assertions/assertions.cpp bgpd-rcn/core/assertions/assertions.h \
	bgpd-rcn/core/assertions/witnesses.cpp bgpd-rcn/core/assertions/witnesses.h \
	bgpd-rcn/core/base/as_path.h \
	bgpd-rcn/core/base/bytes.h \
	bgpd-rcn/core/base/config.h \
	bgpd-rcn/core/base/counters.h \
	bgpd-rcn/core/base/memory.cpp bgpd-rcn/core/base/memory.h \
	bgpd-rcn/core/base/memory_kinds.h \
	bgpd-rcn/core/base/pacing.cpp bgpd-rcn/core/base/pacing.h \
	bgpd-rcn/core/base/plain_text.cpp bgpd-rcn/core/base/plain_text.h \
	bgpd-rcn/core/base/prefix_map.h \
	bgpd-rcn/core/base/root_cause.h \
	bgpd-rcn/core/base/trail.cpp bgpd-rcn/core/base/trail.h \
	bgpd-rcn/core/base/types.h \
	bgpd-rcn/core/history/history.cpp bgpd-rcn/core/history/history.h \
	bgpd-rcn/core/history/log_quota.h \
	bgpd-rcn/core/notices/fail_checks.cpp bgpd-rcn/core/notices/fail_checks.h \
	bgpd-rcn/core/notices/link_map.cpp bgpd-rcn/core/notices/link_map.h \
	bgpd-rcn/core/notices/notifier.cpp bgpd-rcn/core/notices/notifier.h \
	bgpd-rcn/core/notices/probe_relay.cpp bgpd-rcn/core/notices/probe_relay.h \
	bgpd-rcn/core/notices/sessions.cpp bgpd-rcn/core/notices/sessions.h \
	bgpd-rcn/core/notices/suspects.cpp bgpd-rcn/core/notices/suspects.h \
	bgpd-rcn/core/overload/adaptive_mrai.cpp bgpd-rcn/core/overload/adaptive_mrai.h \
	bgpd-rcn/core/overload/batch_queue.cpp bgpd-rcn/core/overload/batch_queue.h \
	bgpd-rcn/core/overload/batching.cpp bgpd-rcn/core/overload/batching.h \
	bgpd-rcn/core/overload/settings.cpp bgpd-rcn/core/overload/settings.h \
	bgpd-rcn/core/overload/workload.h \
	bgpd-rcn/core/rcn/advertising.cpp bgpd-rcn/core/rcn/advertising.h \
	bgpd-rcn/core/rcn/condemning.cpp bgpd-rcn/core/rcn/condemning.h \
	bgpd-rcn/core/rcn/cuts.cpp bgpd-rcn/core/rcn/cuts.h \
	bgpd-rcn/core/rcn/doubts.cpp bgpd-rcn/core/rcn/doubts.h \
	bgpd-rcn/core/rcn/engine.cpp bgpd-rcn/core/rcn/engine.h \
	bgpd-rcn/core/rcn/growth.cpp bgpd-rcn/core/rcn/growth.h \
	bgpd-rcn/core/rcn/holes.cpp bgpd-rcn/core/rcn/holes.h \
	bgpd-rcn/core/rcn/neighbors.h \
	bgpd-rcn/core/rcn/notice_table.cpp bgpd-rcn/core/rcn/notice_table.h \
	bgpd-rcn/core/rcn/sequence_table.cpp bgpd-rcn/core/rcn/sequence_table.h \
	bgpd-rcn/core/rcn/speaker_clock.cpp bgpd-rcn/core/rcn/speaker_clock.h \
	bgpd-rcn/core/rcn/trust.cpp bgpd-rcn/core/rcn/trust.h \
	bgpd-rcn/core/reroute/choice.cpp bgpd-rcn/core/reroute/choice.h \
	bgpd-rcn/core/reroute/classes.cpp bgpd-rcn/core/reroute/classes.h \
	bgpd-rcn/core/reroute/fib.h \
	bgpd-rcn/core/reroute/lag.cpp bgpd-rcn/core/reroute/lag.h \
	bgpd-rcn/core/reroute/tally.cpp bgpd-rcn/core/reroute/tally.h \
	bgpd-rcn/core/reroute/reroutes.h \
	bgpd-rcn/core/routing/causes.cpp bgpd-rcn/core/routing/causes.h \
	bgpd-rcn/core/routing/classifying.cpp bgpd-rcn/core/routing/classifying.h \
	bgpd-rcn/core/routing/describing.cpp bgpd-rcn/core/routing/describing.h \
	bgpd-rcn/core/routing/feasibility.cpp bgpd-rcn/core/routing/feasibility.h \
	bgpd-rcn/core/routing/host.h \
	bgpd-rcn/core/routing/journal.cpp bgpd-rcn/core/routing/journal.h \
	bgpd-rcn/core/routing/kept_trail.cpp bgpd-rcn/core/routing/kept_trail.h \
	bgpd-rcn/core/routing/marks.cpp bgpd-rcn/core/routing/marks.h \
	bgpd-rcn/core/routing/naming.cpp bgpd-rcn/core/routing/naming.h \
	bgpd-rcn/core/routing/notices.cpp bgpd-rcn/core/routing/notices.h \
	bgpd-rcn/core/routing/offering.cpp bgpd-rcn/core/routing/offering.h \
	bgpd-rcn/core/routing/part.h \
	bgpd-rcn/core/routing/queries.cpp bgpd-rcn/core/routing/queries.h \
	bgpd-rcn/core/routing/reactor.cpp bgpd-rcn/core/routing/reactor.h \
	bgpd-rcn/core/routing/receiving.cpp bgpd-rcn/core/routing/receiving.h \
	bgpd-rcn/core/routing/refreshing.cpp bgpd-rcn/core/routing/refreshing.h \
	bgpd-rcn/core/routing/regrouping.cpp bgpd-rcn/core/routing/regrouping.h \
	bgpd-rcn/core/routing/rerouting.cpp bgpd-rcn/core/routing/rerouting.h \
	bgpd-rcn/core/routing/scouting.cpp bgpd-rcn/core/routing/scouting.h \
	bgpd-rcn/core/routing/selecting.cpp bgpd-rcn/core/routing/selecting.h \
	bgpd-rcn/core/routing/sending.cpp bgpd-rcn/core/routing/sending.h \
	bgpd-rcn/core/routing/sweep.cpp bgpd-rcn/core/routing/sweep.h \
	bgpd-rcn/core/routing/table.h \
	bgpd-rcn/core/routing/walk.cpp bgpd-rcn/core/routing/walk.h \
	bgpd-rcn/core/routing/ways.cpp bgpd-rcn/core/routing/ways.h \
	bgpd-rcn/core/wire/fault.cpp bgpd-rcn/core/wire/fault.h \
	bgpd-rcn/core/wire/message_kind.cpp bgpd-rcn/core/wire/message_kind.h \
	bgpd-rcn/core/wire/notice.cpp bgpd-rcn/core/wire/notice.h \
	bgpd-rcn/core/wire/packer.cpp bgpd-rcn/core/wire/packer.h \
	bgpd-rcn/core/wire/reception.cpp bgpd-rcn/core/wire/reception.h \
	bgpd-rcn/core/wire/switches.cpp bgpd-rcn/core/wire/switches.h \
	bgpd-rcn/core/wire/trail_list.cpp bgpd-rcn/core/wire/trail_list.h \
	bgpd-rcn/core/wire/wire.cpp bgpd-rcn/core/wire/wire.h \
	bgpd-rcn/core/wire/wire_fields.h

# The simulator is built on request.
EXTRA_LTLIBRARIES = libsim.la
libsim_la_SOURCES = \
	lab/sim/exports.cpp lab/sim/exports.h \
	lab/sim/inbox.cpp lab/sim/inbox.h \
	lab/sim/kernel.cpp lab/sim/kernel.h \
	lab/sim/module.cpp lab/sim/module.h \
	lab/sim/network.cpp lab/sim/network.h \
	lab/sim/outages.cpp lab/sim/outages.h \
	lab/sim/outbox.cpp lab/sim/outbox.h \
	lab/sim/pings.cpp lab/sim/pings.h \
	lab/sim/rib.cpp lab/sim/rib.h \
	lab/sim/router.cpp lab/sim/router.h \
	lab/sim/scenario.cpp lab/sim/scenario.h \
	lab/sim/wiring.cpp lab/sim/wiring.h \
	lab/sim/world.cpp lab/sim/world.h \
	lab/sim/zebra.cpp lab/sim/zebra.h
EXTRA_PROGRAMS = lab/sim/rcn-sim tests/schedules
lab_sim_rcn_sim_SOURCES = lab/sim/main.cpp
lab_sim_rcn_sim_LDADD = libsim.la libcore.la
tests_schedules_SOURCES = \
	tests/sim/dice.h \
	tests/sim/harm.cpp \
	tests/sim/ordinary.cpp \
	tests/sim/schedules.cpp tests/sim/schedules.h \
	tests/sim/tangles.cpp
tests_schedules_LDADD = libsim.la libcore.la

CLEANFILES = libsim.la $(EXTRA_PROGRAMS) $(FROM_THE_MODEL)

if WITH_FRR

# The core for C, and bgpd as its table.
noinst_LTLIBRARIES += libcapi.la
libcapi_la_SOURCES = \
	bgpd-rcn/capi/capability.cpp bgpd-rcn/capi/capability.h \
	bgpd-rcn/capi/conversions.h \
	bgpd-rcn/capi/events.cpp bgpd-rcn/capi/events.h \
	bgpd-rcn/capi/handles.h \
	bgpd-rcn/capi/history.cpp bgpd-rcn/capi/history.h \
	bgpd-rcn/capi/overload.cpp bgpd-rcn/capi/overload.h \
	bgpd-rcn/capi/reroute.cpp bgpd-rcn/capi/reroute.h \
	bgpd-rcn/capi/router.cpp bgpd-rcn/capi/router.h \
	bgpd-rcn/capi/state.cpp bgpd-rcn/capi/state.h \
	bgpd-rcn/capi/trails.cpp bgpd-rcn/capi/trails.h \
	bgpd-rcn/capi/values.h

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
BUILT_SOURCES += proto/bgpd_rcn.pb.h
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
bgpd_rcn_la_SOURCES = bgpd-rcn/frr/programs/loader.c
bgpd_rcn_la_CPPFLAGS = $(ADAPTER_CPPFLAGS) -I$(abs_builddir)/programs/bgpd
bgpd_rcn_la_CFLAGS = $(ADAPTER_CFLAGS)
bgpd_rcn_la_LDFLAGS = $(MODULE_LDFLAGS)
mgmtd_rcn_la_SOURCES = bgpd-rcn/frr/programs/loader.c
mgmtd_rcn_la_CPPFLAGS = $(ADAPTER_CPPFLAGS) -I$(abs_builddir)/programs/mgmtd
mgmtd_rcn_la_CFLAGS = $(ADAPTER_CFLAGS)
mgmtd_rcn_la_LDFLAGS = $(MODULE_LDFLAGS)
vtysh_rcn_la_SOURCES = bgpd-rcn/frr/programs/loader.c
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
	bgpd-rcn/frr/base/bgpd_headers.h \
	bgpd-rcn/frr/base/clock.c bgpd-rcn/frr/base/clock.h \
	bgpd-rcn/frr/base/instance.c bgpd-rcn/frr/base/instance.h \
	bgpd-rcn/frr/base/json_member.h \
	bgpd-rcn/frr/base/memory.c \
	bgpd-rcn/frr/base/paths.c bgpd-rcn/frr/base/paths.h \
	bgpd-rcn/frr/base/peers.c bgpd-rcn/frr/base/peers.h \
	bgpd-rcn/frr/base/prefixes.c bgpd-rcn/frr/base/prefixes.h \
	bgpd-rcn/frr/base/releases.h \
	bgpd-rcn/frr/base/settings.c bgpd-rcn/frr/base/settings.h \
	bgpd-rcn/frr/base/sysctl.h \
	bgpd-rcn/frr/config/cli.c bgpd-rcn/frr/config/cli.h \
	bgpd-rcn/frr/config/commands.h \
	bgpd-rcn/frr/config/edit.c bgpd-rcn/frr/config/edit.h \
	bgpd-rcn/frr/config/lines.c bgpd-rcn/frr/config/lines.h \
	bgpd-rcn/frr/module.c \
	bgpd-rcn/frr/northbound/back_end.c bgpd-rcn/frr/northbound/back_end.h \
	bgpd-rcn/frr/northbound/northbound.c bgpd-rcn/frr/northbound/northbound.h \
	bgpd-rcn/frr/northbound/rpcs.c bgpd-rcn/frr/northbound/rpcs.h \
	bgpd-rcn/frr/northbound/state.c bgpd-rcn/frr/northbound/state.h \
	bgpd-rcn/frr/overload/backpressure.c bgpd-rcn/frr/overload/backpressure.h \
	bgpd-rcn/frr/overload/batching.c bgpd-rcn/frr/overload/batching.h \
	bgpd-rcn/frr/overload/mrai.c bgpd-rcn/frr/overload/mrai.h \
	bgpd-rcn/frr/reroute/groups.c bgpd-rcn/frr/reroute/groups.h \
	bgpd-rcn/frr/reroute/next_hops.c bgpd-rcn/frr/reroute/next_hops.h \
	bgpd-rcn/frr/reroute/routes.c bgpd-rcn/frr/reroute/routes.h \
	bgpd-rcn/frr/routing/advertise.c bgpd-rcn/frr/routing/advertise.h \
	bgpd-rcn/frr/routing/audience.c bgpd-rcn/frr/routing/audience.h \
	bgpd-rcn/frr/routing/fast_path.c bgpd-rcn/frr/routing/fast_path.h \
	bgpd-rcn/frr/routing/messages.c bgpd-rcn/frr/routing/messages.h \
	bgpd-rcn/frr/routing/mrai_timers.c \
	bgpd-rcn/frr/routing/prefetch.c bgpd-rcn/frr/routing/prefetch.h \
	bgpd-rcn/frr/routing/tidying.c bgpd-rcn/frr/routing/tidying.h \
	bgpd-rcn/frr/routing/ranking.c \
	bgpd-rcn/frr/routing/receive.c bgpd-rcn/frr/routing/receive.h \
	bgpd-rcn/frr/routing/select.c bgpd-rcn/frr/routing/select.h \
	bgpd-rcn/frr/routing/send.c bgpd-rcn/frr/routing/send.h \
	bgpd-rcn/frr/routing/table.c \
	bgpd-rcn/frr/routing/timers.c \
	bgpd-rcn/frr/sessions/following.c bgpd-rcn/frr/sessions/following.h \
	bgpd-rcn/frr/sessions/lifecycle.c bgpd-rcn/frr/sessions/lifecycle.h \
	bgpd-rcn/frr/sessions/negotiation.c bgpd-rcn/frr/sessions/negotiation.h \
	bgpd-rcn/frr/sessions/status.c bgpd-rcn/frr/sessions/status.h \
	bgpd-rcn/frr/sessions/switching.c bgpd-rcn/frr/sessions/switching.h \
	bgpd-rcn/frr/show/assertions.c \
	bgpd-rcn/frr/show/causes.c \
	bgpd-rcn/frr/show/command.c \
	bgpd-rcn/frr/show/health.c bgpd-rcn/frr/show/health.h \
	bgpd-rcn/frr/show/history.c \
	bgpd-rcn/frr/show/metrics.c \
	bgpd-rcn/frr/show/neighbors.c \
	bgpd-rcn/frr/show/notices.c \
	bgpd-rcn/frr/show/overload.c \
	bgpd-rcn/frr/show/path.c \
	bgpd-rcn/frr/show/request.c bgpd-rcn/frr/show/request.h \
	bgpd-rcn/frr/show/reroute.c \
	bgpd-rcn/frr/show/show.h \
	bgpd-rcn/frr/show/statistics.c \
	bgpd-rcn/frr/show/stream.c \
	bgpd-rcn/frr/show/summary.c \
	bgpd-rcn/frr/show/trail.c bgpd-rcn/frr/show/trail.h \
	bgpd-rcn/frr/state/clearing.c bgpd-rcn/frr/state/clearing.h \
	bgpd-rcn/frr/state/counters.c bgpd-rcn/frr/state/counters.h \
	bgpd-rcn/frr/state/history_json.c bgpd-rcn/frr/state/history_json.h \
	bgpd-rcn/frr/state/host_reports.c \
	bgpd-rcn/frr/state/logging.c bgpd-rcn/frr/state/logging.h \
	bgpd-rcn/frr/state/phrases.c bgpd-rcn/frr/state/phrases.h \
	bgpd-rcn/frr/state/reporting.c bgpd-rcn/frr/state/reporting.h \
	bgpd-rcn/frr/state/reroute_json.c bgpd-rcn/frr/state/reroute_json.h \
	bgpd-rcn/frr/state/values.c bgpd-rcn/frr/state/values.h \
	bgpd-rcn/frr/state/yang_json.c bgpd-rcn/frr/state/yang_json.h
nodist_bgpd_la_SOURCES = yang/bgpd-rcn.yang.c
# Makes automake link with the C++ runtime.
nodist_EXTRA_bgpd_la_SOURCES = link-as-c++.cpp
bgpd_la_CPPFLAGS = $(ADAPTER_CPPFLAGS)
bgpd_la_CFLAGS = $(ADAPTER_CFLAGS)
bgpd_la_LDFLAGS = $(MODULE_LDFLAGS)
bgpd_la_LIBADD = libstream.la libcapi.la libcore.la

mgmtd_la_SOURCES = bgpd-rcn/frr/programs/mgmtd.c
nodist_mgmtd_la_SOURCES = yang/bgpd-rcn.yang.c yang/bgpd-rcn-mgmtd.yang.c
mgmtd_la_CPPFLAGS = $(ADAPTER_CPPFLAGS)
mgmtd_la_CFLAGS = $(ADAPTER_CFLAGS)
mgmtd_la_LDFLAGS = $(MODULE_LDFLAGS)

vtysh_la_SOURCES = bgpd-rcn/frr/programs/vtysh.c
vtysh_la_CPPFLAGS = $(ADAPTER_CPPFLAGS)
vtysh_la_CFLAGS = $(ADAPTER_CFLAGS)
vtysh_la_LDFLAGS = $(MODULE_LDFLAGS)

# Compiled into the module, so that it always matches the callbacks.
dist_yangmodels_DATA = yang/bgpd-rcn.yang yang/bgpd-rcn-mgmtd.yang
SUFFIXES = .yang .yang.c
.yang.yang.c:
	$(AM_V_GEN)$(MKDIR_P) yang && $(FRR_PYTHON) $(FRR_SRCDIR)/yang/embedmodel.py $< $@
CLEANFILES += $(PROGRAM_IDS) \
	$(nodist_mgmtd_la_SOURCES) $(nodist_libstream_la_SOURCES)

check_PROGRAMS = tests/core_tests tests/stream_tests
TESTS = $(check_PROGRAMS)
TEST_FRAME = tests/unit/cases.h tests/unit/expect.h tests/unit/main.cpp \
	tests/unit/printing.cpp tests/unit/printing.h
tests_core_tests_SOURCES = $(TEST_FRAME) \
	tests/sim/convergence_test.cpp \
	tests/unit/adaptive_mrai_test.cpp \
	tests/unit/advertising_test.cpp \
	tests/unit/assertions_test.cpp \
	tests/unit/batch_queue_test.cpp \
	tests/unit/batching_test.cpp \
	tests/unit/cuts_test.cpp \
	tests/unit/engine_test.cpp \
	tests/unit/expect_test.cpp \
	tests/unit/history_test.cpp \
	tests/unit/notice_table_test.cpp \
	tests/unit/notice_wire_test.cpp \
	tests/unit/notifier_test.cpp \
	tests/unit/pacing_test.cpp \
	tests/unit/packer_test.cpp \
	tests/unit/plain_text_test.cpp \
	tests/unit/query_test.cpp \
	tests/unit/reroute_test.cpp \
	tests/unit/sequence_table_test.cpp \
	tests/unit/speaker_clock_test.cpp \
	tests/unit/support.h \
	tests/unit/trail_list_test.cpp \
	tests/unit/wire_test.cpp
tests_core_tests_CXXFLAGS = $(AM_CXXFLAGS) $(CHECK_CFLAGS)
tests_core_tests_LDADD = libsim.la libcore.la $(CHECK_LIBS)

# Not libstream.la, so that a sanitizer's build of these tests needs no more than the writer.
tests_stream_tests_SOURCES = $(TEST_FRAME) tests/unit/writer_test.cpp \
	bgpd-rcn/core/base/memory.cpp bgpd-rcn/stream/destination.cpp bgpd-rcn/stream/writer.cpp
tests_stream_tests_CXXFLAGS = $(AM_CXXFLAGS) $(CHECK_CFLAGS)
tests_stream_tests_LDADD = $(CHECK_LIBS) -lpthread

# Built on request, and only by clang.
EXTRA_PROGRAMS += tests/fuzz/attribute tests/fuzz/capability tests/fuzz/message tests/fuzz/notice \
	tests/fuzz/trail_list
tests_fuzz_attribute_SOURCES = tests/fuzz/attribute.cpp
tests_fuzz_capability_SOURCES = tests/fuzz/capability.cpp
tests_fuzz_message_SOURCES = tests/fuzz/message.cpp
tests_fuzz_notice_SOURCES = tests/fuzz/notice.cpp
tests_fuzz_trail_list_SOURCES = tests/fuzz/trail_list.cpp
LDADD = libcore.la
tests_fuzz_attribute_LDFLAGS = -XCClinker -fsanitize=fuzzer
tests_fuzz_capability_LDFLAGS = -XCClinker -fsanitize=fuzzer
tests_fuzz_message_LDFLAGS = -XCClinker -fsanitize=fuzzer
tests_fuzz_notice_LDFLAGS = -XCClinker -fsanitize=fuzzer
tests_fuzz_trail_list_LDFLAGS = -XCClinker -fsanitize=fuzzer

AM_DISTCHECK_CONFIGURE_FLAGS = --with-frr=$(FRR_BUILDDIR) \
	--with-moduledir='$${libdir}/frr/modules' --with-yangmodelsdir='$${datadir}/yang'

endif

EXTRA_DIST = .ci .clang-format .clang-tidy README.md bgpd-rcn/frr/.clang-format \
	bgpd-rcn/frr/.clang-tidy container debian docs examples \
	lab/rcn_events lab/rcn_exporter lab/rcn_lab lab/sandbox \
	man monitoring patches \
	setup.cfg tests/.clang-tidy tests/fuzz/wire.dict tests/install tests/layout.py tools \
	topotests wireshark CONTRIBUTING.md lab/rcn_model
dist-hook:
	find $(distdir) -name __pycache__ -prune -exec rm -r {} +
