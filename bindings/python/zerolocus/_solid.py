"""Trimmed faces, and the solids that they bound."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._control import Control, Progress
from ._hits import Hits, ray_arguments, read_hits
from ._inputs import Bytes, Floats, Indices, Path, batch, c_bytes, optional_reals, reals
from ._library import Handle, lib
from ._owner import Owner, Recipe, recipe
from ._parametric import Parametric
from ._plot import save_plot
from ._primitive import Primitive
from ._sections import Section, make_section


@dataclass(frozen=True, eq=False)
class SolidDistances:
    """For each point a distance, negative inside, and the nearest point, its face and (u, v)."""

    distances: Floats
    feet: Floats
    faces: Indices
    parameters: Floats


@dataclass(frozen=True, eq=False)
class SolidMeasures:
    """An open shell has no `volume`, and the `centroid` of its area.

    `error` estimates the relative error of the integrals.
    """

    area: float
    volume: float | None
    centroid: Floats
    error: float


def _loop_handles(loops: tuple[Parametric, ...]) -> tuple[list[Handle], int]:
    return [Parametric._handle_of(loop, "each loop") for loop in loops], len(loops)


class Face(Owner):
    """A part of a surface S(u, v), bounded by loops in the plane of its parameters. Immutable.

    Each loop is a `Parametric` of plane curves, joined in any order, with the face on its left: the
    outer one runs anticlockwise, and holes clockwise. On a closed surface a loop runs along both
    sides of the seam. ∂S/∂u × ∂S/∂v points out of the solid, unless the face is `reversed`.

    Make one with a `from_` method.
    """

    # C cannot save a face, so each keeps what it was made from.
    _recipe: Recipe

    @classmethod
    def from_primitive(
        cls,
        primitive: Primitive,
        loops: Iterable[Parametric] = (),
        axes: ArrayLike | None = None,
        reversed: bool = False,
    ) -> Face:
        """A face on a plane, sphere, cylinder, cone or torus. A closed one needs no loop.

        The rows of `axes` are perpendicular unit vectors X, Y and Z, of which Z is the primitive's
        axis or normal. With E = cos u X + sin u Y, the offset from the primitive's origin is: on a
        plane u X + v Y; a cylinder r E + v Z; a cone v (sin α E + cos α Z); a sphere
        r (cos v E + sin v Z); a torus (R + r cos v) E + r sin v Z.
        """
        surface = Primitive._handle_of(primitive, "primitive")
        rows = optional_reals(axes, "axes", (3, 3))
        kept = tuple(loops)
        trimming = (*_loop_handles(kept), bool(reversed))
        face = cls._wrap(lib.zl_face_from_primitive(surface, rows, *trimming))
        own_rows = None if rows is None else rows.copy()
        face._recipe = recipe(cls.from_primitive, primitive, kept, own_rows, bool(reversed))
        return face

    @classmethod
    def from_parametric(
        cls, surface: Parametric, loops: Iterable[Parametric] = (), reversed: bool = False
    ) -> Face:
        """A face on one NURBS surface or Bézier tensor patch. With no loop it is all of that."""
        whole = Parametric._handle_of(surface, "surface")
        kept = tuple(loops)
        face = cls._wrap(lib.zl_face_from_parametric(whole, *_loop_handles(kept), bool(reversed)))
        face._recipe = recipe(cls.from_parametric, surface, kept, bool(reversed))
        return face

    def __reduce__(self) -> Recipe:
        return self._recipe

    def __repr__(self) -> str:
        return "<zerolocus.Face>"


class Solid(Owner):
    """Oriented faces that bound one or more bodies, or an open shell. Immutable.

    Make one with a `from_` method or `load`.
    """

    @classmethod
    def from_faces(
        cls,
        faces: Iterable[Face],
        tolerance: float = 0.0,
        *,
        max_tolerance: float = 0.0,
        open: bool = False,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Solid:
        """Checks and prepares faces. A message about a fault names the face.

        `tolerance` is the widest gap between faces. If `max_tolerance` is greater, it grows up to
        that as far as the gaps need. An `open` shell has no inside, and its edges need not meet.
        """
        handles = [Face._handle_of(face, "each face") for face in faces]
        fit = tolerance, max_tolerance, bool(open)
        with Control(threads, progress) as control:
            return cls._wrap(lib.zl_solid_from_faces(handles, len(handles), *fit, control))

    @classmethod
    def from_cad(
        cls,
        shape: object,
        tolerance: float | None = None,
        *,
        open: bool = False,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Solid:
        """Converts a shape or assembly of CadQuery or build123d, or a `TopoDS_Shape` of OCP.

        `tolerance` is by default the greatest that the shape states, and grows if gaps need it.
        With `open`, all faces make an open shell. What is left out earns a `UserWarning`.
        """
        from ._cad import convert

        return convert.to_solid(shape, tolerance, open, threads, progress)

    @classmethod
    def from_step(
        cls,
        path: Path,
        tolerance: float | None = None,
        *,
        open: bool = False,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Solid:
        """Reads a STEP file, in millimetres, as `from_cad` does a shape. Needs `zerolocus[cad]`."""
        from ._cad import convert, step

        return convert.to_solid(step.read(path), tolerance, open, threads, progress)

    @classmethod
    def load(cls, path: Path, *, threads: int = 1, progress: Progress | None = None) -> Solid:
        """Reads a solid file, as `save` and zerolocus-import write, and checks its faces again."""
        with Control(threads, progress) as control:
            return cls._wrap(lib.zl_solid_load(path, control))

    @classmethod
    def from_bytes(
        cls, content: Bytes, *, threads: int = 1, progress: Progress | None = None
    ) -> Solid:
        """Reads the bytes of such a file."""
        with Control(threads, progress) as control:
            return cls._wrap(lib.zl_solid_from_buffer(*c_bytes(content), control))

    def save(self, path: Path) -> None:
        """Writes a solid file. On failure, what was at `path` is still there."""
        lib.zl_solid_save(self._handle, path)

    def to_bytes(self) -> bytes:
        """The contents of that file."""
        return bytes(lib.zl_solid_to_buffer(self._handle))

    def __reduce__(self) -> Recipe:
        return recipe(self.from_bytes, self.to_bytes())

    def __repr__(self) -> str:
        return self._describe("face_count", "closed", "tolerance")

    @property
    def face_count(self) -> int:
        """The number of faces."""
        return int(lib.zl_solid_size(self._handle, None)[0])

    @property
    def implicit_face_count(self) -> int:
        """The number of faces on primitives, whether they were given or recognized as such."""
        return int(lib.zl_solid_size(self._handle, None)[1])

    @property
    def closed(self) -> bool:
        """Whether it has an inside, and is not an open shell."""
        return bool(lib.zl_solid_size(self._handle, None)[2])

    @property
    def tolerance(self) -> float:
        """The modelling tolerance in use, which may be more than was asked for."""
        return float(lib.zl_solid_size(self._handle, None)[3])

    @property
    def bounds(self) -> Floats:
        """The lower and the upper corner of a box that holds it."""
        corners = np.empty((2, 3))
        lib.zl_solid_size(self._handle, corners)
        return corners

    def moved(
        self,
        matrix: ArrayLike | None = None,
        shift: ArrayLike | None = None,
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Solid:
        """The image under `point ↦ matrix @ point + shift`, for a rotation or reflection."""
        motion = optional_reals(matrix, "matrix", (3, 3)), optional_reals(shift, "shift", (3,))
        with Control(threads, progress) as control:
            return self._wrap(lib.zl_solid_move(self._handle, *motion, control))

    def sides(
        self, points: ArrayLike, *, threads: int = 1, progress: Progress | None = None
    ) -> NDArray[np.int32]:
        """For points along the last axis: −1 inside, 1 outside, 0 within the tolerance."""
        array, count, shape = batch(points, 3)
        sides = np.empty(shape, np.int32)
        with Control(threads, progress) as control:
            lib.zl_solid_sides(self._handle, array, count, control, sides)
        return sides

    def distances(
        self, points: ArrayLike, *, threads: int = 1, progress: Progress | None = None
    ) -> SolidDistances:
        """The nearest point of any face to each point. Only a closed solid has negative ones."""
        array, count, shape = batch(points, 3)
        outputs = (
            np.empty(shape),
            np.empty((*shape, 3)),
            np.empty(shape, np.intp),
            np.empty((*shape, 2)),
        )
        with Control(threads, progress) as control:
            lib.zl_solid_distances(self._handle, array, count, control, *outputs)
        return SolidDistances(*outputs)

    def intersect_rays(
        self,
        origins: ArrayLike,
        directions: ArrayLike,
        *,
        t_min: float = 0.0,
        t_max: float = np.inf,
        which: str = "all",
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Hits:
        """Where `origin + t * direction` meets the faces: "all" hits, or the "first" of each ray.

        One origin, or one direction, serves all rays. A hit's patch is its face.
        """
        rays = ray_arguments(origins, directions, 3, t_min, t_max, which)
        with Control(threads, progress) as control:
            return read_hits(lib.zl_solid_intersect_rays(self._handle, *rays, control), 2)

    def section(
        self,
        point: ArrayLike,
        normal: ArrayLike,
        tolerance: float | None = None,
        *,
        chord_tolerance: float | None = None,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Section:
        """The loops in which a plane cuts it, round the material just behind the plane.

        Seen from where `normal` points, outer loops run anticlockwise and holes clockwise. A
        branch's `patches` are faces. The splines keep to `tolerance`, by default 1e-6 of the
        solid's size, and so do the polylines unless `chord_tolerance` is given.
        """
        plane = np.array([reals(point, "point", (3,)), reals(normal, "normal", (3,))])
        tolerances = tolerance or 0, chord_tolerance or 0
        return make_section(partial(_cut, self, plane, tolerances), threads, progress)

    def measures(self, *, threads: int = 1, progress: Progress | None = None) -> SolidMeasures:
        """The area, volume and centroid."""
        centroid = np.empty(3)
        with Control(threads, progress) as control:
            area, volume, error = lib.zl_solid_measures(self._handle, control, centroid)
        return SolidMeasures(area, volume if self.closed else None, centroid, error)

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
        """Saves an SVG picture with any data points. `view` is (azimuth, elevation) in degrees.

        `bounds`, a lower and an upper corner, show the inside if they cut the solid.
        """
        scene = points, bounds, view, title
        control = Control(threads, progress)
        save_plot(lib.zl_solid_plot, self._handle, 3, path, *scene, control)


def _cut(
    solid: Solid,
    plane: Floats,
    tolerances: tuple[float, float],
    threads: int = 1,
    progress: Progress | None = None,
) -> Handle:
    with Control(threads, progress) as control:
        section: Handle = lib.zl_solid_section(solid._handle, *plane, *tolerances, control)
    return section
