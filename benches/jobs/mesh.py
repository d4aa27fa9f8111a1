"""A mesh of a fitted surface of degree 12, against marching cubes at no smaller error."""

from collections.abc import Iterator
from ctypes import byref, c_size_t
from functools import partial
from statistics import median

import numpy as np
from numpy.polynomial.polynomial import polyvander
from skimage.measure import marching_cubes

from .. import library
from ..geometry import diagonal, exponents, norms
from ..inputs import Inputs, spread
from ..library import Array, Handle
from ..measure import best_time, require
from ..report import Comparison

DEGREE = 12
# Fractions of the diagonal: the default, and a fine one.
TOLERANCES = (1e-3, 1e-4)
# The error is sampled at the corners, middles of the sides and centre of each triangle.
TESTS = np.vstack([np.eye(3), (1 - np.eye(3)) / 2, np.full(3, 1 / 3)])
# The peer's cells shrink by at least this factor until it is accurate enough, or has this many.
SHRINK = 0.95
MOST_CELLS = 30e6

Mesh = tuple[Array, Array]


def our_mesh(coefficients: Array, tolerance: float) -> Mesh:
    """From a new model, which has yet to find its bounds and prove its topology."""
    model = library.polynomial(exponents(3, DEGREE), coefficients)
    mesh = Handle("mesh", "implicit_mesh", model, None, tolerance, None)
    counts = c_size_t(), c_size_t()
    library.call("mesh_size", mesh, *map(byref, counts))
    vertices, triangles = np.empty((counts[0].value, 3)), np.empty((counts[1].value, 3), np.intp)
    library.call(
        "mesh_triangles", mesh, vertices, vertices.size, None, 0, triangles, triangles.size
    )
    return vertices, triangles


def their_mesh(cube: Array, lower: Array, upper: Array, cell: float) -> Mesh:
    """It is given the bounds. Three matrix products fill its grid."""
    start = lower - 1.5 * cell
    x, y, z = (
        polyvander(np.arange(first, last + 2 * cell, cell), DEGREE)
        for first, last in zip(start, upper, strict=True)
    )
    slices = (y @ cube @ z.T).reshape(DEGREE + 1, -1)
    values = (x @ slices).astype(np.float32).reshape(len(x), len(y), len(z))
    vertices, triangles, _, _ = marching_cubes(values, 0.0)
    return start + cell * vertices.astype(float), triangles


def error(model: Handle, mesh: Mesh) -> float:
    """The greatest first-order distance from the mesh to the surface."""
    vertices, triangles = mesh
    largest = 0.0
    for weights in TESTS:
        points = np.ascontiguousarray(weights @ vertices[triangles])
        values, gradients = np.empty(len(points)), np.empty(points.shape)
        outputs = (values, values.size, gradients, gradients.size, None, 0)
        library.call("implicit_derivatives", model, points, len(points), None, *outputs)
        largest = max(largest, float((np.abs(values) / norms(gradients)).max()))
    return largest


def race(coefficients: Array, share: float) -> tuple[float, float, float, bool]:
    """Both times, the peer's triangles over ours, and whether it stopped short of our error."""
    model = library.polynomial(exponents(3, DEGREE), coefficients)
    size = diagonal(our_mesh(coefficients, 0.0)[0])
    ours, mesh = best_time(partial(our_mesh, coefficients, share * size), 3)
    our_error = error(model, mesh)
    require(our_error <= share * size, "our mesh misses its tolerance")

    cube = np.zeros((DEGREE + 1,) * 3)
    cube[tuple(exponents(3, DEGREE).T)] = coefficients
    lower, upper = mesh[0].min(axis=0), mesh[0].max(axis=0)
    cell = size * np.sqrt(share)
    while (excess := error(model, their_mesh(cube, lower, upper, cell)) / our_error) > 1:
        # The error falls with the square of the cell. Half of that step never overshoots by much.
        finer = cell * np.clip(excess**-0.25, 0.7, SHRINK)
        if np.prod((upper - lower) / finer) > MOST_CELLS:
            break
        cell = finer
    theirs, other = best_time(partial(their_mesh, cube, lower, upper, cell), 3)
    return ours, theirs, len(other[1]) / len(mesh[1]), excess > 1


def run(inputs: Inputs) -> Iterator[Comparison]:
    count = len(exponents(3, DEGREE))
    surfaces = []
    for points, normals in spread(inputs.clouds, 3):
        surfaces.append(library.coefficients(library.fit(points, normals, "star", DEGREE), count))
    for share in TOLERANCES:
        races = [race(surface, share) for surface in surfaces]
        ours, theirs, more = (median(figures[k] for figures in races) for k in range(3))
        stopped = any(figures[3] for figures in races)
        job = f"mesh of degree {DEGREE}, within {share:g} of its diagonal"
        note = f"{len(surfaces)} surfaces; it makes {more:.1f} times the triangles"
        yield Comparison(job, ours, "scikit-image marching cubes", theirs, 1, note, stopped)
