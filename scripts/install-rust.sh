#!/bin/sh
# Installs Rust with rustup if there is none: Debian's own is too old.
set -eu

command -v cargo >/dev/null && exit 0
"$(dirname "$0")/install-packages.sh" ca-certificates curl
curl --proto '=https' --tlsv1.2 -fsS https://sh.rustup.rs | sh -s -- -y --no-modify-path
