#!/usr/bin/env bash
# dist.sh FOLDER: packs the installed tree of STAGE as an archive that works wherever it is unpacked.
set -euo pipefail
out=${1:?usage: dist.sh FOLDER}
name=zerolocus-${VERSION:?}-$(uname -m)-linux
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

DESTDIR=$work PREFIX=/$name LIBDIR=lib "$(dirname "$0")/install.sh" install
time=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}
tar -C "$work" --sort=name --owner=0 --group=0 --numeric-owner --mtime="@$time" -c "$name" |
    gzip -n >"$work/$name.tar.gz"
mkdir -p "$out"
mv "$work/$name.tar.gz" "$out"
echo "$out/$name.tar.gz"
