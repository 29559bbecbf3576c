#!/bin/sh
# Completes a built tree such as build/, copies it to a prefix, or removes it from one.
#
#   tree.sh support-files TREE VERSION
#   tree.sh install|uninstall TREE DESTDIR PREFIX
set -eu
umask 022

PKG_CONFIG_FILE=lib/pkgconfig/glesguard.pc

# Every file of the tree under $1. The libraries have a folder of their own, which the loader does
# not search, so they never stand in for the system's.
files_under() (
    cd "$1"
    for file in bin/glesguard include/glesguard.h "$PKG_CONFIG_FILE" \
        lib/glesguard/lib*.so* lib/glesguard/preload.so \
        lib/cmake/glesguard/glesguard-*.cmake \
        share/man/man1/glesguard.1 share/man/man1/glesguard-*.1 share/doc/glesguard/* \
        share/bash-completion/completions/glesguard share/zsh/site-functions/_glesguard \
        share/fish/vendor_completions.d/glesguard.fish; do
        if [ -f "$file" ] || [ -L "$file" ]; then echo "$file"; fi
    done
)

# Copies a pkg-config file from stdin for the prefix $1. Its paths follow the file, so a relative
# PKG_CONFIG_PATH gives a run path that holds in one folder only: the prefix itself comes second.
with_prefix() {
    while IFS= read -r line; do
        case $line in
            runpath=*) printf '%s\n' "runpath=\${libdir}:$1/lib/glesguard" | sed 's/ /\\ /g' ;;
            *) printf '%s\n' "$line" ;;
        esac
    done
}

support_files() {
    install -D -m 644 -t "$tree/share/doc/glesguard" LICENSE-*
    packaging/manual.sh "$tree/share/doc/glesguard"
    install -D -C -m 644 -t "$tree/include" include/glesguard.h
    mkdir -p "$tree/lib/pkgconfig" "$tree/lib/cmake/glesguard"
    sed "s/@VERSION@/$1/" packaging/glesguard.pc.in | with_prefix "$PWD/$tree" \
        >"$tree/$PKG_CONFIG_FILE"
    for file in packaging/cmake/*.cmake; do
        sed "s/@VERSION@/$1/" "$file" >"$tree/lib/cmake/glesguard/${file##*/}"
    done
}

install_tree() {
    files_under "$tree" | while read -r file; do
        mkdir -p "$root/${file%/*}"
        if [ -L "$tree/$file" ]; then
            ln -sfn "$(readlink "$tree/$file")" "$root/$file"
        elif [ "$file" = bin/glesguard ]; then
            install -m 755 "$tree/$file" "$root/$file"
        else
            install -m 644 "$tree/$file" "$root/$file"
        fi
    done
    with_prefix "$prefix" <"$tree/$PKG_CONFIG_FILE" >"$root/$PKG_CONFIG_FILE"
}

uninstall_tree() {
    [ -d "$root" ] || return 0
    files_under "$root" | while read -r file; do rm -f "$root/$file"; done
    for folder in lib/glesguard lib/cmake/glesguard share/doc/glesguard; do
        if [ -d "$root/$folder" ]; then rmdir --ignore-fail-on-non-empty "$root/$folder"; fi
    done
}

tree=$2
if [ "$1" = support-files ]; then
    support_files "$3"
    exit
fi

# A shell that does not expand `PREFIX=~/x` passes the tilde on.
case $4 in
    /*) prefix=$4 ;;
    \~/*) prefix=$HOME/${4#??} ;;
    *) prefix=$PWD/$4 ;;
esac
root=$3$prefix
case $1 in
    install) install_tree ;;
    uninstall) uninstall_tree ;;
    *) echo "tree.sh: unknown action $1" >&2 && exit 2 ;;
esac
