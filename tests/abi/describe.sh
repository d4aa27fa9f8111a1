#!/usr/bin/env bash
# describe.sh HEADER EXPORTS OUTPUT: writes the ABI of a header in abidw's format.
#
# Rust leaves no C types in the shared object, so a stub is compiled in its place. It defines each
# declared function that the file EXPORTS lists, and a symbol such as ZL_OK_is_0 for each constant.
set -euo pipefail
header=$(realpath "$1") exports=$(realpath "$2") output=$(realpath "$3")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp "$header" zerolocus.h

{
    echo '#include "zerolocus.h"'
    "${CC:-cc}" -E -P zerolocus.h | tr '\n;' ' \n' | grep -v typedef | grep -Fwf "$exports" |
        sed 's/$/ { __builtin_trap(); }/'
    sed -n 's/^#define \(ZL_[A-Z0-9_]*\) \(.*\)/\1 \2/p' zerolocus.h |
        while read -r name value; do echo "const char ${name}_is_${value//[^[:alnum:]]/_} = 0;"; done
} >stub.c
"${CC:-cc}" -std=c99 -g -shared -fPIC -nostdlib -Wl,-soname,libzerolocus.so.1 stub.c -o stub.so
abidw --no-corpus-path --no-comp-dir-path --no-show-locs --no-architecture --no-elf-needed \
    --type-id-style hash --out-file "$output" stub.so
