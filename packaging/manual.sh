#!/bin/sh
# Copies the manual into one folder, with the files that it links to, and makes the links fit.
#
#   manual.sh FOLDER
set -eu

mkdir -p "$1"
for page in README.md docs/*.md; do
    grep -o ']([^):#]\+[)#]' "$page" | sed 's/^](//; s/.$//' | while read -r link; do
        case $link in
            *.md) ;;
            *) install -m 644 -t "$1" "$(dirname "$page")/$link" ;;
        esac
    done
    sed 's|]([^):#]*/|](|g' "$page" >"$1/${page##*/}"
done
