# What the scripts for cross builds share. They set $scripts to this folder first.
# shellcheck shell=sh disable=SC2034,SC2154

# All checkouts of a user share what is downloaded.
DOWNLOADS=${XDG_CACHE_HOME:-$HOME/.cache}/glesguard-build

# Sets the names that other tools have for one of Rust's targets.
describe_target() {
    case $1 in
        aarch64-unknown-linux-gnu)
            gnu_triple=aarch64-linux-gnu debian_architecture=arm64 qemu=qemu-aarch64-static ;;
        armv7-unknown-linux-gnueabihf)
            gnu_triple=arm-linux-gnueabihf debian_architecture=armhf qemu=qemu-arm-static ;;
        *)
            echo "Unknown target $1: use aarch64-unknown-linux-gnu or armv7-unknown-linux-gnueabihf." >&2
            exit 2 ;;
    esac
}

install_cross_tools() {
    if ! command -v "$gnu_triple-gcc" >/dev/null || [ ! -e "/usr/$gnu_triple/lib/crt1.o" ]; then
        "$scripts/install-packages.sh" "gcc-$gnu_triple" "libc6-dev-$debian_architecture-cross"
    fi
    command -v "$qemu" >/dev/null || "$scripts/install-packages.sh" qemu-user-static
}

# one_at_a_time PATH COMMAND...: keeps two builds from filling the same path at once.
one_at_a_time() (
    mkdir -p "$(dirname "$1")"
    exec 9>"$1.lock"
    flock 9
    shift
    "$@"
)
