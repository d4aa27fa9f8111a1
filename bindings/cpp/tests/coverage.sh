#!/usr/bin/env bash
# Fails if a function, type or constant of the C header is missing from the C++ binding.
set -euo pipefail
cd "$(dirname "$0")/../../.."
names() { cat "$@" | sed -e 's://.*::' -e '/^ *\/\?\*/d' | grep -oE '\b(zl|ZL)_\w+' | sort -u; }
# The callback's type is only ever converted to.
missing=$(comm -23 <(names include/zerolocus.h) \
  <(names bindings/cpp/include/zerolocus/*.hpp bindings/shorthands.txt) |
  sed '/^zl_progress_callback$/d')
[[ -z $missing ]] || { echo "Missing from the C++ binding:" $missing >&2; exit 1; }
