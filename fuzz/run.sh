#!/usr/bin/env bash
# run.sh [SECONDS [TARGET...]]: fuzzes each target, or all, for that long. It needs cargo-fuzz.
set -euo pipefail
cd "$(dirname "$0")/.."
cp fuzz/manifest.toml fuzz/Cargo.toml
seconds=${1:-120} targets=("${@:2}")
((${#targets[@]})) || mapfile -t targets < <(cargo fuzz list)
cp Cargo.lock fuzz/ # so that the crates under test are those that ship
python3 fuzz/seed.py fuzz/corpus
for target in "${targets[@]}"; do
    # Sanitizers need nightly Rust. Overflow checks and debug assertions are on.
    cargo fuzz run --sanitizer none --codegen-units 16 "$target" -- \
        -dict=fuzz/words.dict -max_total_time="$seconds" -timeout=20 -rss_limit_mb=1024
done
