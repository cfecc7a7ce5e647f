# shellcheck shell=bash disable=SC2034,SC2154
# A pair is a release of Debian and one of FRR. The caller defines usage().

# choose_pair DEFAULT_DEBIAN ARGUMENT...: sets debian and RCN_SERIES, and their folders.
choose_pair() {
	debian=$1
	shift
	while (($#)); do
		case $1 in
		--debian=* | --frr=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" && continue ;;
		--debian) debian=${2:-} ;;
		--frr) RCN_SERIES=${2:-} ;;
		-h | --help) usage && exit ;;
		*) die "unknown argument '$1'; see --help" ;;
		esac
		shift 2 || break
	done
	[[ $debian =~ ^1[23]$ ]] || die "--debian takes 12 or 13, not '$debian'"
	[[ $RCN_SERIES =~ ^10\.[37]$ ]] || die "--frr takes 10.3 or 10.7, not '$RCN_SERIES'"
	pair=debian$debian-frr$RCN_SERIES
	series_dir=$top/patches/$RCN_SERIES
	packaging=$top/build/packaging/debian$debian
	packages=$top/build/packages
	[[ $pair == debian12-frr10.3 ]] || packages+=/$pair
}

lock_packaging() {
	mkdir -p "$packaging"
	exec {lock}>"$packaging/lock"
	flock -n "$lock" || die "another tools/package or tools/image is working for Debian $debian"
}
