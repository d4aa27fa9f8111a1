#!/usr/bin/env bash
# run.sh RELEASE_DIR: checks the built library as a host and a packager meet it.
set -Eeuo pipefail
release=$(realpath "${1:?usage: run.sh RELEASE_DIR}")
here=$(dirname "$(realpath "$0")")
source=$here/../..
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'echo "FAILED at line $LINENO: $BASH_COMMAND" >&2' ERR
cd "$work"
unset LD_LIBRARY_PATH MAKEFLAGS

package() {
    make -s -C "$source" -o build RELEASE="$release" STAGE="$work/stage" DIST="$work/dist" "$@"
}
compile() { "${CC:-cc}" -std=c99 -Wall -Wextra -Werror "$@"; }
needed() { readelf -d "$1" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p'; }
# none PATTERN_ARGUMENTS...: fails, and shows them, if any lines of the input match.
none() { ! grep "$@"; }
consumer=("$here"/consumer/{main,work}.c)
# The multiarch folder, where there is one, is deeper than the default and CMake searches it.
libdir=lib/$("${CC:-cc}" -print-multiarch)
place=(PREFIX=/opt/zl "LIBDIR=$libdir")

package install DESTDIR="$work/root" "${place[@]}"
mv root/opt/zl moved
tree=$work/moved lib=$work/moved/$libdir
export PKG_CONFIG_LIBDIR=$lib/pkgconfig
read -ra include < <(pkg-config --cflags zerolocus)
read -ra shared < <(pkg-config --libs zerolocus)
read -ra static < <(pkg-config --static --libs zerolocus | sed 's/-lzerolocus/-l:libzerolocus.a/')
shared+=(-lm "-Wl,-rpath,$lib")

both_libraries_export_only_the_header() {
    compile -E -P "$tree/include/zerolocus.h" | grep -o '\bzl_[a-z0-9_]*(' | tr -d '(' | sort -u >declared
    nm -D --defined-only "$lib/libzerolocus.so" | awk '{ print $3 }' | sort | diff declared -
    nm -g --defined-only "$lib/libzerolocus.a" | awk 'NF == 3 { print $3 }' | sort | diff declared -
}

only_the_c_run_time_is_needed() {
    readelf -d "$lib/libzerolocus.so" | grep -F 'soname: [libzerolocus.so.1]' >/dev/null
    for binary in "$lib/libzerolocus.so" "$tree/bin/zerolocus"; do
        needed "$binary" | none -Ev '^(libc|libm|libgcc_s|ld-linux[-a-z0-9_]*)\.so'
    done
    # The one Fortran routine is our own.
    nm "$lib/libzerolocus.a" "$lib/libzerolocus.so" "$tree/bin/zerolocus" |
        sed '/ _gfortran_concat_string$/d' | none -E 'gfortran|quadmath'
}

a_hosts_lapack_captures_nothing() {
    compile "${include[@]}" "${consumer[@]}" "$here/foreign_lapack.c" -rdynamic "${shared[@]}" -o host
    ./host
    compile "${include[@]}" "${consumer[@]}" "$here/foreign_lapack.c" -rdynamic "${static[@]}" -o host
    ./host
    needed host | none zerolocus
}

reloading_neither_crashes_nor_leaks_threads() {
    local plugin=(-shared -fPIC "${include[@]}" "$here/consumer/work.c")
    compile "$here/reload.c" "$here/foreign_lapack.c" -rdynamic -pthread -ldl -o reload
    compile "${plugin[@]}" "${shared[@]}" -o shared.so
    compile "${plugin[@]}" "${static[@]}" -o static.so
    ./reload ./shared.so
    ./reload ./static.so
}

a_moved_tree_serves_cmake() {
    none -rIlF -e "$work" -e /opt/zl "$lib"
    cmake -S "$here/consumer" -B cmake -DCMAKE_PREFIX_PATH="$tree" >/dev/null
    cmake --build cmake >/dev/null
    cmake/shared
    cmake/static
    needed cmake/shared | grep -x libzerolocus.so.1 >/dev/null
}

the_archive_is_whole() {
    package -o stage dist >/dev/null
    tar -xf dist/zerolocus-*.tar.gz
    local top=("$work"/zerolocus-*-linux) file
    for file in include/zerolocus.h lib/libzerolocus.{a,so,so.1} lib/pkgconfig/zerolocus.pc \
        lib/cmake/zerolocus/zerolocusConfig{,Version}.cmake share/doc/zerolocus/LICENSE-{MIT,APACHE} \
        share/zerolocus/matlab/{buildZerolocus.m,+zerolocus/fit.m,@char/get_help_text.m,src/gateway.c} \
        share/doc/zerolocus/notices/{OpenBLAS.txt,LAPACK.txt,Rust-standard-library.html}; do
        test -s "${top[0]}/$file"
    done
    for file in nalgebra dashu-int encoding_rs clap; do
        grep -q "^======== $file v" "${top[0]}/share/doc/zerolocus/notices/Rust-crates.txt"
    done
    test "$(echo '1 2' | "${top[0]}/bin/zerolocus" kernel - --basis exact 2>/dev/null | tail -n 1)" = 2,-1
}

the_importer_finds_its_library() {
    [[ ! -f $release/zerolocus-import ]] || "$work"/zerolocus-*-linux/bin/zerolocus-import --help >/dev/null
}

uninstalling_leaves_only_foreign_files() {
    mv moved root/opt/zl
    touch root/opt/zl/include/other.h
    package uninstall DESTDIR="$work/root" "${place[@]}"
    test "$(find root ! -type d -o -name '*zerolocus*')" = root/opt/zl/include/other.h
}

for check in both_libraries_export_only_the_header only_the_c_run_time_is_needed \
    a_hosts_lapack_captures_nothing reloading_neither_crashes_nor_leaks_threads \
    a_moved_tree_serves_cmake the_archive_is_whole the_importer_finds_its_library \
    uninstalling_leaves_only_foreign_files; do
    "$check"
    echo "ok: ${check//_/ }"
done
