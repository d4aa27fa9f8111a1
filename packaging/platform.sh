# shellcheck shell=bash
# Sourced: the facts about TARGET_TRIPLE that the other scripts share. If it is empty, they are those
# of this machine's own build.
#
#   system    linux, windows or macos
#   platform  its name in an archive's name
#   shared    Cargo's name for the shared library
#   command   Cargo's name for the command
#   wheel     its tag in a wheel's name

readonly OLDEST_GLIBC=2.17 OLDEST_MACOS=11.0

system=linux shared=libzerolocus.so command=zerolocus
case ${TARGET_TRIPLE:-} in
'')
    platform=$(uname -m)-linux
    ;;
x86_64-unknown-linux-gnu | aarch64-unknown-linux-gnu)
    platform=${TARGET_TRIPLE%%-*}-linux-glibc$OLDEST_GLIBC
    wheel=manylinux_${OLDEST_GLIBC/./_}_${TARGET_TRIPLE%%-*}
    ;;
x86_64-pc-windows-gnu | x86_64-pc-windows-msvc)
    system=windows platform=x86_64-windows
    shared=zerolocus.dll command=zerolocus.exe wheel=win_amd64
    ;;
aarch64-apple-darwin)
    system=macos platform=arm64-macos shared=libzerolocus.dylib
    wheel=macosx_${OLDEST_MACOS/./_}_arm64
    ;;
*)
    echo "TARGET_TRIPLE is $TARGET_TRIPLE; docs/platforms.md lists those that can be built here" >&2
    exit 1
    ;;
esac
