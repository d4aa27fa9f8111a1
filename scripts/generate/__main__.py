"""Writes the bindings' constants and prototypes, and the C reference, from the header."""

import argparse
import sys
from pathlib import Path

from . import cpp, matlab, python, reference
from .header import Header

CHECKOUT = Path(__file__).resolve().parents[2]
WRITERS = {
    "bindings/cpp/include/zerolocus/constants.hpp": cpp.constants,
    "bindings/matlab/src/generated.c": matlab.definitions,
    "bindings/matlab/src/generated.h": matlab.declarations,
    "bindings/python/zerolocus/_choices.py": python.choices,
    "bindings/python/zerolocus/_prototypes.py": python.prototypes,
    "bindings/python/zerolocus/_status.py": python.statuses,
    "docs/c-reference.md": reference.page,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m scripts.generate", description=__doc__)
    parser.add_argument("--check", action="store_true", help="only fail if a file is stale")
    checks_only = parser.parse_args().check

    header = Header((CHECKOUT / "include/zerolocus.h").read_text("utf-8"))
    stale = []
    for name, write in WRITERS.items():
        path = CHECKOUT / name
        contents = write(header).encode()
        if path.exists() and path.read_bytes() == contents:
            continue
        if checks_only:
            stale.append(name)
        else:
            path.write_bytes(contents)
    if stale:
        print(f"Run `make header`; these are stale: {', '.join(stale)}", file=sys.stderr)
    return len(stale)


if __name__ == "__main__":
    sys.exit(main())
