#!/usr/bin/env bash
# Gathers in STAGE the binaries of BUILT as they are shipped, with their licence notices.
set -euo pipefail
cd "$(dirname "$0")/.."
: "${BUILT:?}" "${STAGE:?}"
source packaging/platform.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Cargo's archive shows LAPACK and Rust's run time to whatever links it. Joined into one object,
# their references are bound, and their names can be made local.
prelink() {
    local archive=$BUILT/libzerolocus.a runtime roots
    "${NM:-nm}" -D --defined-only "$BUILT/$shared" | awk '$3 ~ /^zl_/ { print $3 }' >"$work/exports"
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
    "${AR:-ar}" rcsD "$STAGE/libzerolocus.a" "$work/zerolocus.o"
}

# The DLL has a C interface, so it serves MSVC too, given an import library in Microsoft's format.
import_libraries() {
    install -m 644 "$BUILT/libzerolocus.dll.a" "$STAGE"
    printf 'LIBRARY %s\nEXPORTS\n' "$shared" >"$work/exports.def"
    x86_64-w64-mingw32-nm "$BUILT/libzerolocus.dll.a" | awk '$3 ~ /^zl_/ { print $3 }' | sort >>"$work/exports.def"
    lld-link-22 /machine:x64 "/def:$work/exports.def" "/out:$STAGE/zerolocus.lib"
}

mkdir -p "$STAGE"
rm -f "$STAGE"/{libzerolocus.a,zerolocus-import}
install -m 755 "$BUILT/$shared" "$BUILT/$command" "$STAGE"
[[ ! -f $BUILT/zerolocus-import ]] || install -m 755 "$BUILT/zerolocus-import" "$STAGE"
python3 packaging/notices.py "$STAGE/notices" "${TARGET_TRIPLE:-}"
case $system in
linux) [[ -n ${TARGET_TRIPLE:-} ]] || prelink ;;
windows)
    import_libraries
    x86_64-w64-mingw32-strip "$STAGE/$shared" "$STAGE/$command"
    # Rust links the start-up code and some elementary functions of MinGW-w64.
    install -m 644 /usr/share/doc/mingw-w64-common/copyright "$STAGE/notices/MinGW-w64.txt"
    ;;
esac
