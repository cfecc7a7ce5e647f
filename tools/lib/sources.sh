# shellcheck shell=bash disable=SC2154
# Gets the FRR and libyang sources, and keeps build/src/frr at "upstream plus our series".

downloads=$build/downloads
libyang_tarball=libyang_3.12.2.orig.tar.xz
declare -A pinned_sha256=(
	[frr_10.3.orig.tar.xz]=78b3f37de85af1e2cab87c3f831f0db66669e32540194ef55759f49ebdab0c10
	[$libyang_tarball]=d7b35a5f9f3a5b929b9c9ee0c2b1b63fbef7be788d88f74e1362b85990002db3
)

# Git, deaf to the user's hooks, signing and line-ending settings.
plain_git() {
	GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_SYSTEM=/dev/null \
		git -c user.name=bgpd-rcn -c user.email=bgpd-rcn@localhost "$@"
}

frr_git() { plain_git -C "$frr_tree" "$@"; }

debian_mirror() {
	# shellcheck disable=SC2016 # apt expands it
	apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p | grep . ||
		die "apt knows no Debian mirror: run 'apt-get update'"
}

# apt_in KIND SUITE DIR ARGUMENT...: apt-get in DIR, on that suite alone, with Debian's signature checked.
apt_in() {
	local apt=$build/apt/$2 mirror
	mirror=$(debian_mirror)
	mkdir -p "$apt/lists/partial" "$apt/none" "$3"
	echo "$1 [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $2 main" >"$apt/sources.list"
	local options=(-o "Dir::Etc::SourceList=$apt/sources.list" -o "Dir::Etc::SourceParts=$apt/none"
		-o "Dir::State::Lists=$apt/lists" -o "Dir::Cache=$apt/cache")
	apt-get "${options[@]}" update
	(cd "$3" && apt-get "${options[@]}" "${@:4}")
}

# fetch_source SUITE PACKAGE DIR OPTION...
fetch_source() { apt_in deb-src "$1" "$3" source --download-only "${@:4}" "$2"; }

has_pinned_checksum() {
	[[ -f $1 && $(sha256sum <"$1") == "${pinned_sha256[${1##*/}]}  -" ]]
}

# download_pinned PACKAGE TARBALL: from Debian 13.
download_pinned() {
	! has_pinned_checksum "$downloads/$2" || return 0
	fetch_source trixie "$1" "$downloads" --tar-only
	has_pinned_checksum "$downloads/$2" ||
		die "the mirror's source of $1 is not $2 with the pinned checksum; put that file in $downloads/"
}

frr_tarball() { find "$downloads" -name "frr_${RCN_SERIES}[._]*orig.tar.*" | sort -V | tail -n 1; }

# A series with no pinned source follows Debian unstable.
download_frr() {
	local pinned=frr_$RCN_SERIES.orig.tar.xz
	if [[ ${pinned_sha256[$pinned]:-} ]]; then
		download_pinned frr "$pinned"
	else
		fetch_source sid frr "$downloads" --tar-only
		[[ $(frr_tarball) ]] ||
			die "Debian unstable no longer has FRR $RCN_SERIES; name a source of your own with --frr"
	fi
}

# unpack SOURCE DIR: copy a tarball's or a checkout's files into a new DIR.
unpack() {
	rm -rf "$2"
	mkdir -p "$2"
	if [[ -f $1 ]]; then
		tar -xf "$1" -C "$2" --strip-components=1 --no-same-owner ||
			die "$1 is not a whole tar archive"
	else
		# FRR's own ignore rules leave out what a build there has made.
		plain_git init -q --bare "$2.git"
		plain_git --git-dir="$2.git" -C "$1" --work-tree=. ls-files -zo --exclude-standard |
			tar -C "$1" --null -cT - | tar -xC "$2" --no-same-owner
		rm -rf "$2.git"
	fi
}

