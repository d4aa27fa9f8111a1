"""Monomials and Bézier patches in NumPy, for the peers and for checking answers."""

from functools import cache
from itertools import product
from math import comb

import numpy as np

from .library import Array


@cache
def exponents(dimension: int, degree: int, lowest: int = 0) -> Array:
    """The monomials of degrees `lowest` to `degree`, in the library's graded order."""
    descending = product(range(degree, -1, -1), repeat=dimension)
    return np.array(sorted((e for e in descending if lowest <= sum(e) <= degree), key=sum))


def monomials(points: Array, degree: int) -> Array:
    """A row for each monomial up to `degree`, and a column for each point."""
    powers = np.ones((degree + 1, *points.T.shape))
    for k in range(degree):
        np.multiply(powers[k], points.T, out=powers[k + 1])
    first, *others = exponents(points.shape[1], degree).T
    rows: Array = powers[first, 0]
    for axis, power in enumerate(others, 1):
        rows *= powers[power, axis]
    return rows


def norms(vectors: Array) -> Array:
    return np.asarray(np.linalg.norm(vectors, axis=-1))


def unit(vectors: Array) -> Array:
    """Zero vectors stay zero."""
    return np.asarray(vectors / np.maximum(norms(vectors), np.finfo(float).tiny)[..., None])


def diagonal(points: Array) -> float:
    return float(norms(np.ptp(points.reshape(-1, points.shape[-1]), axis=0)))


def bernstein(count: int, t: Array) -> Array:
    degree = count - 1
    return np.array([comb(degree, i) * t**i * (1 - t) ** (degree - i) for i in range(count)])


def surface(net: Array, uv: Array) -> Array:
    along_u, along_v = bernstein(net.shape[0], uv[:, 0]), bernstein(net.shape[1], uv[:, 1])
    return np.ascontiguousarray(np.einsum("in,jn,ijk->nk", along_u, along_v, net))


def surface_normals(net: Array, uv: Array) -> Array:
    return unit(np.cross(surface(np.diff(net, axis=0), uv), surface(np.diff(net, axis=1), uv)))
