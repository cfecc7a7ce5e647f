# shellcheck shell=bash disable=SC2154
# Clean Debian 12 systems in directories, which leave this machine's own as it is. Needs root.

base_root=$build/base

bootstrap_base_root() {
	rm -rf --one-file-system "$base_root"
	debootstrap --variant=minbase bookworm "$base_root" "$(debian_mirror)"
	apt-config dump | { grep -i '^Acquire::https\?::Proxy' || true; } >"$base_root/etc/apt/apt.conf.d/proxy"
	echo force-unsafe-io >"$base_root/etc/dpkg/dpkg.cfg.d/throwaway"
	in_root "$base_root" apt-get update
}

base_root_step() {
	install_packages debian-archive-keyring debootstrap systemd-container
	step base "Making a clean Debian 12" bookworm bootstrap_base_root
}

# in_root DIR [NSPAWN_OPTION...] COMMAND...
in_root() {
	local options=(--quiet --register=no --pipe --resolv-conf=copy-host -E DEBIAN_FRONTEND=noninteractive)
	[[ -d /run/systemd/system ]] || options+=(--keep-unit)
	systemd-nspawn "${options[@]}" --directory "$@"
}
