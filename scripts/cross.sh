#!/bin/sh
# Builds for another architecture, and installs what that needs.
#
#   cross.sh TARGET cargo SUBCOMMAND ARGUMENT...
#   cross.sh TARGET run PROGRAM ARGUMENT...       runs a built program that needs no GL driver
set -eu

scripts=$(dirname "$0")
# shellcheck source=scripts/target.sh
. "$scripts/target.sh"
target=$1 action=$2
shift 2
describe_target "$target"

is_native() { [ "$(rustc --print host-tuple)" = "$target" ]; }
has_std() { [ -d "$(rustc --print target-libdir --target "$target")" ]; }

# Debian's source of the compiler's exact version serves where rustup has nothing to give.
unpack_std() {
    [ ! -d "$source" ] || return 0
    for suites in 'trixie trixie-backports' trixie; do
        "$scripts/unpack-debian.sh" "$unpacked" amd64 "$suites" alone rust-src
        [ ! -d "$source" ] || return 0
    done
    echo "Neither rustup nor Debian has the standard library of Rust $version for $target." >&2
    exit 1
}

if [ "$action" = run ]; then
    if is_native; then exec "$@"; fi
    exec "$qemu" -L "/usr/$gnu_triple" "$@"
fi

subcommand=$1
shift
if ! is_native; then
    install_cross_tools
    linker=CARGO_TARGET_$(echo "$target" | tr a-z- A-Z_)_LINKER
    printenv "$linker" >/dev/null || export "$linker=$gnu_triple-gcc"
fi
version=$(rustc --version | cut -d ' ' -f 2)
unpacked=$DOWNLOADS/rust-src-$version
source=$unpacked/usr/src/rustc-$version/library
if ! has_std && { [ -d "$source" ] || ! rustup target add "$target" || ! has_std; }; then
    one_at_a_time "$unpacked" unpack_std
    export RUSTC_BOOTSTRAP=1 __CARGO_TESTS_ONLY_SRC_ROOT="$source"
    set -- -Zbuild-std=std,panic_unwind "$@"
fi
exec "$action" "$subcommand" --target "$target" "$@"
