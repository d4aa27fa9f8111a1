"""The methods of `Implicit` that answer for each point or ray."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._choices import WhichHits
from ._control import Control, Progress
from ._errors import InvalidArgumentError
from ._hits import Hits, ray_arguments, read_hits
from ._inputs import Floats, batch
from ._library import lib
from ._owner import Owner
from ._results import Curvatures, Derivatives, Distances

# So few points are evaluated at once, and need no control through which to stop them.
_FEW_POINTS = 64


class PointQueries(Owner):
    """Points have the shape (..., d). Indexing a result by `()` makes that of one a scalar."""

    @cached_property
    def _dimension(self) -> int:
        return int(lib.zl_implicit_dimension(self._handle))

    @property
    def dimension(self) -> int:
        """2 for a plane curve, and 3 for a surface or space curve."""
        return self._dimension

    def evaluate(
        self, points: ArrayLike, *, threads: int = 1, progress: Progress | None = None
    ) -> Floats:
        """The value at each point: negative inside, and positive outside."""
        array, count, shape = batch(points, self.dimension)
        values = np.empty(shape)
        if count <= _FEW_POINTS and threads == 1 and progress is None:
            lib.zl_implicit_evaluate(self._handle, array, count, values)
        else:
            with Control(threads, progress) as control:
                lib.zl_implicit_derivatives(self._handle, array, count, control, values, None, None)
        return values[()]

    __call__ = evaluate

    def derivatives(
        self,
        points: ArrayLike,
        order: int = 1,
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Derivatives:
        """The value and the gradient at each point, and at `order` 2 the Hessian."""
        if order not in (1, 2):
            raise InvalidArgumentError(f"order is {order!r}; use 1 or 2")
        array, count, shape = batch(points, self.dimension)
        values, gradients = np.empty(shape), np.empty(array.shape)
        hessians = np.empty((*array.shape, self.dimension)) if order == 2 else None
        with Control(threads, progress) as control:
            lib.zl_implicit_derivatives(
                self._handle, array, count, control, values, gradients, hessians
            )
        return Derivatives(values[()], gradients, hessians)

    def normals(
        self, points: ArrayLike, *, threads: int = 1, progress: Progress | None = None
    ) -> Floats:
        """The outward unit normal of the level set through each point; zero where it has none."""
        array, count, _ = batch(points, self.dimension)
        normals = np.empty(array.shape)
        with Control(threads, progress) as control:
            lib.zl_implicit_normals(self._handle, array, count, control, normals)
        return normals

    def sides(
        self, points: ArrayLike, *, threads: int = 1, progress: Progress | None = None
    ) -> NDArray[np.int32]:
        """-1 inside and 1 outside, both proven; 0 on the zero set or too near it to tell."""
        array, count, shape = batch(points, self.dimension)
        sides = np.empty(shape, np.int32)
        with Control(threads, progress) as control:
            lib.zl_implicit_sides(self._handle, array, count, control, sides)
        return sides[()]

    def distances(
        self, points: ArrayLike, *, threads: int = 1, progress: Progress | None = None
    ) -> Distances:
        """The globally nearest point of the zero set to each point, and its signed distance."""
        array, count, shape = batch(points, self.dimension)
        distances, feet, errors = np.empty(shape), np.empty(array.shape), np.empty(shape)
        with Control(threads, progress) as control:
            lib.zl_implicit_distances(self._handle, array, count, control, distances, feet, errors)
        return Distances(distances[()], feet, errors[()])

    def curvatures(
        self, points: ArrayLike, *, threads: int = 1, progress: Progress | None = None
    ) -> Curvatures:
        """The curvatures of the zero set where it is nearest to each point."""
        array, count, shape = batch(points, self.dimension)
        rows, directions = np.empty((*shape, 4)), np.empty((*shape, 2, self.dimension))
        flags = np.empty(shape, np.int32)
        with Control(threads, progress) as control:
            lib.zl_implicit_curvatures(self._handle, array, count, control, rows, directions, flags)
        mean, gaussian, greater, lesser = np.moveaxis(rows, -1, 0)
        return Curvatures(mean, gaussian, greater, lesser, directions, flags != 0)

    def intersect_rays(
        self,
        origins: ArrayLike,
        directions: ArrayLike,
        *,
        t_min: float = 0.0,
        t_max: float = math.inf,
        which: WhichHits | str = "all",
        tolerance: float = 0.0,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Hits:
        """Where `origin + t * direction` meets the zero set, for t from `t_min` to `t_max`.

        `origins` and `directions` are n × d, or one of them is a single point. With a `tolerance`,
        a ray that comes that near meets the zero set, and one that stays that near overlaps it.
        """
        rays = ray_arguments(origins, directions, self.dimension, t_min, t_max, which)
        with Control(threads, progress) as control:
            if tolerance == 0:
                return read_hits(lib.zl_implicit_intersect_rays(self._handle, *rays, control), 0)
            cast = lib.zl_implicit_intersect_rays_with_tolerance
            return read_hits(cast(self._handle, *rays, tolerance, control), 0)
