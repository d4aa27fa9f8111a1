"""What a second thread gains, and how a fit's time and memory grow with the points."""

import multiprocessing
import re
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np

from .. import library
from ..geometry import exponents
from ..inputs import Cloud, Inputs, generated_bicubic, generated_cloud, integer_net
from ..library import Array, Handle
from ..measure import best_time, require, wall_time
from ..report import LargeFit, SpeedUp
from . import evaluate, fit, intersect

T = TypeVar("T")

ROUNDS = 5
LARGE_COUNTS = (1_000_000, 10_000_000)
# Points generated at a time: few, so that temporaries do not add to the peak memory.
CHUNK = 10_000
# Seconds that one process of a pair waits for the other before it gives up.
PATIENCE = 120


def large_cloud(count: int) -> Cloud:
    points, normals = np.empty((count, 3)), np.empty((count, 3))
    for start in range(0, count, CHUNK):
        part = slice(start, start + CHUNK)
        points[part], normals[part] = generated_cloud(0, CHUNK, start)
    return points, normals


def pair_time(work: Callable[[], object]) -> float:
    """The least wall seconds in which two processes, started together, have both done the work."""
    context = multiprocessing.get_context("fork")
    barrier, times = context.Barrier(2, timeout=PATIENCE), context.Array("d", 2 * ROUNDS)

    def repeat(index: int) -> None:
        for round_ in range(ROUNDS):
            barrier.wait()
            times[2 * round_ + index] = wall_time(work)

    processes = [context.Process(target=repeat, args=(index,)) for index in range(2)]
    for process in processes:
        process.start()
    for process in processes:
        process.join()
    require(all(process.exitcode == 0 for process in processes), "a process of the pair failed")
    return float(np.reshape(times[:], (ROUNDS, 2)).max(axis=1).min())


def speed_up(job: str, work: Callable[[int], T], to_bytes: Callable[[T], bytes]) -> SpeedUp:
    """`work` takes the number of threads."""
    require(to_bytes(work(1)) == to_bytes(work(2)), f"{job}: two threads give another result")
    rounds = [[wall_time(partial(work, count)) for count in (1, 2)] for _ in range(ROUNDS)]
    one, two = map(float, np.min(rounds, axis=0))
    return SpeedUp(job, one, two, pair_time(partial(work, 1)))


def batch_of_values(count: int) -> SpeedUp:
    model = library.polynomial(exponents(3, evaluate.DEGREE), evaluate.dense_coefficients())
    points = evaluate.cube_points(count)
    # Separate outputs, so that what two threads leave unwritten cannot pass for a result.
    outputs = {threads: np.zeros(4 * count) for threads in (1, 2)}

    def work(threads: int) -> Array:
        output, control = outputs[threads], library.control(threads)
        arrays = (output[:count], count, output[count:], 3 * count, None, 0)
        library.call("implicit_derivatives", model, points, count, control, *arrays)
        return output

    return speed_up(f"values and gradients, {count:,} points", work, lambda a: a.tobytes())


def batch_of_rays(count: int) -> SpeedUp:
    def to_bytes(hits: Handle) -> bytes:
        return b"".join(column.tobytes() for column in library.read_hits(hits))

    net = generated_bicubic(0)
    rays = intersect.plant_rays(net, "random", count, 0)
    work = partial(library.intersect, library.patch(net), *rays)
    return speed_up(f"all hits, {count:,} rays", work, to_bytes)


def threads(_: Inputs) -> Iterator[SpeedUp]:
    yield batch_of_values(4_000_000)
    yield batch_of_rays(50_000)
    count = LARGE_COUNTS[0]
    large_fit = partial(library.fit, *large_cloud(count), "star", 8)
    yield speed_up(f"star fit, {count:,} points", large_fit, library.model_bytes)
    for name, degree in (("bicubic", 3), ("biquartic", 4)):
        primes = partial(library.implicitize, library.patch(integer_net(degree)))
        yield speed_up(f"exact, random {name}", primes, library.model_bytes)


def resident_bytes(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def fit_alone(count: int) -> tuple[float, int]:
    """CPU seconds, and the most resident bytes beyond the input. It needs a fresh process."""
    points, normals = large_cloud(count)
    before = resident_bytes("VmRSS")
    seconds, model = best_time(partial(library.fit, points, normals, "star", 8), 3, 3.0)
    extra = resident_bytes("VmHWM") - before
    require(library.proven_shape(model) == "star", "the large fit is not a proven star")
    require(fit.error(model, points[:CHUNK]) < 0.01, "the large fit is far from its points")
    return seconds, extra


def large(_: Inputs) -> Iterator[LargeFit]:
    baseline = 0.0
    for count in LARGE_COUNTS:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            seconds, extra = fresh.submit(fit_alone, count).result()
        baseline = baseline or seconds / count
        yield LargeFit(count, seconds, extra, baseline)
