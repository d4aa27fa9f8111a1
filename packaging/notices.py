"""notices.py FOLDER [TRIPLE]: writes the licence notices of all that the binaries contain."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
NOTICE_FILE = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
NO_TEXT = "The crate ships no licence text. Other crates here give the terms of its licence."
SHORT_NOTICE = (
    "<p>The Rust standard library: copyright The Rust Project Developers; MIT OR Apache-2.0.</p>\n"
)

Crate = dict[str, Any]


def output(tool: str, *arguments: str) -> str:
    """What one of Rust's tools prints. CMake names their folder, which may not be on the path."""
    command = [shutil.which(tool, path=os.environ.get("ZEROLOCUS_RUST_TOOLS")) or tool, *arguments]
    done = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, encoding="utf-8")
    return done.stdout


def host_triple() -> str:
    return output("rustc", "-vV").split("host: ")[1].split()[0]


def linked_crates(triple: str) -> list[Crate]:
    """Cargo's record of each crate whose code is in the library or the command."""
    edges = "--edges", "normal,no-proc-macro"
    tree = output("cargo", "tree", "--locked", "--target", triple, *edges, "--prefix", "none")
    names = {tuple(line.split()[:2]) for line in tree.splitlines()[1:]}
    metadata = "cargo", "metadata", "--locked", "--format-version", "1", "--filter-platform", triple
    crates = json.loads(output(*metadata))["packages"]
    linked = [crate for crate in crates if (crate["name"], f"v{crate['version']}") in names]
    return sorted(linked, key=lambda crate: (crate["name"], crate["version"]))


def can_be_shipped(licence: str | None) -> bool:
    """The GPL and the LGPL may stand only as one choice among others."""
    if not licence:
        return False
    return "GPL" not in licence or (" OR " in licence and " AND " not in licence)


def paragraphs(crate: Crate) -> Iterator[str]:
    title, licence = f"{crate['name']} v{crate['version']}", crate["license"]
    if not can_be_shipped(licence):
        sys.exit(f"{title} has the licence '{licence}', which cannot be shipped")
    yield f"======== {title}: {licence}\n{crate['repository'] or ''}"

    folder = Path(crate["manifest_path"]).parent
    texts = sorted(path for path in folder.iterdir() if NOTICE_FILE.match(path.name))
    if not any(path.name.lower().startswith("licen") for path in texts):
        yield "\n".join([NO_TEXT, *crate["authors"]])
    for path in filter(Path.is_file, texts):
        yield path.read_text(encoding="utf-8", errors="replace")


def write_standard_library(target: Path) -> None:
    sysroot = Path(output("rustc", "--print", "sysroot").strip())
    notice = sysroot / "share/doc/rust/COPYRIGHT-library.html"
    if notice.is_file():
        shutil.copyfile(notice, target)
    else:
        print(f"warning: there is no {notice}; only a short notice is shipped", file=sys.stderr)
        target.write_text(SHORT_NOTICE, encoding="utf-8")


def write_notices(folder: Path, triple: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    text = "\n\n".join(part for crate in linked_crates(triple) for part in paragraphs(crate))
    (folder / "Rust-crates.txt").write_text(text, encoding="utf-8")
    for notice in (ROOT / "packaging/notices").iterdir():
        shutil.copyfile(notice, folder / notice.name)
    write_standard_library(folder / "Rust-standard-library.html")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    write_notices(Path(sys.argv[1]), "".join(sys.argv[2:]) or host_triple())
