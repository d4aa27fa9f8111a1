"""The methods of `Parametric` that describe it and answer for points and rays."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ._choices import WhichHits
from ._control import Control, Progress, for_call
from ._hits import Hits, query_points, ray_arguments, read_hits
from ._inputs import Floats, reals
from ._library import Function, lib
from ._owner import Owner


class ParametricQueries(Owner):
    """Patches and spans are numbered from 0 through the model."""

    @cached_property
    def _size(self) -> list[int]:
        return list(lib.zl_parametric_size(self._handle))

    @property
    def dimension(self) -> int:
        """The number of coordinates of a point."""
        return self._size[0]

    @property
    def parameter_count(self) -> int:
        """1 for curves, and 2 for surfaces."""
        return self._size[1]

    @property
    def patch_count(self) -> int:
        """The number of patches."""
        return self._size[2]

    @property
    def span_count(self) -> int:
        """The number of spans."""
        return self._size[3]

    @property
    def is_rational(self) -> bool:
        """Whether every span is rational with rational coefficients, so has an exact equation."""
        return bool(self._size[4])

    def domain(self, patch: int = 0) -> Floats:
        """A row (least, greatest) for each parameter of a patch. They may be infinite."""
        ends = np.empty((self.parameter_count, 2))
        lib.zl_parametric_domain(self._handle, patch, ends)
        return ends

    def evaluate(
        self,
        parameters: ArrayLike,
        patch: int = 0,
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Floats:
        """The points (..., d) of a curve at t (...), or of a surface at pairs (..., 2)."""
        is_curve = self.parameter_count == 1
        array = reals(parameters, "parameters", (...,) if is_curve else (..., 2))
        shape = array.shape if is_curve else array.shape[:-1]
        count, points = math.prod(shape), np.empty((*shape, self.dimension))
        with Control(threads, progress) as control:
            lib.zl_parametric_evaluate(self._handle, patch, array, count, control, points)
        return points

    __call__ = evaluate

    def _hits(
        self, function: Function, threads: int, progress: Progress | None, *arguments: object
    ) -> Hits:
        with for_call(threads, progress) as control:
            return read_hits(function(self._handle, *arguments, control), self.parameter_count)

    def intersect_rays(
        self,
        origins: ArrayLike,
        directions: ArrayLike,
        *,
        t_min: float = 0.0,
        t_max: float = math.inf,
        which: WhichHits | str = "all",
        tolerance: float | None = None,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Hits:
        """Where `origin + t * direction` meets the shape, for t from `t_min` to `t_max`.

        `origins` and `directions` are n × d, or one of them is a single point. A hit on a seam or
        pole appears once. With a modelling `tolerance`, a ray that comes within that distance meets
        the shape, and one that stays within it overlaps it.
        """
        rays = ray_arguments(origins, directions, self.dimension, t_min, t_max, which)
        if tolerance is None:
            return self._hits(lib.zl_parametric_intersect_rays, threads, progress, *rays)
        function = lib.zl_parametric_intersect_rays_with_tolerance
        return self._hits(function, threads, progress, *rays, tolerance)

    def intersect_curve(
        self,
        curve: "ParametricQueries",
        *,
        tolerance: float | None = None,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Hits:
        """Where `curve` meets this shape. A hit's query and t are its patch and parameter.

        With a modelling `tolerance`, as for rays, an edge of a face is an overlap.
        """
        other = self._handle_of(curve, "curve")
        if tolerance is None:
            return self._hits(lib.zl_parametric_intersect_curve, threads, progress, other)
        function = lib.zl_parametric_intersect_curve_with_tolerance
        return self._hits(function, threads, progress, other, tolerance)

    def invert(
        self,
        points: ArrayLike,
        tolerance: float | None = None,
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Hits:
        """Every preimage of each point within `tolerance`, by default 1e-9 of the shape's size."""
        rows = query_points(points, "points", self.dimension)
        arguments = rows, len(rows), tolerance or 0
        return self._hits(lib.zl_parametric_invert, threads, progress, *arguments)

    def nearest(
        self, points: ArrayLike, *, threads: int = 1, progress: Progress | None = None
    ) -> Hits:
        """The shape's nearest point, ends and edges included: one hit for each point."""
        rows = query_points(points, "points", self.dimension)
        return self._hits(lib.zl_parametric_nearest, threads, progress, rows, len(rows))
