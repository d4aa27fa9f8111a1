"""Clocks, and the check that fails a job."""

import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

# Reading the CPU clock is a system call, so short calls are timed in groups this long.
SHORTEST_SAMPLE = 2e-3


class Failure(Exception):
    """A call failed, the input is unusable, or the two sides disagree."""


def require(condition: object, message: str) -> None:
    if not condition:
        raise Failure(message)


def best_time(work: Callable[[], T], samples: int = 5, budget: float = 1.0) -> tuple[float, T]:
    """The least CPU seconds for one call, and its result. Sampling stops after `budget` seconds."""
    best, deadline = float("inf"), time.process_time() + budget
    calls = 1
    for _ in range(samples):
        start = time.process_time()
        for _ in range(calls):
            result = work()
        end = time.process_time()
        best = min(best, (end - start) / calls)
        calls = 1 + int(SHORTEST_SAMPLE / max(best, 1e-6))
        if end > deadline:
            break
    return best, result


def wall_time(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
