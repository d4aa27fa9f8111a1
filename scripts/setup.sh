#!/usr/bin/env bash
# Installs what a make target needs, on Debian or Ubuntu. Elsewhere it names what is missing.
# Usage: scripts/setup.sh build|test|lint|bench
set -euo pipefail
cd "$(dirname "$0")/.."

# Each need is a Debian package and a command that succeeds if it is already met.
declare -A needs
has() { command -v "$1" >/dev/null; }
has_file() { compgen -G "$1" >/dev/null; }

needs[build-essential]='has cc && has c++'
needs[libopenblas-pthread-dev]='[[ -n ${ZEROLOCUS_LAPACK_DIR:-}${ZEROLOCUS_LAPACK_LIBS:-} ]] ||
  has_file "/usr/lib/*/openblas-pthread/libopenblas.a"'
group=${1:?usage: scripts/setup.sh build|test|lint|bench}
if [[ $group != build ]]; then
  needs[python3-venv]='python3 -c "import ensurepip, venv"'
fi
if [[ $group == test || $group == bench ]]; then
  needs[libocct-data-exchange-dev]='has_file /usr/include/opencascade/STEPControl_Reader.hxx'
  needs[singular]='has Singular'
  needs[libocct-modeling-algorithms-dev]='has_file /usr/include/opencascade/IntCurvesFace_Intersector.hxx'
  needs[libocct-modeling-data-dev]='has_file /usr/include/opencascade/Geom_BSplineSurface.hxx'
fi
if [[ $group == test ]]; then
  needs[abigail-tools]='has abidiff'
  needs[cmake]='has cmake'
  needs[git]='has git'
  needs[glslang-tools]='has glslangValidator'
  needs[libeigen3-dev]='has_file /usr/include/eigen3/Eigen/Core'
  needs[octave]='has octave-cli'
  needs[octave-dev]='has mkoctfile'
  needs[pkg-config]='has pkg-config'
  needs[valgrind]='has valgrind'
fi

if ! has cargo; then
  echo "Missing: Rust 1.89 or later (cargo). Install it with rustup." >&2
  exit 1
fi
missing=()
for package in "${!needs[@]}"; do
  eval "${needs[$package]}" 2>/dev/null || missing+=("$package")
done
if ((${#missing[@]})); then
  as_root=()
  ((EUID == 0)) || as_root=(sudo)
  if ! has apt-get || { ((EUID != 0)) && ! has sudo; }; then
    echo "Missing, by their Debian names: ${missing[*]}" >&2
    echo "Install them and run this again. docs/building.md says how to use another OpenBLAS." >&2
    exit 1
  fi
  echo "Installing Debian packages: ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi

requirements=scripts/requirements-$group.txt
venv=${VENV:-target/venv}
if [[ -f $requirements ]] && ! cmp -s "$requirements" "$venv/$group.txt"; then
  echo "Installing Python packages into $venv: $(xargs <"$requirements")"
  [[ -x $venv/bin/pip ]] || python3 -m venv "$venv"
  "$venv/bin/pip" install -q -r "$requirements"
  cp "$requirements" "$venv/$group.txt"
fi
