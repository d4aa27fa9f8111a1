#!/usr/bin/env bash
# cross.sh VERB ARGUMENT...: runs `cargo VERB` for TARGET_TRIPLE, with the embedded back end, in the
# target folder CROSS. `scripts/setup.sh TARGET_TRIPLE` installs the tools.
set -euo pipefail
cd "$(dirname "$0")/.."
: "${TARGET_TRIPLE:?}" "${CROSS:?}" "${VENV:?}"
source packaging/platform.sh

# configure KEY VALUE: sets Cargo's target.TRIPLE.KEY.
configure() {
    local triple=${TARGET_TRIPLE//-/_}
    export "CARGO_TARGET_${triple^^}_$1=$2"
}

# Zig links against the symbols of an old glibc. cargo-zigbuild translates rustc's flags for it.
link_for_old_glibc() {
    local linker=$CROSS/$TARGET_TRIPLE/zig-cc
    cat >"$linker" <<SCRIPT
#!/bin/sh
export CARGO_ZIGBUILD_PYTHON_PATH='$VENV/bin/python'
exec '$VENV/bin/cargo-zigbuild' zig cc -- -target ${TARGET_TRIPLE/-unknown/}.$OLDEST_GLIBC "\$@"
SCRIPT
    chmod +x "$linker"
    configure LINKER "$linker"
}

# Apple's SDK may not be used here, and Zig's linker would export every symbol. So lld links against
# Zig's list of the symbols of libSystem.
link_for_macos() {
    export SDKROOT=$CROSS/$TARGET_TRIPLE/MacOSX.sdk MACOSX_DEPLOYMENT_TARGET=$OLDEST_MACOS
    local stubs=$SDKROOT/usr/lib zig name
    zig=$("$VENV/bin/python" -c 'import ziglang; print(ziglang.__path__[0])')
    mkdir -p "$stubs"
    # lld 22 does not know this architecture's name.
    sed -E 's/arm64e\.x1-/arm64-/g' "$zig/lib/libc/darwin/libSystem.tbd" >"$stubs/libSystem.tbd"
    # Rust names these too. The first two are libSystem, and nothing of the third is called.
    for name in c m iconv; do ln -sf libSystem.tbd "$stubs/lib$name.tbd"; done
    configure LINKER ld64.lld-22
    # With `rpath`, the library's install name is @rpath/libzerolocus.dylib. lld strips, since rustc
    # would need llvm-objcopy for that.
    configure RUSTFLAGS "-Clinker-flavor=ld64.lld -Crpath -Cstrip=none -Clink-args=-x -Clink-args=-S"
}

mkdir -p "$CROSS/$TARGET_TRIPLE"
case $system in
linux) link_for_old_glibc ;;
macos) link_for_macos ;;
esac

# Without `rustup target add`, Debian's toolchain builds the standard library from its source.
cargo=(cargo "${1:?usage: cross.sh VERB ARGUMENT...}")
if [[ ! -d $(rustc --print target-libdir --target "$TARGET_TRIPLE") ]]; then
    export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
    cargo=(/usr/bin/cargo "$1" "-Zbuild-std=std,panic_unwind")
fi
export ZEROLOCUS_BACKEND=embedded
exec "${cargo[@]}" --locked --target "$TARGET_TRIPLE" --target-dir "$CROSS" "${@:2}"
