"""From an ordered outline to a model, and to its expanded coefficients."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from statistics import median

import numpy as np

from .. import library
from ..geometry import exponents, monomials, norms, unit
from ..inputs import Inputs, generated_outline, spread
from ..library import Array, Handle
from ..measure import best_time, require
from ..peers.annihilation import annihilate, fourier_series, trace
from ..report import Comparison

# An equation's values on its curve, over the norms of the coefficients and the monomials.
RESIDUAL = 1e-9


def ready_model(points: Array, harmonics: int) -> Handle:
    """Includes a first query, so that no work can be put off until after the clock stops."""
    model = library.outline_model(library.outline(points, harmonics))
    library.sides(model, points[:1])
    return model


def expanded_model(points: Array, harmonics: int) -> Handle:
    model = library.outline_model(library.outline(points, harmonics))
    expansion(model, harmonics)
    return model


def expansion(model: Handle, harmonics: int) -> Array:
    """Padded with zeros, since vanishing top harmonics lower the degree."""
    return library.coefficients(model, len(exponents(2, 2 * harmonics)))


def vanishes(equation: Array, curve: Array, degree: int) -> bool:
    rows = monomials(curve, degree)
    return bool(np.abs(equation @ rows).max() < RESIDUAL * norms(equation) * norms(rows.T).max())


def check_same_equation() -> None:
    """Annihilation singles out the equation only at a few harmonics, so compare them there."""
    points, harmonics = generated_outline(0), 2
    model, (centre, scale, equation) = ready_model(points, harmonics), annihilate(points, harmonics)
    probes = centre + scale * np.random.default_rng(0).uniform(-1, 1, (100, 2))
    ours = expansion(model, harmonics) @ monomials(library.to_local(model, probes), 2 * harmonics)
    theirs = equation @ monomials((probes - centre) / scale, 2 * harmonics)
    require(abs(unit(ours) @ unit(theirs)) > 1 - 1e-12, "the two quartics are not proportional")


def compare(
    job: str,
    ours: Callable[[Array, int], Handle],
    outlines: Sequence[Array],
    harmonics: int,
    target: float,
) -> Comparison:
    our_times, their_times = [], []
    for points in outlines:
        seconds, model = best_time(partial(ours, points, harmonics), budget=0.3)
        our_times.append(seconds)
        seconds, (centre, scale, equation) = best_time(
            partial(annihilate, points, harmonics), budget=0.3
        )
        their_times.append(seconds)
        curve, degree = trace(fourier_series(points, harmonics)[1], 211), 2 * harmonics
        local = library.to_local(model, centre + curve)
        require(vanishes(expansion(model, harmonics), local, degree), "our equation is not zero")
        require(vanishes(equation, curve / scale, degree), "NumPy's equation is not zero")
    return Comparison(
        f"{job}, {harmonics} harmonics",
        median(our_times),
        "NumPy annihilation",
        median(their_times),
        target,
        f"{len(outlines)} outlines",
    )


def run(inputs: Inputs) -> Iterator[Comparison]:
    check_same_equation()
    yield compare("outline to model", ready_model, spread(inputs.outlines, 27), 10, 100)
    yield compare("expanded coefficients", expanded_model, spread(inputs.outlines, 27), 10, 1)
    yield compare("expanded coefficients", expanded_model, spread(inputs.outlines, 5), 20, 1)
