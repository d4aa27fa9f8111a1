#!/usr/bin/env bash
# Gathers in STAGE the binaries of RELEASE as they are shipped, with their licence notices.
set -euo pipefail
cd "$(dirname "$0")/.."
: "${RELEASE:?}" "${STAGE:?}"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Cargo's archive shows LAPACK and Rust's run time to whatever links it. Joined into one object,
# their references are bound, and their names can be made local.
prelink() {
    local archive=$RELEASE/libzerolocus.a runtime roots
    "${NM:-nm}" -D --defined-only "$RELEASE/libzerolocus.so" | awk '$3 ~ /^zl_/ { print $3 }' >"$work/exports"
    mapfile -t roots < <(sed 's/^/--undefined=/' "$work/exports")
    # Our silent xerbla_ must come before the archive, which also holds OpenBLAS's printing one.
    if runtime=$("${AR:-ar}" t "$archive" | grep -e '-openblas\.o$'); then
        "${AR:-ar}" p "$archive" "$runtime" >"$work/runtime.o"
        roots+=("$work/runtime.o")
    fi
    # Section groups would be merged by name with those of another Rust library.
    "${LD:-ld}" -r -d --gc-sections --force-group-allocation -z noexecstack \
        "${roots[@]}" "$archive" -o "$work/joined.o"
    "${OBJCOPY:-objcopy}" --keep-global-symbols="$work/exports" --strip-debug \
        --remove-section=.llvmbc --remove-section=.llvmcmd --remove-section=.llvm_addrsig \
        "$work/joined.o" "$work/zerolocus.o"
    rm -f "$STAGE/libzerolocus.a"
    "${AR:-ar}" rcsD "$STAGE/libzerolocus.a" "$work/zerolocus.o"
}

mkdir -p "$STAGE"
prelink
install -m 755 "$RELEASE/libzerolocus.so" "$RELEASE/zerolocus" "$STAGE"
packaging/notices.sh "$STAGE/notices"
