#!/usr/bin/env bash
# run.sh RELEASE_DIR [--record]: checks that the ABI has only grown since the baseline.
# With --record, the grown ABI then becomes the baseline.
set -euo pipefail
library=${1:?usage: run.sh RELEASE_DIR [--record]}/libzerolocus.so
here=$(dirname "$(realpath "$0")")
header=$here/../../include/zerolocus.h baseline=$here/libzerolocus.abi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
nm -D --defined-only "$library" | awk '{ print $3 }' >"$work/exports"

# compare BASELINE HEADER EXPORTS: sets `verdict`, and leaves the differences in $work/report.
compare() {
    "$here/describe.sh" "$2" "$3" "$work/current.abi"
    verdict=kept
    # Bit 4 of abidiff's status means a difference. The bits below it mean that it failed.
    abidiff --no-added-syms --harmless "$1" "$work/current.abi" >"$work/report" ||
        if (($? & 3)); then verdict=unknown; else verdict=broken; fi
}

if [[ -e $baseline || ${2:-} != --record ]]; then
    compare "$baseline" "$header" "$work/exports"
    [[ $verdict == kept ]] || { cat "$work/report" && echo "the ABI is $verdict" && exit 1; } >&2
fi
[[ ${2:-} != --record ]] || "$here/describe.sh" "$header" "$work/exports" "$baseline"

# The check itself is tried on edited headers. The real one has no open struct, so one is added.
cat "$header" - >"$work/before.h" <<<'struct zl_control { int32_t first; double second; };'
sed -i 's/^#define ZEROLOCUS_H//; /^#ifndef ZEROLOCUS_H/d; /^#endif.*ZEROLOCUS_H/d' "$work/before.h"
"$here/describe.sh" "$work/before.h" "$work/exports" "$work/before.abi"
echo zl_added >>"$work/exports"
while read -r expected edit; do
    sed "$edit" "$work/before.h" >"$work/after.h"
    sed "$edit" "$work/exports" >"$work/after.exports"
    compare "$work/before.abi" "$work/after.h" "$work/after.exports"
    [[ $verdict == "$expected" ]] || { echo "the ABI is $verdict after $edit" >&2 && exit 1; }
done <<'EDITS'
kept s/^#define ZL_OK 0/&\n#define ZL_ADDED 7\nint32_t zl_added(double number);/
broken /^zl_fit$/d
broken s/^#define ZL_SHAPE_STAR 1/#define ZL_SHAPE_STAR 9/
broken s/size_t threads)/int32_t threads)/
broken s/size_t threads)/size_t threads, size_t more)/
broken s/zl_mesh_free(zl_mesh/zl_mesh_free(zl_hits/
broken s/double fraction)/float fraction)/
broken s/int32_t first; double second/double second; int32_t first/
EDITS
echo "the ABI keeps the baseline"