# frr_version_of SOURCE: of a tarball or a checkout.
frr_version_of() {
	if [[ -d $1 ]]; then
		cat "$1/configure.ac"
	else
		tar -xOf "$1" --wildcards --no-wildcards-match-slash --occurrence=1 '*/configure.ac'
	fi 2>/dev/null | sed -n 's/^AC_INIT(\[frr\], *\[\([^]]*\)\].*/\1/p' || true
}

# nearest_series MAJOR MINOR: of two as near, the newer.
nearest_series() {
	local series gap
	for series in "$top"/patches/*/; do
		series=$(basename "$series")
		gap=$((100 * (${series%.*} - $1) + ${series#*.} - $2))
		echo "${gap#-} $series"
	done | sort -k1,1n -k2,2Vr | sed -n '1s/.* //p'
}

# check_series SOURCE: ends with advice unless this build's patches are for it.
check_series() {
	local version nearest tool=tools/setup
	version=$(frr_version_of "$1")
	[[ $version =~ ^([0-9]{1,4})\.([0-9]{1,4}) ]] ||
		die "$1 is not FRR's source: it is no folder or tar archive with FRR's configure.ac at its top"
	set -- "$1" "$((10#${BASH_REMATCH[1]}))" "$((10#${BASH_REMATCH[2]}))"
	nearest=$(nearest_series "$2" "$3")
	[[ $nearest == 10.3 ]] || tool="tools/newest-frr setup"
	[[ $nearest == "$2.$3" ]] ||
		die "$1 is FRR $version, for which there are no patches. The nearest series is $nearest:" \
			"give that release to '$tool --frr'. docs/architecture.md tells how to add a series."
	[[ $nearest == "$RCN_SERIES" ]] || die "$1 is FRR $version: build it with '$tool --frr'"
}

# import_frr SOURCE: commit it as the tag "upstream", and check that out as the baseline.
import_frr() {
	local scratch=$build/src/import version tree
	unpack "$1" "$scratch"
	check_series "$scratch"
	version=$(frr_version_of "$scratch")
	plain_git init -q -b rcn "$frr_tree"
	export GIT_INDEX_FILE=$scratch.index
	rm -f "$GIT_INDEX_FILE"*
	plain_git --git-dir="$frr_tree/.git" -C "$scratch" --work-tree=. add -Af
	tree=$(frr_git write-tree)
	unset GIT_INDEX_FILE
	frr_git tag -f upstream "$(frr_git commit-tree -m "FRR $version" "$tree")"
	rm -rf "$scratch" "$scratch.index"
	[[ -e $stock_tree/.git ]] || frr_git worktree add -qf --detach --no-checkout "$stock_tree" upstream
	plain_git -C "$stock_tree" reset -q --hard upstream
}

series_files() { sed -e '/^#/d' -e '/^\s*$/d' -e "s|^|$series_dir/|" "$series_dir/series"; }

series_fingerprint() {
	fingerprint "$(stamp_of frr-source)" "$(series_files | xargs -r cat)"
}

has_unsaved_frr_edits() {
	frr_git rev-parse -q --verify applied >/dev/null && ! frr_git diff --quiet applied
}

# The patches go on in a scratch tree, so that only files that end up different
# get a new time, and make rebuilds no more than it must.
apply_series() {
	local scratch=$build/src/apply patch
	! has_unsaved_frr_edits ||
		die "$frr_tree has edits that are not in patches/: keep them with tools/save-patches," \
			"or drop them with 'git reset --hard applied' there"
	rm -rf "$scratch"
	frr_git worktree prune
	frr_git worktree add -q --detach "$scratch" upstream
	while read -r patch; do
		plain_git -C "$scratch" am "$patch" || die "${patch#"$top"/} does not apply"
	done < <(series_files)
	frr_git reset -q --hard "$(plain_git -C "$scratch" rev-parse HEAD)"
	frr_git tag -f applied
	frr_git worktree remove --force "$scratch"
}

# tree_fingerprint DIR: changes with any edit there, committed or not.
tree_fingerprint() {
	fingerprint "$(plain_git -C "$1" rev-parse 'HEAD^{tree}')" "$(plain_git -C "$1" diff HEAD)"
}
