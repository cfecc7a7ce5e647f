AC_PREREQ([2.69])
AC_INIT([bgpd-rcn], [0.1.0])
AC_CONFIG_SRCDIR([bgpd-rcn/core/routing/reactor.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_CXX
AM_PROG_AR
LT_INIT([disable-static])
PKG_PROG_PKG_CONFIG
AC_PATH_PROG([PYTHON3], [python3])
AS_IF([test -z "$PYTHON3"], [AC_MSG_ERROR([python3 is not installed])])

AC_ARG_WITH([frr],
  [AS_HELP_STRING([--with-frr=DIR],
    [the directory in which the patched FRR was built; --without-frr builds only the simulator])])
AS_CASE([$with_frr], [''|yes],
  [AC_MSG_ERROR([name the directory in which the patched FRR was built: --with-frr=DIR])])
AM_CONDITIONAL([WITH_FRR], [test "$with_frr" != no])

AS_IF([test "$with_frr" != no], [
  AS_IF([test ! -f "$with_frr/config.h" || test ! -f "$with_frr/lib/route_types.h"],
    [AC_MSG_ERROR([FRR has not been built in $with_frr: configure and make it first])])
  FRR_BUILDDIR=`cd "$with_frr" && pwd`
  AC_SUBST([FRR_BUILDDIR])

  # frr_variable NAME: its value in FRR's Makefile, without running that.
  frr_variable() {
    { sed -n '/^\(prefix\|exec_prefix\|libdir\|datarootdir\|'"$[]1"'\) = /p' "$FRR_BUILDDIR/Makefile"
      printf 'value:\n\t@echo $(%s)\n' "$[]1"; } | MAKEFLAGS= ${MAKE-make} -s -f - value
  }
  AC_SUBST([FRR_SRCDIR], [`frr_variable abs_top_srcdir`])
  AC_SUBST([FRR_RELEASE], [`frr_variable PACKAGE_VERSION | $AWK -F. '{ print $[]1 * 100 + $[]2 }'`])
  AC_SUBST([FRR_PYTHON], [`frr_variable PYTHON`])
  AC_SUBST([LIBYANG_CFLAGS], [`frr_variable LIBYANG_CFLAGS`])
  AC_SUBST([FRR_SANITIZERS], [`frr_variable SAN_FLAGS`])
  AS_IF([grep bgp_packet_unknown "$FRR_SRCDIR/bgpd/bgp_packet.h" >/dev/null 2>&1], [],
    [AC_MSG_ERROR([the FRR in $FRR_SRCDIR lacks our hooks: apply its series in patches/ and rebuild it])])

  # bgpd and vtysh look only in FRR's own directories, whatever our --prefix is.
  AC_ARG_WITH([moduledir],
    [AS_HELP_STRING([--with-moduledir=DIR], [where the modules go (default: FRR's)])],
    [moduledir=$withval], [moduledir=`frr_variable moduledir`])
  AC_ARG_WITH([yangmodelsdir],
    [AS_HELP_STRING([--with-yangmodelsdir=DIR], [where the YANG model goes (default: FRR's)])],
    [yangmodelsdir=$withval], [yangmodelsdir=`frr_variable yangmodelsdir`])
  AC_SUBST([moduledir])
  AC_SUBST([yangmodelsdir])

  AC_CHECK_TOOL([READELF], [readelf])
  AS_IF([test -z "$READELF"], [AC_MSG_ERROR([readelf, of binutils, is not installed])])
  PKG_CHECK_MODULES([PROTOBUF], [protobuf >= 3.12])
  AC_PATH_PROG([PROTOC], [protoc])
  AS_IF([test -z "$PROTOC"], [AC_MSG_ERROR([protoc, the protobuf compiler, is not installed])])
  PKG_CHECK_MODULES([CHECK], [check >= 0.13])
])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make warnings errors])])
WARNINGS="-Wall -Wextra"
AS_IF([test "$enable_werror" = yes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
