# shellcheck shell=bash disable=SC2154
# How libyang, FRR and the module are configured, built and installed.

# Debian 12's libyang is too old for FRR, so it gets one under build/.
libyang_prefix=$build/libyang
libyang_options=()
if before_debian_13; then
	export PKG_CONFIG_PATH=$libyang_prefix/lib/pkgconfig
	grpc_flags=-I$libyang_prefix/include
	libyang_options=("LDFLAGS=-L$libyang_prefix/lib -Wl,-rpath,$libyang_prefix/lib")
else
	grpc_flags=-std=gnu++17 # FRR 10.3 asks for C++11, and this release's gRPC needs more
fi
# An edited patch then rebuilds only the files that it changes.
export CCACHE_DIR=${CCACHE_DIR:-$build/ccache} CCACHE_NOHASHDIR=1

# /etc and /var are where FRR's topotests expect them; nothing is installed there.
frr_options=(
	--sysconfdir=/etc --localstatedir=/var
	--enable-user=frr --enable-group=frr --enable-vty-group=frrvty
	--enable-multipath=64 --enable-sharpd --enable-bgp-bmp
	--disable-{doc,static}
	--disable-{ripd,ripngd,ospfd,ospf6d,ospfapi,ospfclient,ldpd,nhrpd,eigrpd,babeld}
	--disable-{isisd,fabricd,pimd,pim6d,pbrd,vrrpd,pathd,watchfrr}
	"PYTHON=$python" "CC=ccache gcc" "${libyang_options[@]}"
)

# This adds the module "-M grpc", which bgpd does not load unless told to.
# shellcheck disable=SC2034
grpc_options=(--enable-grpc "CXX=ccache g++" "CXXFLAGS=-O1 $grpc_flags")

# shellcheck disable=SC2034
only_bgpd=(--disable-{zebra,mgmtd,staticd,bfdd,sharpd})

# The daemons drop their privileges to this account.
add_frr_account() (
	[[ " $(id -nG frr 2>/dev/null) " != *" frrvty "* ]] || return 0
	say "==> Adding the system user frr"
	as_root groupadd -rf frr && as_root groupadd -rf frrvty &&
		{ id frr &>/dev/null || as_root useradd -r -g frr -d /nonexistent -s /usr/sbin/nologin frr; } &&
		as_root usermod -aG frrvty frr
)

build_libyang() {
	local tree=$build/src/libyang
	download_pinned libyang "$libyang_tarball"
	[[ -e $tree/out/Makefile ]] || unpack "$downloads/$libyang_tarball" "$tree"
	cmake -S "$tree" -B "$tree/out" -DCMAKE_BUILD_TYPE=Release -DENABLE_TESTS=OFF \
		-DCMAKE_INSTALL_PREFIX="$libyang_prefix" -DCMAKE_INSTALL_LIBDIR=lib \
		-DCMAKE_INSTALL_RPATH="$libyang_prefix/lib"
	make -C "$tree/out" -j"$jobs" install
}

libyang_step() {
	if before_debian_13; then
		step libyang "Building libyang" "$(fingerprint "$top" "$libyang_tarball")" build_libyang
	else
		install_packages libyang-dev libyang3-tools
	fi
}

# configure_frr TREE PREFIX OPTION...
configure_frr() {
	cd "$1" || return
	./bootstrap.sh
	./configure --prefix="$2" "${frr_options[@]}" "${@:3}"
}

# install_frr TREE PREFIX
install_frr() {
	make -C "$1" -j"$jobs"
	make -C "$1" -j"$jobs" install
	# The topotest framework insists on a file for these daemons, though we start none.
	touch "$2"/sbin/{ospfd,ospf6d,ripd,ripngd,isisd,pimd,pim6d,pbrd}
}

# frr_steps NAME TITLE TREE OPTION...: build TREE and install it under build/NAME.
frr_steps() {
	step "$1-configure" "Configuring $2" "$(fingerprint "$top" "${frr_options[@]}" "${@:4}")" \
		configure_frr "$3" "$build/$1" "${@:4}"
	[[ -x $build/$1/sbin/bgpd ]] || rm -f "$build/stamps/$1"
	step "$1" "Building $2" "$(fingerprint "$(stamp_of "$1-configure")" "$(tree_fingerprint "$3")")" \
		install_frr "$3" "$build/$1"
}

# configure_module DIR OPTION...: make DIR a build directory of this project, once.
configure_module() {
	[[ $top/configure -nt $top/configure.ac && $top/Makefile.in -nt $top/Makefile.am ]] ||
		 autoreconf --install "$top"
	mkdir -p "$1"
	[[ -e $1/Makefile ]] || (cd "$1" && "$top/configure" --enable-werror "${@:2}")
}

# install_module DIR FRR_TREE OPTION...
install_module() {
	configure_module "$1" --with-frr="$2" "${@:3}"
	make -C "$1" -j"$jobs" install
}

# module_step NAME TITLE FRR_NAME FRR_TREE: build in build/NAME for that FRR.
module_step() {
	[[ -e $build/$3/lib/frr/modules/bgpd_rcn.so ]] || rm -f "$build/stamps/$1"
	step "$1" "Building $2" \
		"$(fingerprint "$(stamp_of "$3")" "$(listing "$top"/{configure.ac,Makefile.am,bgpd-rcn,lab/rcn_model,proto,yang})")" \
		install_module "$build/$1" "$4" --prefix="$build/$3"
}

# unpack_packages DIR NAME...: not installed, since they would start daemons on this machine.
unpack_packages() {
	rm -rf "$1"
	mkdir -p "$1"
	cd "$1" || return
	apt-get download "${@:2}" || { as_root apt-get update && apt-get download "${@:2}"; }
	for package in *.deb; do dpkg -x "$package" .; done
}

# Debian 13 has it, and so it runs on that release's libraries.
unpack_bird3() {
	local root=$build/bird3 libraries
	rm -rf "$root"
	apt_in deb trixie "$root" download bird3 libc6 libssh-4 libssl3t64
	cd "$root" || return
	for package in *.deb; do dpkg -x "$package" .; done
	libraries=$root/usr/lib/$(gcc -dumpmachine)
	printf '#!/bin/sh\nexec "%s" --library-path "%s" "%s" "$@"\n' \
		"$libraries"/ld-linux*.so.* "$libraries" "$root/usr/sbin/bird" >bird
	chmod +x bird
	./bird --version
}

bird3_step() { step bird3 "Fetching BIRD 3" bird3 unpack_bird3; }

peers_step() {
	if before_debian_13; then install_packages libssh-gcrypt-4; else install_packages libssh-4; fi
	step peers "Fetching BIRD and GoBGP" "bird2 gobgpd" unpack_packages "$build/peers" bird2 gobgpd
}

prometheus_step() {
	local names=(prometheus)
	before_debian_13 || names+=(promtool)
	step prometheus "Fetching Prometheus" "${names[*]}" unpack_packages "$build/prometheus" "${names[@]}"
}
