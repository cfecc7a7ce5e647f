# shellcheck shell=bash
# Paths, messages and resumable steps, shared by the scripts in tools/.

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
# Each series but the default one has a build of its own; tools/newest-frr chooses it.
export RCN_SERIES=${RCN_SERIES:-10.3}
build=$top/build
[[ $RCN_SERIES == 10.3 ]] || build+=/$RCN_SERIES
export RCN_BUILD=$build
# shellcheck disable=SC2034 # used by the scripts that source this file
{
	frr_tree=$build/src/frr
	stock_tree=$build/src/stock
	series_dir=$top/patches/$RCN_SERIES
	# Debian's Python modules are invisible to any other interpreter.
	python=/usr/bin/python3
	jobs=$(nproc)
	lab_packages=(python3-{dpkt,matplotlib,mrtparse,networkx,tqdm,yaml})
}

say() { printf '%s\n' "$*" >&2; }

die() {
	say "${0##*/}: $*"
	exit 1
}

before_debian_13() { ! grep -qs '^1[3-9]' /etc/debian_version; }

as_root() {
	if ((EUID == 0)); then
		"$@"
	else
		command -v sudo >/dev/null || die "this needs root, and sudo is not installed: $*"
		sudo "$@"
	fi
}

# fingerprint WORD...: one hash of the words.
fingerprint() { printf '%s\n' "$@" | sha256sum | cut -d' ' -f1; }

# listing PATH...: names, sizes and times of the files there, to notice any edit.
listing() {
	find "$@" -name .git -prune -o -type f ! -name Makefile.in -printf '%p %s %T@\n' | sort | sha256sum
}

# stamp_of STEP: the fingerprint that the step last finished with, if it did.
stamp_of() { cat "$build/stamps/$1" 2>/dev/null || true; }

# progress TITLE LOG PID: show that the step is alive until PID ends.
progress() {
	local began=$SECONDS reported=$SECONDS
	while ! timeout 1 tail --pid="$3" -s 0.05 -f /dev/null; do
		if [[ -t 2 ]]; then
			printf '\r\033[K  %s, %d s: %.50s' "$1" $((SECONDS - began)) "$(tail -n 1 "$2")" >&2
		elif ((SECONDS - reported >= 30)); then
			reported=$SECONDS
			say "  $1, $((SECONDS - began)) s so far"
		fi
	done
	[[ ! -t 2 ]] || printf '\r\033[K' >&2
}

# step NAME TITLE FINGERPRINT COMMAND...: run the command unless it has already
# finished with this fingerprint. An interrupted step leaves no stamp, so it reruns.
step() {
	local name=$1 title=$2 key=$3 log=$build/logs/$1.log began=$SECONDS pid
	shift 3
	[[ $(stamp_of "$name") != "$key" ]] || return 0
	mkdir -p "$build/stamps" "$build/logs"
	rm -f "$build/stamps/$name"
	say "==> $title"
	# A process group of its own lets an interruption end the whole build.
	set -m
	("$@") </dev/null >"$log" 2>&1 &
	pid=$!
	set +m
	# shellcheck disable=SC2064 # the id is wanted now
	trap "kill -- -$pid 2>/dev/null; wait $pid || true; die 'interrupted; run it again to resume'" INT TERM HUP
	progress "$title" "$log" "$pid"
	trap - INT TERM HUP
	if ! wait "$pid"; then
		tail -n 30 "$log" >&2
		die "failed: $title (whole log: $log)"
	fi
	echo "$key" >"$build/stamps/$name"
	say "    done in $((SECONDS - began)) s"
}

# install_packages NAME...: install the Debian packages that are missing.
install_packages() {
	local missing
	command -v dpkg-query >/dev/null ||
		die "this script needs Debian 12 or 13; docs/building.md shows how to build elsewhere"
	mapfile -t missing < <(comm -23 <(printf '%s\n' "$@" | sort -u) \
		<(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p' | sort -u))
	((${#missing[@]})) || return 0
	((EUID == 0)) || command -v sudo >/dev/null ||
		die "needs packages, and there is no sudo. As root, run: apt-get install ${missing[*]}"
	say "==> Installing packages: ${missing[*]}"
	# apt fails when another of our tools is using it; flock waits.
	as_root flock /var/lib/apt apt-get -qq update ||
		say "Some package lists did not update; trying with the others."
	as_root env DEBIAN_FRONTEND=noninteractive flock /var/lib/apt \
		apt-get -qq install --no-install-recommends "${missing[@]}" >/dev/null ||
		die "could not install: ${missing[*]}"
}
