"""The rows that jobs yield, and the tables made of them."""

import os
import platform
import re
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any, ClassVar, Protocol

from . import library

THREAD_TARGET = 1.7
MEMORY_TARGET = 100e6
# Time per point may grow by this factor and still count as linear: timings are that noisy.
LINEAR_SLACK = 1.2


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def duration(seconds: float) -> str:
    units = (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6))
    name, size = next((unit for unit in units if seconds >= unit[1]), ("ns", 1e-9))
    return f"{figure(seconds / size)} {name}"


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


@dataclass
class Comparison:
    """CPU seconds on each side. If the peer was `stopped`, its time is a lower bound."""

    HEADER: ClassVar = ("Job", "zerolocus", "Peer", "Its time", "Ratio", "Target", "Result", "Note")
    job: str
    ours: float
    peer: str
    theirs: float
    target: float
    note: str = ""
    stopped: bool = False

    def cells(self) -> tuple[str, ...]:
        ratio, over = self.theirs / self.ours, "over " if self.stopped else ""
        return (
            self.job,
            duration(self.ours),
            self.peer,
            over + duration(self.theirs),
            f"{over}{figure(ratio)}×",
            f"{self.target:,g}×",
            verdict(ratio >= self.target),
            self.note,
        )


@dataclass
class SpeedUp:
    """Wall seconds on one thread, on two, and for two processes that each do the whole job."""

    HEADER: ClassVar = (
        "Job",
        "1 thread",
        "2 threads",
        "Speed-up",
        "2 processes",
        "Target",
        "Result",
    )
    job: str
    one: float
    two: float
    pair: float

    def cells(self) -> tuple[str, ...]:
        return (
            self.job,
            duration(self.one),
            duration(self.two),
            f"{figure(self.one / self.two)}×",
            f"{figure(2 * self.one / self.pair)}×",
            f"{THREAD_TARGET}×",
            verdict(self.one / self.two >= THREAD_TARGET),
        )


@dataclass
class LargeFit:
    """A fit's CPU seconds and extra bytes. `baseline` is the smallest fit's seconds per point."""

    HEADER: ClassVar = ("Points", "Time", "Per point", "Extra memory", "Target", "Result")
    count: int
    seconds: float
    memory: int
    baseline: float

    def cells(self) -> tuple[str, ...]:
        linear = self.seconds / self.count <= LINEAR_SLACK * self.baseline
        return (
            f"{self.count:,}",
            duration(self.seconds),
            duration(self.seconds / self.count),
            f"{figure(self.memory / 1e6)} MB",
            f"linear, under {MEMORY_TARGET / 1e6:g} MB",
            verdict(linear and self.memory < MEMORY_TARGET),
        )


class Row(Protocol):
    """Rows with the same header make one table."""

    HEADER: ClassVar[Any]

    def cells(self) -> tuple[str, ...]: ...


def table(header: Sequence[str], rows: Sequence[Sequence[str]], markdown: bool) -> str:
    if markdown:
        lines = ["| " + " | ".join(row) + " |" for row in (header, *rows)]
        lines.insert(1, "|---" * len(header) + "|")
    else:
        widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in (header, *rows)]
    return "\n".join(lines) + "\n"


def machine() -> str:
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    packages = ("numpy", "scipy", "cvxpy", "clarabel", "python-flint")
    return (
        f"{name[1] if name else platform.machine()}, {len(os.sched_getaffinity(0))} CPUs; "
        f"zerolocus {library.version()}, {', '.join(f'{p} {version(p)}' for p in packages)}.\n"
    )


def render(rows: Sequence[Row], markdown: bool) -> str:
    groups: dict[tuple[str, ...], list[tuple[str, ...]]] = {}
    for row in rows:
        groups.setdefault(row.HEADER, []).append(row.cells())
    return "\n".join([machine(), *(table(*group, markdown) for group in groups.items())])
