# shellcheck shell=bash disable=SC2154
# Clean Debian systems in directories, which leave this machine's own as it is. Needs root.

base_root=$build/base
declare -A codenames=([12]=bookworm [13]=trixie)

# bootstrap_base_root RELEASE
bootstrap_base_root() {
	rm -rf --one-file-system "$base_root"
	debootstrap --variant=minbase "${codenames[$1]}" "$base_root" "$(debian_mirror)"
	apt-config dump | { grep -i '^Acquire::https\?::Proxy' || true; } >"$base_root/etc/apt/apt.conf.d/proxy"
	echo force-unsafe-io >"$base_root/etc/dpkg/dpkg.cfg.d/throwaway"
	in_root "$base_root" apt-get update
}

# base_root_step RELEASE
base_root_step() {
	install_packages debian-archive-keyring debootstrap systemd-container
	step base "Making a clean Debian $1" "$1" bootstrap_base_root "$1"
}

# in_root DIR [NSPAWN_OPTION...] COMMAND...
in_root() {
	local options=(--quiet --register=no --pipe --resolv-conf=copy-host -E DEBIAN_FRONTEND=noninteractive)
	[[ -d /run/systemd/system ]] || options+=(--keep-unit)
	systemd-nspawn "${options[@]}" --directory "$@"
}
