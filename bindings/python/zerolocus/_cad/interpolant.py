"""A spline that follows a rectangle of any surface, in that surface's own parameters.

Trimming curves only mean something in those parameters. So a surface that is no primitive and no
NURBS in them (a revolution, an extrusion, an offset) is interpolated at Chebyshev points.
"""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .._inputs import Floats
from .._parametric import Parametric

# The degrees that are tried. At the last, an eighth of a turn is within 2e-10 of its radius.
DEGREES = (1, 3, 5, 7)
# Halvings of one span, and the breaks after which none is halved. Only cusps and noise reach them.
MOST_HALVINGS = 10
MOST_BREAKS = 256
# The fewest and the most steps between the lines along which one parameter is tested.
TEST_LINES = (7, 24)

# The points at all pairs of values of u and v, in an array of shape (len(u), len(v), 3).
Sampler = Callable[[Floats, Floats], Floats]


def _shares(degree: int, indices: Floats) -> Floats:
    return 0.5 - 0.5 * np.cos(np.pi * indices / degree)


def _nodes(degree: int) -> Floats:
    return _shares(degree, np.arange(degree + 1.0))


def _bernstein(degree: int, t: Floats) -> Floats:
    columns = [math.comb(degree, k) * t**k * (1 - t) ** (degree - k) for k in range(degree + 1)]
    return np.stack(columns, axis=-1)


def _control_points(degree: int, values: Floats) -> Floats:
    """From the values at the nodes, along the first axis. Offsets round less than points."""
    inverse = np.linalg.inv(_bernstein(degree, _nodes(degree)))
    controls: Floats = values[0] + np.tensordot(inverse, values - values[0], axes=1)
    controls[-1] = values[-1]
    return controls


@dataclass
class _Basis:
    degree: int
    breaks: list[float]
    error: float = 0.0

    def nodes(self) -> Floats:
        shares = _nodes(self.degree)[:-1]
        spans = [a + shares * (b - a) for a, b in itertools.pairwise(self.breaks)]
        return np.concatenate([*spans, self.breaks[-1:]])

    def knots(self) -> Floats:
        return np.concatenate(
            [self.breaks[:1], np.repeat(self.breaks, self.degree), self.breaks[-1:]]
        )


def _span_error(curves: Callable[[Floats], Floats], degree: int, start: float, end: float) -> float:
    """The error between the nodes. A line is tested off its middle, where an inflection may be."""
    tests = _shares(degree, np.arange(degree, dtype=np.float64) + (0.3 if degree == 1 else 0.5))
    controls = _control_points(degree, curves(start + _nodes(degree) * (end - start)))
    found = np.tensordot(_bernstein(degree, tests), controls, axes=1)
    return float(np.linalg.norm(found - curves(start + tests * (end - start)), axis=-1).max())


def _choose_basis(
    curves: Callable[[Floats], Floats], smooth: list[float], allowed: float
) -> _Basis:
    """The least degree that needs no more breaks, or else the highest with halved spans."""
    for degree in DEGREES:
        basis = _Basis(degree, smooth[:1])
        halvings = MOST_HALVINGS if degree == DEGREES[-1] else 0
        pending = [(*span, halvings) for span in itertools.pairwise(smooth)][::-1]
        while pending and (halvings or basis.error <= allowed):
            start, end, left = pending.pop()
            error = _span_error(curves, degree, start, end)
            if error > allowed and left and len(basis.breaks) < MOST_BREAKS:
                middle = (start + end) / 2
                pending += [(middle, end, left - 1), (start, middle, left - 1)]
            else:
                basis.breaks.append(end)
                basis.error = max(basis.error, error)
        if basis.error <= allowed:
            break
    return basis


def _test_lines(breaks: list[float]) -> Floats:
    spans = len(breaks) - 1
    places = np.linspace(0, spans, int(np.clip(2 * spans, *TEST_LINES)) + 1)
    lines: Floats = np.interp(places, np.arange(spans + 1), breaks)
    return lines


def interpolate(
    sample: Sampler, smooth: list[list[float]], accuracy: float
) -> tuple[Parametric, float]:
    """The spline and its error. `smooth` has the ends and the knots along each parameter."""
    u_lines, v_lines = map(_test_lines, smooth)
    bases = [
        _choose_basis(lambda u: sample(u, v_lines), smooth[0], accuracy / 2),
        _choose_basis(lambda v: sample(u_lines, v).swapaxes(0, 1), smooth[1], accuracy / 2),
    ]
    net = sample(*(basis.nodes() for basis in bases))
    for basis, view in zip(bases, (net, net.swapaxes(0, 1)), strict=True):
        for first in range(0, len(view) - 1, basis.degree):
            span = slice(first, first + basis.degree + 1)
            view[span] = _control_points(basis.degree, view[span])
    degrees = [basis.degree for basis in bases]
    spline = Parametric.from_nurbs(net, degrees, [basis.knots() for basis in bases])
    return spline, bases[0].error + bases[1].error
