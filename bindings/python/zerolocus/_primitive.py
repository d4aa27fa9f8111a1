"""Planes, spheres, cylinders, cones and tori; lines, circles and ellipses."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ._choices import PrimitiveKind, TorusSheet, decode, encode
from ._control import Control, Progress
from ._implicit import Implicit
from ._inputs import Floats, Path, batch, optional_reals, real, reals
from ._library import lib
from ._owner import Owner, Recipe
from ._plot import save_plot

PARAMETER_NAMES = ("x", "y", "z", "ax", "ay", "az", "radius", "minor_radius", "angle")


@dataclass(frozen=True, eq=False)
class PrimitiveDistances:
    """For each point: its signed distance, its nearest point, and the outward normal there."""

    distances: Floats
    feet: Floats
    normals: Floats


class Primitive(Owner):
    """A plane, sphere, cylinder, cone or torus, or a line, circle or ellipse. Immutable.

    Make one from its parameters, or with `fit_primitive` or `recognize`.

    Args:
        kind: A `PrimitiveKind`, whose help says which parameters each has.
        origin: The centre, the apex, or a point of the plane, axis or line: 2 or 3 coordinates.
        axis: The normal, axis or direction, of any length.
        radius: For a torus that of the centre line; for an ellipse the major semi-axis.
        minor_radius: That of a torus's tube, or the minor semi-axis of an ellipse.
        angle: The half angle of a cone, in radians.
        sheet: Which part of a torus that crosses itself is meant, a `TorusSheet`.
    """

    def __init__(
        self,
        kind: PrimitiveKind | str,
        origin: ArrayLike,
        axis: ArrayLike | None = None,
        radius: float | None = None,
        minor_radius: float | None = None,
        angle: float | None = None,
        sheet: TorusSheet | str = "outer",
    ) -> None:
        point = reals(origin, "origin", (2,), (3,))
        dimension = len(point)
        numbers = np.full(9, np.nan)
        numbers[:dimension] = point
        if axis is not None:
            numbers[3 : 3 + dimension] = reals(axis, "axis", (dimension,))
        for index, size in enumerate((radius, minor_radius, angle), 6):
            if size is not None:
                numbers[index] = real(size, PARAMETER_NAMES[index])
        self._handle = lib.zl_primitive_new(
            encode(PrimitiveKind, kind, "kind"),
            dimension,
            numbers,
            encode(TorusSheet, sheet, "sheet"),
        )

    @classmethod
    def plane(cls, point: ArrayLike, normal: ArrayLike) -> Primitive:
        """The plane through a point. The normal points to the outside."""
        return cls("plane", point, normal)

    @classmethod
    def sphere(cls, centre: ArrayLike, radius: float) -> Primitive:
        """The sphere about a centre."""
        return cls("sphere", centre, radius=radius)

    @classmethod
    def cylinder(cls, point: ArrayLike, axis: ArrayLike, radius: float) -> Primitive:
        """The cylinder whose axis runs through a point."""
        return cls("cylinder", point, axis, radius)

    @classmethod
    def cone(cls, apex: ArrayLike, axis: ArrayLike, angle: float) -> Primitive:
        """The cone that opens from its apex along the axis, with this half angle in radians."""
        return cls("cone", apex, axis, angle=angle)

    @classmethod
    def torus(
        cls, centre: ArrayLike, axis: ArrayLike, radius: float, minor_radius: float
    ) -> Primitive:
        """The torus whose centre line has `radius` and whose tube has `minor_radius`."""
        return cls("torus", centre, axis, radius, minor_radius)

    def __reduce__(self) -> Recipe:
        sizes = self.radius, self.minor_radius, self.angle
        return Primitive, (str(self.kind), self.origin, self.axis, *sizes, str(self.sheet))

    def __repr__(self) -> str:
        pairs = zip(PARAMETER_NAMES, self.parameters, strict=True)
        fields = " ".join(f"{name}={value:.9g}" for name, value in pairs if not math.isnan(value))
        return f"<zerolocus.Primitive {self.kind} {fields}>"

    @property
    def kind(self) -> PrimitiveKind:
        """The kind, which equals its name."""
        return decode(PrimitiveKind, lib.zl_primitive_parameters(self._handle, None)[0])

    @property
    def dimension(self) -> int:
        """The number of coordinates: 2 or 3."""
        return int(lib.zl_primitive_parameters(self._handle, None)[1])

    @property
    def sheet(self) -> TorusSheet:
        """The sheet of a torus that crosses itself; "outer" for anything else."""
        return decode(TorusSheet, lib.zl_primitive_parameters(self._handle, None)[2])

    @property
    def parameters(self) -> Floats:
        """x, y, z, ax, ay, az, radius, minor_radius and angle; NaN where the kind has none."""
        numbers = np.empty(9)
        lib.zl_primitive_parameters(self._handle, numbers)
        return numbers

    @property
    def origin(self) -> Floats:
        """The centre, the apex, or a point of the plane, axis or line."""
        return self.parameters[: self.dimension]

    @property
    def axis(self) -> Floats | None:
        """The unit normal, axis or direction. A cone's points from the apex into it."""
        axis = self.parameters[3 : 3 + self.dimension]
        return None if math.isnan(axis[0]) else axis

    @property
    def radius(self) -> float | None:
        """For a torus that of the centre line; for an ellipse the major semi-axis."""
        return self._size(6)

    @property
    def minor_radius(self) -> float | None:
        """The radius of a torus's tube, or the minor semi-axis of an ellipse."""
        return self._size(7)

    @property
    def angle(self) -> float | None:
        """The half angle of a cone, in radians."""
        return self._size(8)

    def _size(self, index: int) -> float | None:
        size = float(self.parameters[index])
        return None if math.isnan(size) else size

    def distances(
        self, points: ArrayLike, *, threads: int = 1, progress: Progress | None = None
    ) -> PrimitiveDistances:
        """The signed distance of each point, in closed form, with its foot and the normal there."""
        array, count, shape = batch(points, self.dimension)
        outputs = np.empty(shape), np.empty(array.shape), np.empty(array.shape)
        with Control(threads, progress) as control:
            lib.zl_primitive_distances(self._handle, array, count, control, *outputs)
        return PrimitiveDistances(*outputs)

    def implicit(self) -> Implicit:
        """The implicit model, negative inside. That of a cone has both nappes."""
        return Implicit._wrap(lib.zl_primitive_implicit(self._handle))

    def moved(self, matrix: ArrayLike | None = None, shift: ArrayLike | None = None) -> Primitive:
        """The image under `matrix @ point + shift`, for a rotation or a reflection."""
        d = self.dimension
        motion = optional_reals(matrix, "matrix", (d, d)), optional_reals(shift, "shift", (d,))
        return self._wrap(lib.zl_primitive_move(self._handle, *motion))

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
        """Saves an SVG picture of any points and the part that they cover, like `Implicit.plot`."""
        scene = points, bounds, view, title
        control = Control(threads, progress)
        save_plot(lib.zl_primitive_plot, self._handle, self.dimension, path, *scene, control)
