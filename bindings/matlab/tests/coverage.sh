#!/usr/bin/env bash
# coverage.sh GATEWAY: fails if any of the C interface cannot be reached from the MATLAB package.
set -euo pipefail
gateway=$(realpath "${1:?usage: coverage.sh GATEWAY}")
cd "$(dirname "$0")/.."
header=$(sed '/^ *\/\?\*/d' ../../include/zerolocus.h)

# require WHAT WANTED FOUND
require() {
    local missing
    missing=$(comm -23 <(sort -u <<<"$2") <(sort -u <<<"$3"))
    [[ -n $2 && -z $missing ]] || { echo "Missing from the MATLAB binding, $1:" $missing >&2; exit 1; }
}

require functions "$(grep -oP '\bzl_\w+(?=\()' <<<"$header")" \
    "$(nm -D --undefined-only "$gateway" | cat - ../shorthands.txt | grep -oP '\bzl_\w+')"
require "uses of commands" "$(grep -ohP '\{"\K\w+(?=", \w+,( |$))' src/*.c)" \
    "$(grep -rohP "'\K\w+(?=')" --include='*.m' +zerolocus tests/support)"
