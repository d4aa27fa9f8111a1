"""Certified fits, with refinement and proof, against one convex solve."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from .. import library
from ..geometry import diagonal, exponents
from ..inputs import Inputs, spread
from ..library import Array, Handle
from ..measure import best_time, require
from ..peers import conic
from ..report import Comparison, duration

Case = tuple[Array, Array | None]

# The two sides minimize different costs, so they agree if our median error is at most this many
# times the peer's, and the peer's is at most this share of the data's diagonal.
ERROR_FACTOR = 1.5
PLAUSIBLE_ERROR = 0.1


def error(model: Handle, points: Array) -> float:
    """The RMS distance from a sample of the points, over the diagonal of their box."""
    sample = np.array(spread(list(points), 200))
    return float(np.sqrt(np.mean(library.distances(model, sample) ** 2))) / diagonal(points)


def measure(case: Case, shape: str, family: str, degree: int, solver: str) -> list[float]:
    """Our seconds, the peer's, Clarabel's alone, our error and the peer's."""
    points = case[0]
    ours, model = best_time(partial(library.fit, *case, shape, degree), 3, 0.3)
    theirs, solution = best_time(partial(conic.fit, *case, family, degree, solver), 3, 0.3)
    # A star is one piece too, and is what a connected fit may fall back to.
    require(library.proven_shape(model) in (shape, "star"), f"the fit is not proven {shape}")
    peer_model = library.polynomial(
        exponents(points.shape[1], degree), solution.coefficients, solution.origin, solution.matrix
    )
    return [ours, theirs, solution.solve_time, error(model, points), error(peer_model, points)]


def compare(cases: Sequence[Case], shape: str, degree: int, target: float) -> Comparison:
    family = "star" if shape == "star" else "bounded"
    solver = min(
        conic.LINEAR_SOLVERS,
        key=lambda name: best_time(partial(conic.fit, *cases[0], family, degree, name), 3, 0.5)[0],
    )
    results = [measure(case, shape, family, degree, solver) for case in cases]
    ours, theirs, solve, our_error, their_error = map(float, np.median(results, axis=0))
    errors = f"error {our_error:.2%} against {their_error:.2%}"
    require(our_error <= ERROR_FACTOR * their_error <= ERROR_FACTOR * PLAUSIBLE_ERROR, errors)
    size = np.median([len(points) for points, _ in cases])
    what = "outline" if cases[0][1] is None else f"{size:,.0f} points in 3D"
    return Comparison(
        f"{shape} fit, {what}, degree {degree}",
        ours,
        f"cvxpy, {family}",
        theirs,
        target,
        f"{len(cases)} inputs; Clarabel alone {duration(solve)}; {errors}",
    )


def outlines(inputs: Inputs, most: int) -> list[Case]:
    return [(points, None) for points in spread(inputs.outlines, most)]


def star(inputs: Inputs) -> Iterator[Comparison]:
    yield compare(outlines(inputs, 81), "star", 8, 5)
    yield compare(outlines(inputs, 15), "star", 12, 30)
    yield compare(spread(inputs.clouds, 7), "star", 8, 10)


def connected(inputs: Inputs) -> Iterator[Comparison]:
    yield compare(outlines(inputs, 81), "connected", 8, 1)
