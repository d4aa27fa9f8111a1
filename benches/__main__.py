"""Times zerolocus and its peers. It fails if answers disagree, but not if a target is missed."""

import argparse
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from . import report
from .inputs import Inputs
from .jobs import (
    accuracy,
    backends,
    evaluate,
    exact,
    exact_kernel,
    fit,
    intersect,
    kernel,
    mesh,
    outline,
    piecewise,
    primitives,
    scale,
    sections,
    solids,
)
from .measure import Failure

JOBS: dict[str, Callable[[Inputs], Iterator[report.Row]]] = {
    "outline": outline.run,
    "star": fit.star,
    "connected": fit.connected,
    "degrees": fit.degrees,
    "piecewise": piecewise.race,
    "primitives": primitives.run,
    "exact": exact.run,
    "exact-sparse": exact.run_small,
    "intersect": intersect.run,
    "sections": sections.run,
    "solids": solids.against_opencascade,
    "solid-growth": solids.growth,
    "evaluate": evaluate.run,
    "mesh": mesh.run,
    "kernel": kernel.run,
    "exact-kernel": exact_kernel.run,
    "backends": backends.run,
    "accuracy": accuracy.run,
    "threads": scale.threads,
    "large": scale.large,
    "piecewise-large": piecewise.growth,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="make bench", description=__doc__)
    parser.add_argument("--peers", type=Path, required=True, help="folder of the compiled peers")
    parser.add_argument("--data", type=Path, help="folder with outlines/, clouds/ or patches/")
    parser.add_argument("--only", default=",".join(JOBS), help="some of %(default)s")
    parser.add_argument("--markdown", action="store_true", help="print the tables as Markdown")
    arguments = parser.parse_args()
    arguments.only = arguments.only.replace(",", " ").split()
    if unknown := [name for name in arguments.only if name not in JOBS]:
        parser.error(f"no job is called {unknown[0]}; choose from {', '.join(JOBS)}")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    try:
        inputs = Inputs(arguments.peers, arguments.data)
    except Failure as failure:
        sys.exit(str(failure))
    rows: list[report.Row] = []
    failures = []
    for name in arguments.only:
        start = time.perf_counter()
        try:
            for row in JOBS[name](inputs):
                rows.append(row)
        except Failure as failure:
            failures.append(f"FAILED {name}: {failure}")
        print(f"{name} took {time.perf_counter() - start:.0f} s", file=sys.stderr)
    print("", report.render(rows, arguments.markdown), *failures, sep="\n")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
