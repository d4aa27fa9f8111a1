#!/usr/bin/env bash
# notices.sh FOLDER: writes the licence notices of all that is linked into the library and the command.
set -euo pipefail
mkdir -p "${1:?usage: notices.sh FOLDER}"
out=$(realpath "$1")
cd "$(dirname "$0")/.."

host=$(rustc -vV | sed -n 's/^host: //p')
folders=$(cargo metadata --locked --format-version 1 --filter-platform "$host" |
    grep -o '"manifest_path":"[^"]*"' | cut -d'"' -f4 | sed 's|/Cargo.toml$||')
crates=$(cargo tree --locked --edges normal,no-proc-macro --prefix none --format '{p}|{l}|{r}|' |
    tail -n +2 | sed 's/ (\*)$//' | LC_ALL=C sort -u)

while IFS='|' read -r crate licence repository _; do
    read -r name version _ <<<"$crate"
    if [[ -z $licence || ($licence == *GPL* && ($licence != *" OR "* || $licence == *" AND "*)) ]]; then
        echo "$crate has the licence '$licence', which cannot be shipped" >&2
        exit 1
    fi
    # `cargo vendor` leaves the version out of a folder's name.
    folder=$(grep -m 1 -F "/$name-${version#v}" <<<"$folders" || grep -m 1 "/$name\$" <<<"$folders")
    printf '======== %s: %s\n%s\n\n' "$crate" "$licence" "$repository"
    texts=$(find "$folder" -maxdepth 1 -type f -iregex '.*/\(licen[cs]e\|copying\|copyright\|notice\)[^/]*' | LC_ALL=C sort)
    if ! grep -qi '/licen[^/]*$' <<<"$texts"; then
        echo "The crate ships no licence text. The terms of its licence are given for other crates here."
        sed -n '/^authors = \[/,/\]/{p;/\]/q}' "$folder/Cargo.toml"
    fi
    [[ -z $texts ]] || xargs -d '\n' sed -s '$G' <<<"$texts"
    echo
done <<<"$crates" >"$out/Rust-crates.txt"

cp packaging/notices/*.txt "$out"
standard=$(rustc --print sysroot)/share/doc/rust/COPYRIGHT-library.html
if [[ -f $standard ]]; then
    install -m 644 "$standard" "$out/Rust-standard-library.html"
else
    echo "warning: this toolchain has no $standard; only a short notice is shipped" >&2
    echo "<p>The Rust standard library: copyright The Rust Project Developers; MIT OR Apache-2.0.</p>" \
        >"$out/Rust-standard-library.html"
fi
