"""Surface against surface."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._choices import BranchKind
from ._control import Control, Progress
from ._drawing import Original
from ._implicit import Implicit
from ._inputs import Floats, Indices, Path, optional_reals
from ._library import Handle, lib
from ._owner import Owner


@dataclass(frozen=True, eq=False)
class SectionSpline:
    """Three cubic B-splines with the same clamped `knots`, as SciPy's `BSpline` takes them.

    `points` (n × 3) are the control points in space. `parameters` and `other_parameters` (n × 2)
    are those in the (u, v) of `patch` and of `other_patch`.
    """

    knots: Floats
    points: Floats
    patch: int
    parameters: Floats
    other_patch: int
    other_parameters: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Branch:
    """One curve or touching point, as a polyline with a row for each vertex, and as `splines`.

    A closed branch repeats its first vertex. Where it passes to another patch or over a seam, a
    point stands twice, with the parameters on each side, and a new spline starts. `at_junction`
    marks the vertices where branches cross.
    """

    kind: BranchKind
    closed: bool
    points: Floats
    patches: Indices
    parameters: Floats
    other_patches: Indices
    other_parameters: Floats
    at_junction: NDArray[np.bool_]
    splines: tuple[SectionSpline, ...]

    def __repr__(self) -> str:
        sizes = f"vertices={len(self.points)} splines={len(self.splines)}"
        return f"<zerolocus.Branch {self.kind.value} closed={self.closed} {sizes}>"


@dataclass(frozen=True, eq=False)
class SectionDoubt:
    """A place that is not proven: a patch of each shape, and the two corners of a box."""

    patch: int
    other_patch: int
    bounds: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Section:
    """The curves and points that two surfaces share.

    `junctions` (n × 3) are the points where branches cross. `doubts` are the places where it is not
    proven that nothing is missing: tangencies, overlaps and poles.
    """

    branches: tuple[Branch, ...]
    junctions: Floats
    doubts: tuple[SectionDoubt, ...]
    tolerance: float
    _original: Original

    @property
    def proven(self) -> bool:
        """Whether it is proven everywhere that no branch is missing."""
        return not self.doubts

    def plot(
        self,
        path: Path,
        *,
        bounds: ArrayLike | None = None,
        view: ArrayLike | None = None,
        title: str | None = None,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> None:
        """Saves an SVG picture of the surfaces and the curves. See `Implicit.plot`."""
        box = optional_reals(bounds, "bounds", (2, 3))
        eye = optional_reals(view, "view", (2,))
        with Control(threads, progress) as control:
            lib.zl_section_plot(self._original.handle, box, eye, title, control, path)

    def __repr__(self) -> str:
        return f"<zerolocus.Section branches={len(self.branches)} proven={self.proven}>"


class SurfaceQueries(Owner):
    """The methods of `Parametric` that intersect surfaces."""

    def intersect_surface(
        self,
        other: "SurfaceQueries | Implicit",
        tolerance: float | None = None,
        *,
        chord_tolerance: float | None = None,
        gap: float | None = None,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Section:
        """Every curve and point shared with a `Parametric` surface or an `Implicit` model.

        `tolerance` is the modelling tolerance, by default 1e-6 of the smaller shape's size. The
        splines keep to it, and so do the polylines unless `chord_tolerance` is given. Loops
        less deep than `gap` become touching points and tangent curves.
        """
        if not isinstance(other, SurfaceQueries | Implicit):
            given = type(other).__name__
            raise TypeError(f"other must be a zerolocus.Parametric or Implicit, not {given}")
        distances = tolerance or 0, chord_tolerance or 0, gap or 0
        return make_section(partial(_intersect, self, other, distances), threads, progress)

    def self_intersections(
        self,
        tolerance: float | None = None,
        *,
        chord_tolerance: float | None = None,
        gap: float | None = None,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Section:
        """Where the surface passes through or touches itself. See `intersect_surface`.

        Patches that only meet edge to edge do not count.
        """
        distances = tolerance or 0, chord_tolerance or 0, gap or 0
        return make_section(partial(_intersect, self, None, distances), threads, progress)


def _intersect(
    shape: Owner,
    other: Owner | None,
    distances: tuple[float, float, float],
    threads: int = 1,
    progress: Progress | None = None,
) -> Handle:
    if other is None:
        function = lib.zl_parametric_self_intersections
    elif isinstance(other, Implicit):
        function = lib.zl_parametric_intersect_implicit
    else:
        function = lib.zl_parametric_intersect_surface
    surfaces = [surface._handle for surface in (shape, other) if surface is not None]
    with Control(threads, progress) as control:
        section: Handle = function(*surfaces, *distances, control)
    return section


def make_section(make: Callable[..., Handle], threads: int, progress: Progress | None) -> Section:
    """Copies the zl_section of `make(threads, progress)`. An unpickled one plots by `make()`."""
    original = Original(make, make(threads, progress))
    section = original.handle
    tolerance, junction_count, doubt_count = lib.zl_section_report(section)
    junctions = np.empty((junction_count, 3))
    patches, boxes = np.empty((doubt_count, 2), np.intp), np.empty((doubt_count, 2, 3))
    lib.zl_section_places(section, junctions, patches, boxes)
    places = zip(patches.tolist(), boxes, strict=True)
    doubts = tuple(SectionDoubt(patch, other, box) for (patch, other), box in places)
    return Section(_read_branches(section), junctions, doubts, tolerance, original)


def _read_branches(section: Handle) -> tuple[Branch, ...]:
    count, total, spline_count, control_count = lib.zl_section_size(section)
    codes, closed = np.empty(count, np.int32), np.empty(count, np.int32)
    vertex_counts, spline_counts = np.empty(count, np.intp), np.empty(count, np.intp)
    lib.zl_section_branches(section, codes, closed, vertex_counts, spline_counts)
    points, parameters = np.empty((total, 3)), np.empty((total, 4))
    patches, marks = np.empty((total, 2), np.intp), np.empty(total, np.int32)
    lib.zl_section_vertices(section, points, patches, parameters, marks)
    splines = _read_splines(section, spline_count, control_count)
    runs = zip(codes, closed, _slices(vertex_counts), _slices(spline_counts), strict=True)
    return tuple(
        Branch(
            kind=list(BranchKind)[code],
            closed=bool(is_closed),
            points=points[rows],
            patches=patches[rows, 0],
            parameters=parameters[rows, :2],
            other_patches=patches[rows, 1],
            other_parameters=parameters[rows, 2:],
            at_junction=marks[rows] != 0,
            splines=splines[own],
        )
        for code, is_closed, rows, own in runs
    )


def _read_splines(section: Handle, count: int, total: int) -> tuple[SectionSpline, ...]:
    counts, patches = np.empty(count, np.intp), np.empty((count, 2), np.intp)
    knots = np.empty(total + 4 * count)
    points, parameters = np.empty((total, 3)), np.empty((total, 4))
    lib.zl_section_splines(section, counts, patches, knots, points, parameters)
    runs = zip(patches.tolist(), _slices(counts), _slices(counts + 4), strict=True)
    return tuple(
        SectionSpline(
            knots[own], points[rows], patch, parameters[rows, :2], other, parameters[rows, 2:]
        )
        for (patch, other), rows, own in runs
    )


def _slices(counts: Indices) -> list[slice]:
    """Consecutive runs of these lengths."""
    ends = np.cumsum(counts).tolist()
    return [slice(end - count, end) for end, count in zip(ends, counts.tolist(), strict=True)]
