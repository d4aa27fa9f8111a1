"""The jobs that use dense linear algebra, with the embedded back end against LAPACK.

`make bench-backends` builds the second library, and names it in ZEROLOCUS_EMBEDDED.
"""

import importlib.util
import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from statistics import median
from types import ModuleType
from unittest import mock

import numpy as np

from .. import library
from ..inputs import Inputs, generated_cloud, spread
from ..library import Array
from ..measure import best_time
from ..report import Comparison
from .kernel import SIZES

# The embedded back end may take half as long again.
TARGET = 0.67

Work = Callable[[ModuleType], object]


def load(path: str) -> ModuleType:
    """A second copy of `library`, which calls another shared object."""
    spec = importlib.util.find_spec(library.__name__)
    assert spec and spec.loader
    module = importlib.util.module_from_spec(spec)
    with mock.patch.dict(os.environ, ZEROLOCUS_LIBRARY=path):
        spec.loader.exec_module(module)
    return module


def kernel(rows: int, columns: int, nullity: int) -> Work:
    random, rank = np.random.default_rng(rows), columns - nullity
    matrix = random.normal(size=(rows, rank)) @ random.normal(size=(rank, columns))
    return lambda calls: calls.kernel(matrix)


def fit(points: Array, normals: Array | None, shape: str, degree: int) -> Work:
    return lambda calls: calls.fit(points, normals, shape, degree)


def jobs(inputs: Inputs) -> Iterator[tuple[str, Sequence[Work]]]:
    for rows, columns, nullity in SIZES:
        yield f"kernel, {rows:,}×{columns:,}", [kernel(rows, columns, nullity)]
    for shape, degree in ("star", 8), ("star", 12), ("connected", 8):
        fits = [fit(points, None, shape, degree) for points in spread(inputs.outlines, 5)]
        yield f"{shape} fit, outline, degree {degree}", fits
    yield "star fit in 3D, degree 8", [fit(*cloud, "star", 8) for cloud in spread(inputs.clouds, 3)]
    yield "star fit, 200,000 points", [fit(*generated_cloud(0, 200_000), "star", 8)]


def run(inputs: Inputs) -> Iterator[Comparison]:
    path = os.environ.get("ZEROLOCUS_EMBEDDED")
    if not path:
        return
    sides = load(path), library
    for job, works in jobs(inputs):
        times = [[best_time(partial(work, side), 20, 0.3)[0] for side in sides] for work in works]
        embedded, lapack = map(median, zip(*times, strict=True))
        yield Comparison(f"embedded {job}", embedded, "with LAPACK", lapack, TARGET)
