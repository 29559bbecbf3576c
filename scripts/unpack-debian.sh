#!/bin/sh
# Unpacks Debian packages of any architecture into a folder, and installs nothing. apt keeps its
# lists in a scratch folder, so the machine's own packages and sources stay as they are.
#
#   unpack-debian.sh FOLDER ARCHITECTURE SUITES alone|with-dependencies PACKAGE...
#
# SUITES is a list in one argument. Packages come from its last suite where that has them.
# DEBIAN_MIRROR names the archive, which is otherwise the one that the machine uses.
set -eu

folder=$1 architecture=$2 suites=$3 extent=$4
shift 4

"$(dirname "$0")/install-packages.sh" debian-archive-keyring
# shellcheck disable=SC2016
mirror=${DEBIAN_MIRROR:-$(apt-get indextargets --no-release-info --format '$(REPO_URI)' |
    grep -m 1 '/debian/*$' || true)}
if [ -z "$mirror" ]; then
    echo "This machine uses no Debian archive: set DEBIAN_MIRROR to the address of one." >&2
    exit 1
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$scratch/lists/partial" "$scratch/archives/partial" "$scratch/empty"
touch "$scratch/status"
for suite in $suites; do
    echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main"
done >"$scratch/sources.list"
cat >"$scratch/apt.conf" <<END
#clear APT::Architectures;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
APT { Architecture "$architecture"; Architectures { "$architecture"; }; Default-Release "$suite"; };
APT { Install-Recommends "false"; Sandbox::User "$(id -un)"; };
Acquire { Languages "none"; Retries "3"; GzipIndexes "false"; };
Dir { Cache "$scratch"; State::Lists "$scratch/lists"; State::Status "$scratch/status"; };
Dir { State::extended_states "$scratch/states"; Log "$scratch"; };
Dir::Etc { SourceList "$scratch/sources.list"; SourceParts "$scratch/empty"; };
Dir::Etc { Preferences "$scratch/none"; PreferencesParts "$scratch/empty"; };
END
private_apt() { apt-get -qq -c "$scratch/apt.conf" "$@"; }

echo "Unpacking for $architecture: $*" >&2
private_apt update --error-on=any
case $extent in
    alone) (cd "$scratch/archives" && private_apt download "$@") ;;
    with-dependencies) private_apt install --yes --download-only "$@" >/dev/null ;;
    *) echo "unpack-debian.sh: $extent is neither alone nor with-dependencies" >&2 && exit 2 ;;
esac

# The folder appears only when it is whole.
rm -rf "$folder.part"
mkdir -p "$folder.part"
for archive in "$scratch"/archives/*.deb; do dpkg-deb --extract "$archive" "$folder.part"; done
rm -rf "$folder"
mv "$folder.part" "$folder"
