"""The methods of `Implicit` that look at the whole zero set."""

from copy import copy
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ._choices import Verdict, decode
from ._control import Control, Progress
from ._drawing import Contours, Mesh, Original, read_contours, read_mesh
from ._inputs import Floats, Path, optional_reals
from ._library import Handle, lib
from ._plot import save_plot
from ._point_queries import PointQueries
from ._results import Measures, Piece, Topology


class ShapeQueries(PointQueries):
    """`bounds` is 2 × d: the lower and then the upper corner of a box."""

    def _box(self, bounds: ArrayLike | None) -> Floats | None:
        return optional_reals(bounds, "bounds", (2, self.dimension))

    def measures(
        self, *, bounds: ArrayLike | None = None, threads: int = 1, progress: Progress | None = None
    ) -> Measures:
        """The length, area, volume and centroid of a closed shape.

        With `bounds`, a lower and an upper corner, only the pieces in that box count.
        """
        centroid, extent = np.empty(self.dimension), np.empty((2, self.dimension))
        with Control(threads, progress) as control:
            length, area, volume, error, certified = lib.zl_implicit_measures(
                self._handle, self._box(bounds), control, centroid, extent
            )
        return Measures(length, area, volume, centroid, extent, error, bool(certified))

    def invariants(self, *, threads: int = 1, progress: Progress | None = None) -> Floats:
        """Lengths that describe the shape, and do not change when it is moved or turned."""
        with Control(threads, progress) as control:
            invariants: Floats = lib.zl_implicit_invariants(self._handle, control)
        return invariants

    def topology(
        self, *, bounds: ArrayLike | None = None, threads: int = 1, progress: Progress | None = None
    ) -> Topology:
        """The proven pieces of the zero set in the box `bounds`, by default one round the shape."""
        with Control(threads, progress) as control:
            topology = lib.zl_implicit_topology(self._handle, self._box(bounds), control)
        box = np.empty((2, self.dimension))
        verdict = decode(Verdict, lib.zl_topology_verdict(topology, box))
        pieces = None
        if verdict is Verdict.PROVEN:
            count = lib.zl_topology_piece_count(topology)
            pieces = tuple(self._piece(topology, index) for index in range(count))
        doubts = lib.zl_topology_doubts(topology).reshape(-1, self.dimension)
        return Topology(verdict, box, pieces, doubts)

    def _piece(self, topology: Handle, index: int) -> Piece:
        point = np.empty(self.dimension)
        boundaries, parent, genus = lib.zl_topology_piece(topology, index, point)
        return Piece(boundaries, None if parent == index else parent, genus, point)

    def contours(
        self,
        tolerance: float | None = None,
        *,
        bounds: ArrayLike | None = None,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Contours:
        """A curve as polylines within `tolerance` of it, by default 1e-4 of its diagonal.

        Without `bounds` they cover the curve or, if it is unbounded, the region of its input.
        """
        return read_contours(self._original("contours", tolerance, bounds, threads, progress))

    def mesh(
        self,
        tolerance: float | None = None,
        *,
        bounds: ArrayLike | None = None,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Mesh:
        """A surface as triangles within `tolerance` of it, by default 1e-3 of its diagonal.

        Without `bounds` they cover the surface or, if it is unbounded, the region of its input.
        """
        return read_mesh(self._original("mesh", tolerance, bounds, threads, progress))

    def _original(
        self,
        kind: str,
        tolerance: float | None,
        bounds: ArrayLike | None,
        threads: int,
        progress: Progress | None,
    ) -> Original:
        draw = partial(_draw, self, kind, copy(self._box(bounds)), tolerance or 0, threads)
        return Original(draw, draw(progress))

    def plot(
        self,
        path: Path,
        points: ArrayLike | None = None,
        *,
        bounds: ArrayLike | None = None,
        view: ArrayLike | None = None,
        title: str | None = None,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> None:
        """Saves an SVG picture with any data points. `view` is (azimuth, elevation) in degrees."""
        scene = points, bounds, view, title
        control = Control(threads, progress)
        save_plot(lib.zl_implicit_plot, self._handle, self.dimension, path, *scene, control)


def _draw(
    model: ShapeQueries,
    kind: str,
    box: Floats | None,
    tolerance: float,
    threads: int,
    progress: Progress | None = None,
) -> Handle:
    function = lib.zl_implicit_mesh if kind == "mesh" else lib.zl_implicit_contours
    with Control(threads, progress) as control:
        drawing: Handle = function(model._handle, box, tolerance, control)
    return drawing
