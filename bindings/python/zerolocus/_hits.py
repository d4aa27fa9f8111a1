"""The answers to rays, intersections and inversions."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._choices import HitKind, OverlapEnd, WhichHits, encode
from ._control import Progress, for_call
from ._errors import InvalidArgumentError
from ._inputs import Floats, Indices, reals
from ._library import Handle, lib


@dataclass(frozen=True, eq=False)
class Places:
    """Places on a shape, one to a row.

    `t` is the parameter along the ray or curve that was cast. `parameters` are those of the patch:
    (n,) on a curve, (n, 2) on a surface, and (n, 0) on an implicit model.
    """

    t: Floats
    patches: Indices
    parameters: Floats
    points: Floats

    def __len__(self) -> int:
        return len(self.t)


@dataclass(frozen=True, eq=False)
class Hits(Places):
    """Hits, one to a row, sorted by query and then along the ray or curve.

    `queries` has the index of each one's ray or point, `kinds` the string of its `HitKind`, and
    `distances` its distance from a query point. An overlap stretches from the hit to its row of
    `end`; other hits end where they start.
    """

    queries: Indices
    kinds: NDArray[np.str_]
    distances: Floats
    end: Places = field(repr=False)


_KINDS = np.array([kind.value for kind in HitKind])
_OVERLAP = encode(HitKind, HitKind.OVERLAP, "kind")
_START = encode(OverlapEnd, OverlapEnd.START, "end")
_END = encode(OverlapEnd, OverlapEnd.END, "end")


def read_hits(hits: Handle, parameter_count: int) -> Hits:
    """Copies a zl_hits on a shape with so many parameters."""
    count, dimension = lib.zl_hits_size(hits)

    def places(end: int) -> tuple[Floats, Indices, Floats, Floats]:
        t, patches = np.empty(count), np.empty(count, np.intp)
        pairs, points = np.empty((count, 2)), np.empty((count, dimension))
        if count:
            lib.zl_hits_points(hits, end, t, patches, pairs, points)
        parameters = pairs[:, 0] if parameter_count == 1 else pairs[:, :parameter_count]
        return t, patches, np.ascontiguousarray(parameters), points

    queries, codes, distances = np.empty(count, np.intp), np.empty(count, np.int32), np.empty(count)
    if count:
        lib.zl_hits_summary(hits, queries, codes, distances)
    t, patches, parameters, points = places(_START)
    # For a few hits, a call costs more than four copies.
    if _OVERLAP in codes.tolist():
        ends = Places(*places(_END))
    else:
        ends = Places(t.copy(), patches.copy(), parameters.copy(), points.copy())
    return Hits(t, patches, parameters, points, queries, _KINDS.take(codes), distances, ends)


def intersect_bezier_pairs(
    curves: ArrayLike,
    others: ArrayLike,
    *,
    tolerance: float | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> Hits:
    """Where each polynomial Bézier curve meets the one of the same number in `others`.

    Both are n × (degree + 1) × d, or the control points of one curve. A hit's query is the number
    of its pair, its `parameters` are on the first curve and its `t` on the other. `tolerance` is
    the modelling tolerance of `Parametric.intersect_curve`.
    """
    patterns = ("n", "points", "d"), ("points", "d")
    first = reals(curves, "curves", *patterns)
    second = reals(others, "others", *patterns)
    first, second = (nets if nets.ndim == 3 else nets[None] for nets in (first, second))
    count, points, dimension = first.shape
    if second.shape[::2] != (count, dimension) or min(points, second.shape[1]) < 2:
        raise InvalidArgumentError(
            f"curves has the shape {first.shape} and others {second.shape}; they must have as many "
            "curves, in one dimension, with two points or more"
        )
    arguments = first, points - 1, second, second.shape[1] - 1, count, dimension, tolerance or 0.0
    with for_call(threads, progress) as control:
        return read_hits(lib.zl_intersect_bezier_pairs(*arguments, control), 1)


def query_points(points: ArrayLike, name: str, dimension: int) -> Floats:
    """One point or several, as rows."""
    return reals(points, name, (dimension,), ("n", dimension)).reshape(-1, dimension)


def ray_arguments(
    origins: ArrayLike,
    directions: ArrayLike,
    dimension: int,
    t_min: float,
    t_max: float,
    which: str,
) -> tuple[Floats, Floats, int, float, float, int]:
    """What C takes to cast rays. One origin, or one direction, serves them all."""
    starts = query_points(origins, "origins", dimension)
    steps = query_points(directions, "directions", dimension)
    if len(starts) == 1:
        starts = starts.repeat(len(steps), axis=0)
    elif len(steps) == 1:
        steps = steps.repeat(len(starts), axis=0)
    elif len(starts) != len(steps):
        raise InvalidArgumentError(
            f"there are {len(starts)} origins and {len(steps)} directions; pass as many, or one"
        )
    return starts, steps, len(starts), t_min, t_max, encode(WhichHits, which, "which")
