#!/usr/bin/env bash
# Installs what a make target needs, on Debian or Ubuntu. Elsewhere it names what is missing.
# Usage: scripts/setup.sh build|stage|test|lint|bench
#        scripts/setup.sh cross|platform TRIPLE    to build for another platform, or to test it too
set -euo pipefail
cd "$(dirname "$0")/.."
group=${1:?usage: scripts/setup.sh GROUP [TRIPLE]}
venv=${VENV:-target/venv}
missing=()
requirements=()

has() { command -v "$1" >/dev/null; }
has_file() { compgen -G "$1" >/dev/null; }
is_installed() { dpkg-query -W -f '${Status}' "$1" | grep -q 'ok installed'; }
can_install() { has apt-get && { ((EUID == 0)) || has sudo; }; }

# need PACKAGE TEST...: the Debian package is wanted unless the test succeeds.
need() { "${@:2}" 2>/dev/null || missing+=("$1"); }

need_python() {
  need python3-venv python3 -c 'import ensurepip, venv'
  requirements+=("$@")
}

# Without it the embedded back end is built, so it is taken only where it can be had.
prefer_openblas() {
  local named=${ZEROLOCUS_LAPACK_DIR:-}${ZEROLOCUS_LAPACK_LIBS:-}
  if [[ -z $named && ${ZEROLOCUS_BACKEND:-} != embedded ]] && can_install; then
    need libopenblas-pthread-dev has_file '/usr/lib/*/openblas-pthread/libopenblas.a'
  fi
}

need_peers() {
  local headers=/usr/include/opencascade
  need libocct-data-exchange-dev has_file $headers/STEPControl_Reader.hxx
  need libocct-foundation-dev has_file $headers/Standard.hxx
  need libocct-modeling-algorithms-dev has_file $headers/IntCurvesFace_Intersector.hxx
  need libocct-modeling-data-dev has_file $headers/Geom_BSplineSurface.hxx
  need libocct-ocaf-dev has_file $headers/TDocStd_Document.hxx
  need libocct-visualization-dev has_file $headers/AIS_Shape.hxx
  need libtbb-dev has_file /usr/include/tbb/tbb.h
  need singular has Singular
}

need_test_tools() {
  need abigail-tools has abidiff
  need cmake has cmake
  need git has git
  need glslang-tools has glslangValidator
  need libeigen3-dev has_file /usr/include/eigen3/Eigen/Core
  need octave has octave-cli
  need octave-dev has mkoctfile
  need pkg-config has pkg-config
  need valgrind has valgrind
}

# The standard library of TRIPLE: rustup's if it is there, or else Debian's source of it.
need_standard_library() {
  [[ ! -d $(rustc --print target-libdir --target "$1") ]] || return 0
  if ! can_install || ! grep -qx ID=debian /etc/os-release; then
    echo "Missing: Rust's standard library for $1. Run: rustup target add $1" >&2
    exit 1
  fi
  local package
  for package in rustc-web cargo-web rust-web-src; do need $package is_installed $package; done
}

need_cross_tools() {
  need_standard_library "$1"
  need_python packaging/requirements-wheel.txt
  case $1 in
  *-windows-gnu)
    need g++-mingw-w64-x86-64-win32 has x86_64-w64-mingw32-g++
    need lld-22 has lld-link-22
    ;;
  *-linux-gnu) requirements+=(packaging/requirements-zig.txt) ;;
  *-apple-darwin)
    need lld-22 has ld64.lld-22
    requirements+=(packaging/requirements-zig.txt)
    ;;
  esac
}

need_platform_tools() {
  case $1 in
  *-windows-gnu)
    need wine has wine
    need wine64 has_file '/usr/*/wine/wine64'
    ;;
  aarch64-*-linux-gnu)
    need gcc-aarch64-linux-gnu has aarch64-linux-gnu-gcc
    need libc6-dev-arm64-cross has_file /usr/aarch64-linux-gnu/include/stdio.h
    need qemu-user has qemu-aarch64
    ;;
  *-apple-darwin) need llvm-22 has llvm-objdump-22 ;;
  esac
  if [[ $1 == *-linux-gnu ]]; then requirements+=(tests/platforms/requirements-linux.txt); fi
}

install_packages() {
  if ! can_install; then
    echo "Missing, by their Debian names: $*" >&2
    echo "Install them and run this again." >&2
    exit 1
  fi
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  echo "Installing Debian packages: $*"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends --no-remove "$@" >/dev/null
}

# The environment keeps a copy of each list that it has been given.
install_requirements() {
  local copy=$venv/${1##*requirements-}
  ! cmp -s "$1" "$copy" || return 0
  echo "Installing Python packages into $venv: $(xargs <"$1")"
  [[ -x $venv/bin/pip ]] || python3 -m venv "$venv"
  "$venv/bin/pip" install -q -r "$1"
  cp "$1" "$copy"
}

if ! has cargo; then
  echo "Missing: Rust 1.89 or later (cargo). Install it with rustup." >&2
  exit 1
fi
need build-essential eval 'has cc && has c++'
case $group in
build) prefer_openblas ;;
stage) need python3 has python3 ;;
lint)
  prefer_openblas
  need_python scripts/requirements-lint.txt
  ;;
test | bench)
  prefer_openblas
  need_peers
  [[ $group == bench ]] || need_test_tools
  need_python "scripts/requirements-$group.txt"
  ;;
cross | platform)
  need_cross_tools "${2:?name a target triple}"
  [[ $group == cross ]] || need_platform_tools "$2"
  ;;
*)
  echo "there is no group called $group" >&2
  exit 1
  ;;
esac

((${#missing[@]} == 0)) || install_packages "${missing[@]}"
for list in ${requirements[@]+"${requirements[@]}"}; do install_requirements "$list"; done
