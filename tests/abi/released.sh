#!/usr/bin/env bash
# released.sh RELEASE_DIR: builds the C tests of each release with that release's own header, and runs
# them against today's library.
set -euo pipefail
library=$(realpath "${1:?usage: released.sh RELEASE_DIR}")
cd "$(dirname "$0")/../.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

releases=(c47ee9f) # 1.0.0
for commit in "${releases[@]}"; do
    if ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
        echo "The tests of $commit are not run: this copy has no history. abidiff has checked the ABI."
        continue
    fi
    mkdir "$work/$commit"
    git archive "$commit" c_tests include | tar -x -C "$work/$commit"
    ${CC:-cc} -std=c99 -I"$work/$commit/include" "$work/$commit"/c_tests/*.c -L"$library" -lzerolocus \
        -lm -pthread -Wl,-rpath,"$library" -o "$work/$commit/suite"
    "$work/$commit/suite"
done
