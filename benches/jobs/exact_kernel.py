"""The exact kernel of an integer matrix, against FLINT's `nullspace`.

Each side starts from the matrix in its own form, and ends with integers in its own form. FLINT
leaves a common factor in its vectors, which the library divides out.
"""

import random
from collections.abc import Iterator
from ctypes import c_int32
from functools import partial

import flint
import numpy as np
import zerolocus

from .. import library
from ..inputs import Inputs
from ..library import Array
from ..measure import best_time, require
from ..report import Comparison

BASIS_EXACT = c_int32(2)
# The order, the kernel's dimension, the bits of an entry, and the ratio aimed at.
CASES = (
    (50, 1, 7, 1.5),
    (200, 1, 7, 1.5),
    (500, 1, 7, 1.5),
    (100, 20, 7, 1.5),
    (50, 0, 7, 1),
    (500, 0, 7, 1),
    (30, 1, 1000, 1),
    (12, 1, 5000, 1),
    (6, 1, 30_000, 1),
)


def planted(order: int, nullity: int, bits: int) -> list[list[int]]:
    """Random rows, and `nullity` differences of them."""
    draw = random.Random(order)
    rank = order - nullity
    rows = [[draw.randint(-(2**bits), 2**bits) for _ in range(order)] for _ in range(rank)]
    for _ in range(nullity):
        rows.append([a - b for a, b in zip(*draw.sample(rows[:rank], 2), strict=True)])
    draw.shuffle(rows)
    return rows


def from_c(matrix: Array) -> library.Handle:
    arguments = (matrix, *matrix.shape, library.LAYOUT_ROW_MAJOR, 0, BASIS_EXACT, 0.0, None)
    return library.Handle("kernel", "kernel_from_matrix", *arguments)


def compare(order: int, nullity: int, bits: int, target: float) -> Iterator[Comparison]:
    job = f"exact kernel, order {order}, dimension {nullity}, {bits:,} bits"
    rows = planted(order, nullity, bits)
    peer = flint.fmpz_mat(rows)
    theirs, (_, expected) = best_time(peer.nullspace)
    matrix = np.array(rows, np.int64 if bits < 50 else object)
    ours, found = best_time(partial(zerolocus.exact_kernel, matrix))
    require(found.nullity == expected == nullity, f"{job}: the ranks differ")
    for vector in found.exact_basis or ():
        product = peer * flint.fmpz_mat(order, 1, list(vector))
        require(any(vector) and not any(product.entries()), f"{job}: a vector is wrong")
    yield Comparison(f"{job}, from Python", ours, "FLINT", theirs, target)
    if bits < 50:
        ours, _ = best_time(partial(from_c, matrix.astype(float)))
        yield Comparison(f"{job}, from C", ours, "FLINT", theirs, target)


def run(_: Inputs) -> Iterator[Comparison]:
    for case in CASES:
        yield from compare(*case)
