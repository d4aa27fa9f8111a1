"""A dense polynomial of degree 8 in 3D at many points, against NumPy and the core's peak."""

import subprocess
from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.polynomial.polynomial import polyval3d

from .. import library
from ..geometry import exponents
from ..inputs import Inputs
from ..library import Array
from ..measure import best_time, require
from ..report import Comparison

DEGREE = 8
COUNT = 100_000
# polyval3d makes 81 temporaries for each point, so it is faster on blocks that fit in cache.
BLOCKS = (250, 1000, 4000, COUNT)


def dense_coefficients() -> Array:
    return np.random.default_rng(0).normal(size=len(exponents(3, DEGREE)))


def cube_points(count: int) -> Array:
    return np.random.default_rng(1).uniform(-1, 1, (count, 3))


def numpy_values(cube: Array, columns: Array, block: int) -> Array:
    blocks = (columns[:, start : start + block] for start in range(0, COUNT, block))
    return np.concatenate([polyval3d(x, y, z, cube) for x, y, z in blocks])


def run(inputs: Inputs) -> Iterator[Comparison]:
    powers, coefficients, points = exponents(3, DEGREE), dense_coefficients(), cube_points(COUNT)
    model, values = library.polynomial(powers, coefficients), np.empty(COUNT)
    evaluate = partial(library.call, "implicit_evaluate", model, points, COUNT, values, COUNT)
    ours = best_time(evaluate, 100)[0] / COUNT
    peak = subprocess.run(inputs.peers / "fma_peak", check=True, capture_output=True, text=True)
    bits, rate = map(float, peak.stdout.split())

    cube = np.zeros((DEGREE + 1,) * 3)
    cube[tuple(powers.T)] = coefficients
    timings = {b: best_time(partial(numpy_values, cube, points.T.copy(), b), 3) for b in BLOCKS}
    block = min(BLOCKS, key=lambda b: timings[b][0])
    theirs, expected = timings[block]
    require(np.abs(values - expected).max() < 1e-12 * np.abs(expected).max(), "the values differ")

    job = f"value at a point, degree {DEGREE} in 3D"
    yield Comparison(job, ours, "NumPy polyval3d", theirs / COUNT, 50, f"in blocks of {block:,}")
    # Horner's rule takes one multiply-add for every coefficient but the first.
    steps = len(coefficients) - 1
    note = f"{steps} FMAs at {2 * rate / 1e9:.0f} GFLOP/s, {bits:.0f}-bit"
    yield Comparison(job, ours, "FMA peak", steps / rate, 0.5, note)
