"""From an ordered outline to the sides of points, and to expanded coefficients."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from statistics import median

import flint
import numpy as np
from numpy.polynomial.polynomial import polyvander
from skimage.measure import points_in_poly

from .. import library
from ..geometry import exponents, monomials, norms, unit
from ..inputs import Inputs, generated_outline, spread
from ..library import Array, Handle
from ..measure import best_time, require
from ..peers.annihilation import annihilate, fourier_series, trace
from ..report import Comparison

# An equation's values on its curve, over the norms of the coefficients and the monomials.
RESIDUAL = 1e-9
PROBES = 10_000
# The peer's polygon, and the one that judges all the answers.
PEER_VERTICES = 128
JUDGE_VERTICES = 8192


def our_model(points: Array, harmonics: int) -> Handle:
    return library.outline_model(library.outline(points, harmonics))


def expansion(model: Handle, harmonics: int) -> Array:
    """Padded with zeros, since vanishing top harmonics lower the degree."""
    return library.coefficients(model, (harmonics + 1) * (2 * harmonics + 1))


def our_insides(points: Array, harmonics: int, probes: Array) -> Array:
    return np.asarray(library.sides(our_model(points, harmonics), probes) < 0)


def polygon_insides(points: Array, harmonics: int, probes: Array, vertices: int) -> Array:
    centre, series = fourier_series(points, harmonics)
    return np.asarray(points_in_poly(probes, centre + trace(series, vertices)))


def annihilated_insides(points: Array, harmonics: int, probes: Array) -> Array:
    centre, scale, equation = annihilate(points, harmonics)
    degree = 2 * harmonics
    square = np.zeros((degree + 1, degree + 1))
    square[tuple(exponents(2, degree).T)] = equation
    x, y = (polyvander(column, degree) for column in ((probes - centre) / scale).T)
    negative = np.einsum("ij,ij->i", x @ square, y) < 0
    # The kernel's sign is arbitrary, and the first probe is outside.
    return np.asarray(negative != negative[0])


def sides(outlines: Sequence[Array], harmonics: int) -> Iterator[Comparison]:
    """Each side starts from the outline's points."""
    methods: dict[str, Callable[[Array, int, Array], Array]] = {
        "zerolocus": our_insides,
        f"scikit-image, {PEER_VERTICES}-gon": partial(polygon_insides, vertices=PEER_VERTICES),
        "NumPy annihilation": annihilated_insides,
    }
    times: dict[str, list[float]] = {name: [] for name in methods}
    wrong = dict.fromkeys(methods, 0)
    for points in outlines:
        lower, size = points.min(axis=0), np.ptp(points, axis=0)
        probes = lower + size * np.random.default_rng(0).uniform(-0.1, 1.1, (PROBES, 2))
        probes[0] = lower - 0.1 * size
        truth = polygon_insides(points, harmonics, probes, JUDGE_VERTICES)
        for name, method in methods.items():
            seconds, found = best_time(partial(method, points, harmonics, probes), budget=0.2)
            times[name].append(seconds)
            wrong[name] += int((found != truth).sum())
    # The judge's own chords misplace about one point in a million.
    require(wrong["zerolocus"] <= 2, "our sides differ from those of a fine polygon")
    job = f"sides of {PROBES:,} points from an outline, {harmonics} harmonics"
    ours = median(times.pop("zerolocus"))
    for name, theirs in times.items():
        note = f"{len(outlines)} outlines; it has {wrong[name]:,} sides wrong"
        yield Comparison(job, ours, name, median(theirs), 1, note)


def vanishes(equation: Array, curve: Array, degree: int) -> bool:
    rows = monomials(curve, degree)
    return bool(np.abs(equation @ rows).max() < RESIDUAL * norms(equation) * norms(rows.T).max())


