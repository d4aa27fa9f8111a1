"""One convex fit in cvxpy with Clarabel: values near zero, gradients near the normals."""

import warnings
from dataclasses import dataclass
from functools import cache
from typing import Any

import cvxpy as cp
import numpy as np
import scipy.sparse

from ..geometry import exponents, monomials, norms, unit
from ..library import Array
from ..measure import require

GRADIENT_WEIGHT = 0.03
# The bounded family's ellipsoid is this much larger than the data needs.
ENCLOSURE = 1.15
# How far below zero a star's value must be at its focus.
FOCUS_MARGIN = 1e-4
LINEAR_SOLVERS = ("qdldl", "faer")


@dataclass
class Solution:
    """Coefficients in the coordinates `matrix · (point - origin)`, and Clarabel's own seconds."""

    coefficients: Array
    origin: Array
    matrix: Array
    solve_time: float


def positions(powers: Array, degree: int) -> Array:
    """Where each row of powers comes among the monomials up to `degree`."""
    every = exponents(powers.shape[1], degree)
    table = np.zeros((degree + 1,) * powers.shape[1], int)
    table[tuple(every.T)] = np.arange(len(every))
    return np.asarray(table[tuple(powers.T)])


@cache
def derivative(dimension: int, degree: int, axis: int) -> Any:
    """The sparse map from a polynomial's coefficients to those of its derivative."""
    every = exponents(dimension, degree)
    columns = np.flatnonzero(every[:, axis])
    rows = positions(every[columns] - np.eye(dimension, dtype=int)[axis], degree)
    return scipy.sparse.csr_array((every[columns, axis], (rows, columns)), (len(every),) * 2)


@cache
def square(dimension: int, degree: int, lowest: int, highest: int, axis: int | None = None) -> Any:
    """The sparse map from G to the coefficients of mᵀGm, times the square of `axis` if given."""
    basis = exponents(dimension, highest, lowest)
    powers = (basis[:, None] + basis).reshape(-1, dimension)
    if axis is not None:
        powers[:, axis] += 2
    entries = (np.ones(len(powers)), (positions(powers, degree), np.arange(len(powers))))
    return scipy.sparse.csr_array(entries, (len(exponents(dimension, degree)), len(powers)))


def gram(dimension: int, lowest: int, highest: int) -> Any:
    order = len(exponents(dimension, highest, lowest))
    return cp.vec(cp.Variable((order, order), PSD=True), order="F")


def star(f: Any, dimension: int, degree: int) -> list[Any]:
    half, degrees = degree // 2, exponents(dimension, degree).sum(axis=1)
    sigma = square(dimension, degree, 1, half)[1:] @ gram(dimension, 1, half)
    return [cp.multiply(degrees[1:], f[1:]) == sigma, f[0] <= -FOCUS_MARGIN]


def bounded(f: Any, dimension: int, degree: int) -> list[Any]:
    half = degree // 2
    outside = -square(dimension, degree, 0, half - 1)
    for axis in range(dimension):
        outside = outside + square(dimension, degree, 0, half - 1, axis)
    sigma = square(dimension, degree, 0, half) @ gram(dimension, 0, half)
    return [f == sigma + outside @ gram(dimension, 0, half - 1)]


def outline_normals(points: Array) -> Array:
    chords = np.roll(points, -1, axis=0) - np.roll(points, 1, axis=0)
    normals = chords[:, ::-1] * [1, -1]
    return np.asarray(normals * np.sign(np.vdot(normals, points)))


def linear_cost(points: Array, normals: Array, degree: int) -> tuple[Array, Array]:
    """P and q of the cost fᵀPf - 2qᵀf, from one pass over the points."""
    dimension, rows = points.shape[1], monomials(points, degree)
    moments, pulls = rows @ rows.T, rows @ normals
    quadratic, linear = moments.copy(), np.zeros(len(rows))
    for axis in range(dimension):
        slope = GRADIENT_WEIGHT * derivative(dimension, degree, axis).T
        quadratic += slope @ (slope @ moments).T
        linear += GRADIENT_WEIGHT * (slope @ pulls[:, axis])
    return quadratic, linear


def fit(points: Array, normals: Array | None, shape: str, degree: int, solver: str) -> Solution:
    """Whitens the points about their centroid, and solves for a "star" or "bounded" polynomial."""
    origin, dimension = points.mean(axis=0), points.shape[1]
    variances, axes = np.linalg.eigh(np.cov(points.T))
    matrix = axes / np.sqrt(variances)
    matrix /= norms((points - origin) @ matrix).max() * (ENCLOSURE if shape == "bounded" else 1)
    local = (points - origin) @ matrix
    normals = outline_normals(local) if normals is None else normals @ np.linalg.inv(matrix).T
    quadratic, linear = linear_cost(local, unit(normals), degree)
    f = cp.Variable(len(linear))
    cost = cp.quad_form(f, quadratic, assume_PSD=True) - 2 * linear @ f
    family = bounded if shape == "bounded" else star
    problem = cp.Problem(cp.Minimize(cost), family(f, dimension, degree))
    with warnings.catch_warnings():
        # An inaccurate solution still counts; the job measures how near the points it is.
        warnings.simplefilter("ignore", UserWarning)
        problem.solve(solver=cp.CLARABEL, direct_solve_method=solver, max_threads=1)
    require(f.value is not None, f"Clarabel ended with the status {problem.status}")
    return Solution(f.value, origin, matrix.T.copy(), problem.solver_stats.solve_time)
