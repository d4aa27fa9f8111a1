"""The orthonormal kernel of a matrix, against the faster of two ways in SciPy."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import scipy.linalg

from .. import library
from ..inputs import Inputs
from ..library import Array
from ..measure import best_time, require
from ..report import Comparison

# Rows, columns and the kernel's dimension.
SIZES = ((18, 18, 1), (60, 55, 1), (240, 220, 10), (1400, 1330, 1), (100_000, 35, 1))
# null_space forms a square matrix of this order, which for a very tall one does not fit in memory.
MOST_DIRECT_ROWS = 5000


def null_space(matrix: Array) -> Array:
    return np.asarray(scipy.linalg.null_space(matrix, check_finite=False))


def qr_first(matrix: Array) -> Array:
    _, r = scipy.linalg.qr(matrix, mode="raw", check_finite=False)
    cutoff = len(matrix) * np.finfo(float).eps
    return np.asarray(scipy.linalg.null_space(r, cutoff, overwrite_a=True, check_finite=False))


def compare(rows: int, columns: int, nullity: int) -> Comparison:
    random, rank = np.random.default_rng(rows), columns - nullity
    matrix = random.normal(size=(rows, rank)) @ random.normal(size=(rank, columns))
    ours, basis = best_time(partial(library.kernel, matrix), 20, 1.5)
    ways = {"SciPy, QR first": qr_first}
    if rows <= MOST_DIRECT_ROWS:
        ways["SciPy null_space"] = null_space
    # Each side gets the matrix in the order it stores by default: LAPACK's is by columns.
    by_columns = np.asfortranarray(matrix)
    timings = {name: best_time(partial(way, by_columns), 20, 1.5) for name, way in ways.items()}
    peer = min(timings, key=lambda name: timings[name][0])
    theirs, expected = timings[peer]
    job = f"kernel, {rows:,}×{columns:,}"
    require(basis.shape == expected.shape == (columns, nullity), f"{job}: the ranks differ")
    gap = np.abs(basis @ basis.T - expected @ expected.T).max()
    require(gap < 1e-9, f"{job}: the kernels differ by {gap:.1e}")
    return Comparison(job, ours, peer, theirs, 1, f"dimension {nullity}")


def run(_: Inputs) -> Iterator[Comparison]:
    return (compare(*size) for size in SIZES)
