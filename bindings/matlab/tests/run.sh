#!/usr/bin/env bash
# run.sh PACKAGE RELEASE: tests in GNU Octave the package built in PACKAGE, then a second build with
# -R2018a, made outside the checkout against a copy of the library laid out as an installed one.
set -euo pipefail
package=$(realpath "${1:?usage: run.sh PACKAGE RELEASE}")
release=$(realpath "${2:?usage: run.sh PACKAGE RELEASE}")
tests=$(realpath "$(dirname "$0")")
root=$(realpath "$tests/../../..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Octave makes no axes without gnuplot and FreeSans, which are optional. Nothing is rendered here.
export PATH=$tests/stand_ins:$PATH OCTAVE_FONTS_DIR=$work
font=$(find /usr/share/fonts -name '*.[ot]tf' -print -quit)
for face in FreeSans FreeSansBold; do ln -s "$font" $face.otf; done

octave() { timeout 600 octave-cli --norc --no-history --no-window-system --quiet "$@"; }

# expect WHAT EXPECTED ACTUAL
expect() {
    [[ $2 == "$3" ]] || { printf '%s: expected\n%s\nbut got\n%s\n' "$@" >&2; exit 1; }
}

# check PACKAGE IS_INTERLEAVED
check() {
    "$tests/coverage.sh" "$1/+zerolocus/+internal/gateway.mex"
    octave --path "$1" --path "$tests" --eval "
        [~, interleaved] = zerolocus.internal.call('version');
        assert(interleaved == $2);
        warning('off', 'Octave:gnuplot-graphics');
        runTests"
    expect "the tour" "fit 1.000000000
implicitize 3
kernel 1.000000000 -2.000000000 1.000000000
intersect 1.875000000" "$(octave --path "$1" "$tests/../examples/tour.m" 2>&1)"
}

# session LINE...: what a session prints that goes on after errors, as at the prompt.
session() {
    printf '%s\n' "PS1('');" "$@" | octave --interactive --no-line-editing --path "$package" \
        --path "$tests/support" 2>&1 | grep -o 'got .*'
}

check "$package" false

expect "objects outlive clearing" "got 3" "$(session \
    "circle = ball([0 0], 1); setappdata(0, 'kept', circle);" "clear all; clear functions" \
    "other = ball([0 0], 5); fprintf('got %g\n', evaluate(getappdata(0, 'kept'), [2 0]))")"
expect "Ctrl-C in a callback" "got 0 1" "$(session \
    "function interrupt(~), kill(getpid(), SIG().INT); pause(300); end" \
    "try, zerolocus.fit(ellipsePoints(), 'Progress', @interrupt); catch, end, disp('got too far')" \
    "fprintf('got %g %g\n', objectCount(), distance(ball([0 0], 1), [2 0]))")"
status=0
octave --path "$package" --path "$tests/support" \
    --eval "zerolocus.fit(ellipsePoints(), 'Progress', @(~) exit(7))" || status=$?
expect "exit in a callback" 7 "$status"

mkdir -p prefix/include prefix/lib/pkgconfig
cp "$root/include/zerolocus.h" prefix/include
cp "$release/libzerolocus.so" prefix/lib/libzerolocus.so.1
ln -s libzerolocus.so.1 prefix/lib/libzerolocus.so
sed -e 's/@TO_PREFIX@/../' -e 's/@VERSION@/1/' "$root/packaging/zerolocus.pc.in" \
    >prefix/lib/pkgconfig/zerolocus.pc
cp -r "$tests/.." "my toolbox"
PKG_CONFIG_PATH=$work/prefix/lib/pkgconfig CFLAGS="-O2 -std=c99 ${WARNINGS:-}" \
    octave --path "my toolbox" --eval "buildZerolocus('R2018a', true)"
expect "the library in use" "$work/prefix/lib/libzerolocus.so.1" \
    "$(ldd "my toolbox/+zerolocus/+internal/gateway.mex" | grep -oP 'libzerolocus\S* => \K\S+')"
check "$work/my toolbox" true
