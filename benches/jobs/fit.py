"""Certified fits against one convex solve, and the cost of a higher degree."""

from collections.abc import Iterator, Sequence
from ctypes import c_int32, create_string_buffer
from functools import partial
from typing import NamedTuple

import numpy as np

from .. import library
from ..geometry import diagonal, exponents
from ..inputs import Inputs, spread
from ..library import Array, Handle
from ..measure import best_time, require
from ..peers import conic
from ..report import Comparison

Case = tuple[Array, Array | None]

# The two sides minimize different costs, so they agree if our median error is at most this many
# times the peer's, and the peer's is at most this share of the data's diagonal.
ERROR_FACTOR = 1.5
PLAUSIBLE_ERROR = 0.1
# These have the values of the header's ZL_ constants.
SHAPES = {"star": c_int32(1), "bounded": c_int32(5)}
REFINEMENT_NONE = c_int32(1)
REPORT_WARNINGS = c_int32(2)


def error(model: Handle, points: Array) -> float:
    """The RMS distance from a sample of the points, over the diagonal of their box."""
    sample = np.array(spread(list(points), 200))
    return float(np.sqrt(np.mean(library.distances(model, sample) ** 2))) / diagonal(points)


def linear_fit(points: Array, normals: Array | None, shape: str, degree: int) -> Handle:
    """The minimum of the linear cost, proven and measured but not refined: the peer's job."""
    options = Handle("fit_options", "fit_options_new")
    library.call("fit_options_set_shape", options, SHAPES[shape])
    library.call("fit_options_set_degree", options, degree)
    library.call("fit_options_set_ordered", options, c_int32(points.shape[1] == 2))
    library.call("fit_options_set_refinement", options, REFINEMENT_NONE)
    return Handle("implicit", "fit", points, normals, *points.shape, options)


def fell_back(model: Handle, shape: str) -> bool:
    """Whether the fit is of another family or a lower degree than was asked for."""
    text = create_string_buffer(8192)
    library.call("implicit_report_text", model, REPORT_WARNINGS, text, len(text), None)
    return b"fell back" in text.value or library.proven_shape(model) != shape


class Figures(NamedTuple):
    """Seconds, and errors over the diagonal."""

    linear: float
    refined: float
    cvxpy: float
    clarabel: float
    linear_error: float
    refined_error: float
    peer_error: float


def measure(case: Case, shape: str, family: str, degree: int, solver: str) -> Figures | None:
    """None if the refined fit fell back."""
    points = case[0]
    refined, model = best_time(partial(library.fit, *case, shape, degree), 3, 0.1)
    if fell_back(model, shape):
        return None
    linear, start = best_time(partial(linear_fit, *case, family, degree), 3, 0.1)
    theirs, solution = best_time(partial(conic.fit, *case, family, degree, solver), 3, 0.1)
    peer_model = library.polynomial(
        exponents(points.shape[1], degree), solution.coefficients, solution.origin, solution.matrix
    )
    errors = (error(each, points) for each in (start, model, peer_model))
    return Figures(linear, refined, theirs, solution.solve_time, *errors)


def compare(cases: Sequence[Case], shape: str, degree: int) -> Iterator[Comparison]:
    """One convex solve against the solver alone, then the default fit against all of cvxpy."""
    family = "star" if shape == "star" else "bounded"
    solver = min(
        conic.LINEAR_SOLVERS,
        key=lambda name: best_time(partial(conic.fit, *cases[0], family, degree, name), 3, 0.5)[0],
    )
    attempts = [measure(case, shape, family, degree, solver) for case in cases]
    results = [figures for figures in attempts if figures]
    require(2 * len(results) > len(cases), f"most {shape} fits fell back")
    median = Figures(*map(float, np.median(results, axis=0)))
    worst = max(median.linear_error, median.refined_error)
    require(
        worst <= ERROR_FACTOR * median.peer_error <= ERROR_FACTOR * PLAUSIBLE_ERROR,
        f"error {worst:.2%} against {median.peer_error:.2%}",
    )
    size = np.median([len(points) for points, _ in cases])
    what = "outline" if cases[0][1] is None else f"{size:,.0f} points in 3D"
    yield Comparison(
        f"{family} fit, unrefined, {what}, degree {degree}",
        median.linear,
        "Clarabel alone",
        median.clarabel,
        1,
        f"error {median.linear_error:.2%} against {median.peer_error:.2%}",
    )
    yield Comparison(
        f"{shape} fit, refined, {what}, degree {degree}",
        median.refined,
        f"cvxpy, one {family} solve",
        median.cvxpy,
        1,
        f"{len(results)} inputs, and {len(cases) - len(results)} that fell back; "
        f"error {median.refined_error:.2%} against {median.peer_error:.2%}",
    )


def outlines(inputs: Inputs, most: int) -> list[Case]:
    return [(points, None) for points in spread(inputs.outlines, most)]


def star(inputs: Inputs) -> Iterator[Comparison]:
    yield from compare(outlines(inputs, 81), "star", 8)
    yield from compare(outlines(inputs, 15), "star", 12)
    yield from compare(spread(inputs.clouds, 7), "star", 8)


def connected(inputs: Inputs) -> Iterator[Comparison]:
    yield from compare(outlines(inputs, 81), "connected", 8)


def degrees(inputs: Inputs) -> Iterator[Comparison]:
    """A connected fit in space should take at most 4 times as long at degree 12 as at 8."""
    pairs = []
    for case in spread(inputs.clouds, 7):
        timed = [best_time(partial(library.fit, *case, "connected", d), 2) for d in (12, 8)]
        if not any(fell_back(model, "connected") for _, model in timed):
            pairs.append([seconds for seconds, _ in timed])
    require(pairs, "every connected fit fell back")
    high, low = map(float, np.median(pairs, axis=0))
    note = f"{len(pairs)} inputs; {high / low:.1f} times as long"
    yield Comparison("connected fit in 3D, degree 12", high, "itself, degree 8", low, 0.25, note)
