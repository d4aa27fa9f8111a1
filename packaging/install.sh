#!/usr/bin/env bash
# install.sh install|uninstall: places the files of STAGE and the sources under DESTDIR/PREFIX, or
# removes them. Nothing installed holds an absolute path, so the tree can be moved.
set -euo pipefail
umask 022
cd "$(dirname "$0")/.."
action=${1:?usage: install.sh install|uninstall}
: "${STAGE:?}" "${VERSION:?}"
source packaging/platform.sh
soname=$(sed -n 's/^const SONAME: &str = "\(.*\)";/\1/p' build.rs)
versioned=$soname.${VERSION#*.}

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

# put_tree FOLDER SOURCE PATH...: puts the files under these paths of SOURCE, in the same layout.
put_tree() {
    local file
    (cd "$2" && find "${@:3}" -type f ! -name '*.mex*' ! -name '*.dll') | while read -r file; do
        put_as 644 "$2/$file" "$1/$file"
    done
}

link() {
    if [[ $action == install ]]; then ln -sfn "$1" "$2"; else rm -f "$2"; fi
}

# configure FOLDER NAME: puts packaging/NAME.in, filled in.
configure() {
    put_as 644 "packaging/$2.in" "$1/$2"
    [[ $action != install ]] || sed -i -e "s|@VERSION@|$VERSION|g" -e "s|@MAJOR@|${VERSION%%.*}|g" \
        -e "s|@SONAME@|$soname|g" -e "s|@TO_PREFIX@|$to_prefix|g" "$1/$2"
}

if [[ $action == install && ! -f $STAGE/notices/Rust-standard-library.html ]]; then
    echo "nothing is built yet: run 'make stage' as a user who has cargo" >&2
    exit 1
fi

put 755 "$root/bin" "$STAGE/$command"
if [[ -f $STAGE/zerolocus-import || $action == uninstall ]]; then
    put 755 "$root/bin" "$STAGE/zerolocus-import"
fi
case $system in
linux)
    put_as 755 "$STAGE/$shared" "$lib/$versioned"
    link "$versioned" "$lib/$soname"
    link "$soname" "$lib/$shared"
    [[ -n ${TARGET_TRIPLE:-} ]] || put 644 "$lib" "$STAGE/libzerolocus.a"
    ;;
macos) put 755 "$lib" "$STAGE/$shared" ;;
windows)
    put 755 "$root/bin" "$STAGE/$shared"
    put 644 "$lib" "$STAGE"/{libzerolocus.dll.a,zerolocus.lib}
    put 644 "$doc/notices" "$STAGE/notices/MinGW-w64.txt"
    ;;
esac
put 644 "$root/include" include/zerolocus.h
put_tree "$root/include" bindings/cpp/include .
configure "$lib/pkgconfig" zerolocus.pc
configure "$lib/cmake/zerolocus" zerolocusConfig.cmake
configure "$lib/cmake/zerolocus" zerolocusConfigVersion.cmake
put_tree "$root/share/zerolocus/matlab" bindings/matlab +zerolocus @char examples src buildZerolocus.m
put 644 "$doc" LICENSE-* README*
put_tree "$doc" . docs
put 644 "$doc/notices" "$STAGE"/notices/{Rust-crates.txt,Rust-standard-library.html} packaging/notices/*

if [[ $action == uninstall ]]; then
    for folder in "$doc" "$lib/cmake/zerolocus" "$root"/{include,share}/zerolocus; do
        [[ ! -d $folder ]] || find "$folder" -type d -empty -delete
    done
elif [[ -z ${DESTDIR:-} && $system == linux ]]; then
    echo "Installed in $root. If the loader does not find $soname, run ldconfig or link with -Wl,-rpath,$lib"
fi
