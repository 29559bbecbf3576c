#!/bin/sh
# Copies the library with another soname, for `glesguard run` to preload. Under its own soname it
# would keep the driver's libGLESv2 from being loaded. Linking it twice would take minutes.
#
#   preload-copy.sh LIBRARY COPY
set -eu
export LC_ALL=C

# The dynamic strings come first in the file, and the two names have one length.
offset=$(grep --text --byte-offset --only-matching --fixed-strings libGLESv2.so.2 "$1" | sed -n '1s/:.*//p')
cp "$1" "$2.part"
printf glesguard.so.0 | dd of="$2.part" bs=1 seek="$offset" conv=notrunc status=none
readelf --dynamic "$2.part" | grep -qF 'soname: [glesguard.so.0]'
mv "$2.part" "$2"
