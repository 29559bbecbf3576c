#!/bin/sh
# Packs the tree in build/ as a tarball and a Debian package.
#
#   dist.sh VERSION OUTPUT_FOLDER
set -eu
umask 022

version=$1
output=$2
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p "$output"

make_tarball() {
    name=glesguard-$version-$(uname -m)-linux
    packaging/tree.sh install "$stage" "/$name"
    # Where it will be unpacked is not known.
    sed -i "s|^runpath=.*|runpath=\${libdir}|" "$stage/$name/lib/pkgconfig/glesguard.pc"
    tar -C "$stage" --sort=name --owner=0 --group=0 --numeric-owner -czf "$output/$name.tar.gz" "$name"
    echo "$output/$name.tar.gz"
}

make_deb() {
    root=$stage/deb
    architecture=$(dpkg --print-architecture)
    packaging/tree.sh install "$root" /usr
    # Debian's own places and forms.
    mv "$root/usr/share/zsh/site-functions" "$root/usr/share/zsh/vendor-completions"
    gzip -9n "$root"/usr/share/man/man1/*.1
    cat LICENSE-MIT LICENSE-APACHE >"$root/usr/share/doc/glesguard/copyright"
    rm "$root"/usr/share/doc/glesguard/LICENSE-*

    glibc=$(objdump -p "$root/usr/bin/glesguard" "$root/usr/lib/glesguard/libGLESv2.so.2" |
        sed -n 's/.* GLIBC_\([0-9.]*\)$/\1/p' | sort -V | tail -n 1)
    mkdir "$root/DEBIAN"
    sed -e "s/@VERSION@/$version/" -e "s/@ARCHITECTURE@/$architecture/" -e "s/@GLIBC@/$glibc/" \
        -e "s/@SIZE@/$(du -sk "$root/usr" | cut -f 1)/" packaging/control.in >"$root/DEBIAN/control"
    deb=$output/glesguard_${version}_$architecture.deb
    dpkg-deb --root-owner-group -Zgzip --build "$root" "$deb" >/dev/null
    echo "$deb"
}

make_tarball
if command -v dpkg-deb >/dev/null; then
    make_deb
else
    echo "dist.sh: no .deb was made, since dpkg-deb is not installed" >&2
fi
