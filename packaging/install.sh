#!/usr/bin/env bash
# install.sh install|uninstall: places the files of STAGE and the sources under DESTDIR/PREFIX, or
# removes them. Nothing installed holds an absolute path, so the tree can be moved.
set -euo pipefail
umask 022
cd "$(dirname "$0")/.."
action=${1:?usage: install.sh install|uninstall}
: "${STAGE:?}" "${VERSION:?}"
soname=$(sed -n 's/^const SONAME: &str = "\(.*\)";/\1/p' build.rs)
shared=$soname.${VERSION#*.}

# Some shells pass `PREFIX=~/x` to make unexpanded.
prefix=$(realpath -ms "$(sed "s|^~|${HOME:-~}|" <<<"${PREFIX:-/}")")
libdir=${LIBDIR:-lib}
[[ $libdir == /* ]] || libdir=$prefix/$libdir
to_prefix=$(realpath -ms --relative-to="$libdir" "$prefix")
root=${DESTDIR:-}$prefix
lib=${DESTDIR:-}$libdir
doc=$root/share/doc/zerolocus

# put MODE FOLDER FILE...
put() {
    local mode=$1 folder=$2 file
    for file in "${@:3}"; do put_as "$mode" "$file" "$folder/${file##*/}"; done
}

put_as() {
    if [[ $action == install ]]; then install -D -m "$1" "$2" "$3"; else rm -f "$3"; fi
}

link() {
    if [[ $action == install ]]; then ln -sfn "$1" "$2"; else rm -f "$2"; fi
}

# configure FOLDER NAME: puts packaging/NAME.in, filled in.
configure() {
    put_as 644 "packaging/$2.in" "$1/$2"
    [[ $action != install ]] || sed -i -e "s|@VERSION@|$VERSION|g" -e "s|@MAJOR@|${VERSION%%.*}|g" \
        -e "s|@SONAME@|$soname|g" -e "s|@SHARED@|$shared|g" -e "s|@TO_PREFIX@|$to_prefix|g" "$1/$2"
}

if [[ $action == install && ! -f $STAGE/notices/Rust-standard-library.html ]]; then
    echo "nothing is built yet: run 'make stage' as a user who has cargo" >&2
    exit 1
fi

put 755 "$root/bin" "$STAGE/zerolocus"
put 644 "$root/include" include/zerolocus.h
if [[ -d bindings/cpp/include ]]; then
    find bindings/cpp/include -type f -printf '%P\n' | while read -r header; do
        put_as 644 "bindings/cpp/include/$header" "$root/include/$header"
    done
fi
put_as 755 "$STAGE/libzerolocus.so" "$lib/$shared"
link "$shared" "$lib/$soname"
link "$soname" "$lib/libzerolocus.so"
put 644 "$lib" "$STAGE/libzerolocus.a"
configure "$lib/pkgconfig" zerolocus.pc
configure "$lib/cmake/zerolocus" zerolocusConfig.cmake
configure "$lib/cmake/zerolocus" zerolocusConfigVersion.cmake
shopt -s nullglob
put 644 "$doc" LICENSE-* README*
put 644 "$doc/docs" docs/*.*
put 644 "$doc/notices" "$STAGE"/notices/{Rust-crates.txt,Rust-standard-library.html} packaging/notices/*

if [[ $action == uninstall ]]; then
    for folder in "$doc" "$lib/cmake/zerolocus" "$root/include/zerolocus"; do
        [[ ! -d $folder ]] || find "$folder" -type d -empty -delete
    done
elif [[ -z ${DESTDIR:-} ]]; then
    echo "Installed in $root. If the loader does not find $soname, run ldconfig or link with -Wl,-rpath,$lib"
fi
