"""The answers to rays, intersections and inversions."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._choices import HitKind, OverlapEnd, WhichHits, encode
from ._control import Progress, for_call
from ._errors import InvalidArgumentError
from ._inputs import Floats, Indices, reals
from ._library import Handle, address, lib

__all__ = ["intersect_bezier_pairs"]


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
_START = encode(OverlapEnd, OverlapEnd.START, "end")
_END = encode(OverlapEnd, OverlapEnd.END, "end")


def read_hits(hits: Handle, parameter_count: int) -> Hits:
    """Copies a zl_hits on a shape with so many parameters.

    The arrays share three blocks, since for a few hits a pointer costs more than its data.
    """
    count, dimension = lib.zl_hits_size(hits)
    width = 3 + dimension
    # One entry more, since an empty array is slow to give its address.
    numbers = np.empty((2 * width + 1) * count + 1)
    indices = np.empty(3 * count + 1, np.intp)
    codes = np.empty(count + 1, np.int32)
    numbers_at, indices_at = address(numbers), address(indices)

    def places(end: int, block: int) -> tuple[Floats, Indices, Floats, Floats]:
        """Each block of `numbers` has t, then the pairs of parameters, then the points."""
        first = block * width * count
        t_at = numbers_at + 8 * first
        patches_at = indices_at + block * count * indices.itemsize
        pairs = t_at + 8 * count, 2 * count
        points = t_at + 24 * count, dimension * count
        lib.zl_hits_points.run(hits.pointer, end, t_at, count, patches_at, count, *pairs, *points)
        if parameter_count == 1:
            parameters = numbers[first + count : first + 3 * count : 2].copy()
        else:
            parameters = numbers[first + count : first + 3 * count].reshape(count, 2)
        return (
            numbers[first : first + count],
            indices[block * count : (block + 1) * count],
            parameters if parameter_count else np.empty((count, 0)),
            numbers[first + 3 * count : first + width * count].reshape(count, dimension),
        )

    queries_at = indices_at + 2 * count * indices.itemsize
    distances_at = numbers_at + 16 * width * count
    summary = queries_at, count, address(codes), count, distances_at, count
    lib.zl_hits_summary.run(hits.pointer, *summary)
    queries, distances = indices[2 * count : -1], numbers[2 * width * count : -1]
    kinds = _KINDS.take(codes[:-1])
    return Hits(*places(_START, 0), queries, kinds, distances, Places(*places(_END, 1)))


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
