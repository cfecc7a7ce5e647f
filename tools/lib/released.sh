# shellcheck shell=bash disable=SC2154
# Builds the last release, from this repository's history, into build/released.

released_commit=4b9ed15
released_project=$build/src/released-project
released_tree=$build/src/released

check_out_release() {
	local patch
	rm -rf "$released_project" "$released_tree" "$build/released-module" "$build"/stamps/released-{configure,module}
	mkdir -p "$released_project"
	git -C "$top" archive "$released_commit" | tar -xC "$released_project"
	frr_git worktree prune
	frr_git worktree add -q --detach "$released_tree" upstream
	while read -r patch; do
		plain_git -C "$released_tree" am "$patch"
	done < <(series_dir=$released_project/patches/$RCN_SERIES series_files)
}

build_release() {
	git -C "$top" cat-file -e "$released_commit^{commit}" 2>/dev/null ||
		die "this needs commit $released_commit: use a git clone with its whole history"
	step released-source "Checking out the release" \
		"$(fingerprint "$released_commit" "$(stamp_of frr-source)")" check_out_release
	frr_steps released "the released FRR" "$released_tree" "${only_bgpd[@]}"
	top=$released_project module_step released-module "the released module" released "$released_tree"
}