def check_same_equation() -> None:
    """Annihilation singles out the equation only at a few harmonics, so compare them there."""
    points, harmonics = generated_outline(0), 2
    model, (centre, scale, equation) = our_model(points, harmonics), annihilate(points, harmonics)
    probes = centre + scale * np.random.default_rng(0).uniform(-1, 1, (100, 2))
    ours = expansion(model, harmonics) @ monomials(library.to_local(model, probes), 2 * harmonics)
    theirs = equation @ monomials((probes - centre) / scale, 2 * harmonics)
    require(abs(unit(ours) @ unit(theirs)) > 1 - 1e-12, "the two quartics are not proportional")


def against_numpy(outlines: Sequence[Array], harmonics: int, target: float) -> Comparison:
    """Each side starts from the outline's points."""

    def expand(points: Array) -> Array:
        return expansion(our_model(points, harmonics), harmonics)

    our_times, their_times = [], []
    for points in outlines:
        seconds, ours = best_time(partial(expand, points), budget=0.3)
        our_times.append(seconds)
        seconds, (centre, scale, theirs) = best_time(
            partial(annihilate, points, harmonics), budget=0.3
        )
        their_times.append(seconds)
        curve, degree = trace(fourier_series(points, harmonics)[1], 211), 2 * harmonics
        local = library.to_local(our_model(points, harmonics), centre + curve)
        require(vanishes(ours, local, degree), "our equation is not zero")
        require(vanishes(theirs, curve / scale, degree), "NumPy's equation is not zero")
    job, note = f"expanded coefficients, {harmonics} harmonics", f"{len(outlines)} outlines"
    return Comparison(
        job, median(our_times), "NumPy annihilation", median(their_times), target, note
    )


def half_angle_pair(rows: Array) -> list[flint.fmpz_mpoly]:
    """Multiples of x(t) - x and y(t) - y with whole coefficients, in u = tan(t/2)."""
    u, *point = flint.fmpz_mpoly_ctx.get(("u", "x", "y")).gens()
    scale = max(Fraction(entry).denominator for entry in rows.flat)
    pair = []
    for variable, columns in zip(point, (rows[:, :2], rows[:, 2:]), strict=True):
        total, cos, sin = -scale * variable, u**0, 0 * u
        for a, b in columns:
            cos, sin = cos * (1 - u**2) - 2 * u * sin, sin * (1 - u**2) + 2 * u * cos
            total *= 1 + u**2
            total += int(Fraction(a) * scale) * cos + int(Fraction(b) * scale) * sin
        pair.append(total)
    return pair


def against_flint(outlines: Sequence[Array], harmonics: int) -> Comparison:
    """We start from descriptors, and FLINT from its two polynomials, ready made."""

    def expand(curve: Handle) -> Array:
        return expansion(library.outline_model(curve), harmonics)

    our_times, their_times = [], []
    for points in outlines:
        curve = library.outline(points, harmonics)
        seconds, ours = best_time(partial(expand, curve), budget=0.3)
        our_times.append(seconds)
        rows = np.empty((harmonics, 4))
        library.call("outline_descriptors", curve, rows, rows.size, None, 0)
        origin, matrix = np.empty(2), np.empty((2, 2))
        library.call("implicit_frame", library.outline_model(curve), origin, 2, matrix, 4)
        x, y = half_angle_pair(rows * matrix[0, 0])
        seconds, resultant = best_time(partial(x.resultant, y, "u"), budget=0.3)
        their_times.append(seconds)
        whole = [int(resultant[0, i, j]) for i, j in exponents(2, 2 * harmonics).tolist()]
        theirs = np.array([entry / max(map(abs, whole)) for entry in whole])
        require(abs(unit(ours) @ unit(theirs)) > 1 - 1e-12, "FLINT's equation is not ours")
    job, note = f"expanded coefficients, {harmonics} harmonics", f"{len(outlines)} outlines"
    return Comparison(job, median(our_times), "FLINT resultant", median(their_times), 1, note)


def run(inputs: Inputs) -> Iterator[Comparison]:
    check_same_equation()
    yield from sides(spread(inputs.outlines, 9), 10)
    yield against_flint(spread(inputs.outlines, 27), 2)
    yield against_numpy(spread(inputs.outlines, 27), 10, 3)
    yield against_numpy(spread(inputs.outlines, 5), 20, 1)
