#!/bin/sh
# Installs those of the given Debian packages that are missing.
set -eu

missing=
for package; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
        missing="$missing $package"
done
[ -n "$missing" ] || exit 0

if ! command -v apt-get >/dev/null; then
    echo "There is no apt-get, so nothing is installed. If a step fails, install the equivalents of:$missing" >&2
    exit 0
fi
as_root=
[ "$(id -u)" = 0 ] || as_root=sudo
echo "Installing:$missing" >&2
# `apt-get update` does not wait for another one to end.
exec 9<"$0"
flock 9
$as_root apt-get update -qq -o Acquire::Retries=3
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o Acquire::Retries=3 -o DPkg::Lock::Timeout=600 $missing >/dev/null
