#!/usr/bin/env bash
# dist.sh FOLDER: packs the installed tree of STAGE as an archive that works wherever it is unpacked.
# For a TARGET_TRIPLE it also makes the wheel.
set -euo pipefail
mkdir -p "${1:?usage: dist.sh FOLDER}"
out=$(realpath "$1")
cd "$(dirname "$0")/.."
source packaging/platform.sh
name=zerolocus-${VERSION:?}-$platform
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

DESTDIR=$work PREFIX=/$name LIBDIR=lib packaging/install.sh install
time=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}
mkdir "$work/packed"
if [[ $system == windows ]]; then
    find "$work/$name" -exec touch --date="@$time" {} +
    TZ=UTC "$VENV/bin/python" -m zipfile --create "$work/packed/$name.zip" "$work/$name"
else
    tar -C "$work" --sort=name --owner=0 --group=0 --numeric-owner --mtime="@$time" -c "$name" |
        gzip -n >"$work/packed/$name.tar.gz"
fi
if [[ -n ${TARGET_TRIPLE:-} ]]; then
    ZEROLOCUS_LIBRARY=$STAGE/$shared ZEROLOCUS_WHEEL_PLATFORM=$wheel \
        "$VENV/bin/python" -m hatchling build --target wheel --directory "$work/packed" &>"$work/log" ||
        { cat "$work/log" >&2 && exit 1; }
fi
for file in "$work"/packed/*; do
    mv "$file" "$out"
    echo "$out/${file##*/}"
done
