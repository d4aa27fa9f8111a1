"""Zero sets as polylines and as triangles."""

from dataclasses import dataclass, field
from typing import NoReturn

import numpy as np

from ._inputs import Floats, Indices, Path
from ._library import Handle, lib


@dataclass(frozen=True, eq=False)
class Polyline:
    """Vertices (n × d) in order. A closed polyline does not repeat its first one."""

    vertices: Floats
    closed: bool


@dataclass(frozen=True, eq=False, repr=False)
class _Drawing:
    _handle: Handle = field(repr=False)

    def __reduce__(self) -> NoReturn:
        name = type(self).__name__
        raise TypeError(f"{name} cannot be pickled or copied; use its arrays, or its model")


@dataclass(frozen=True, eq=False, repr=False)
class Contours(_Drawing):
    """The polylines of `Implicit.contours`. In the plane the inside is on their left.

    `certified` says whether it is proven that no piece is missing, split or merged.
    """

    polylines: tuple[Polyline, ...]
    tolerance: float
    certified: bool

    def save(self, path: Path) -> None:
        """Saves them in the format of the path's extension: .svg, .obj or .ply."""
        lib.zl_contours_save(self._handle, path)

    def __repr__(self) -> str:
        return f"<zerolocus.Contours polylines={len(self.polylines)} certified={self.certified}>"


@dataclass(frozen=True, eq=False, repr=False)
class Mesh(_Drawing):
    """The triangles of `Implicit.mesh`, counter-clockwise as seen from outside.

    `vertices` and their outward unit `normals` are n × 3, and `triangles` has rows of 3 indices.
    `closed` means watertight, and `certified` that the pieces and their genus are proven.
    """

    vertices: Floats
    normals: Floats
    triangles: Indices
    tolerance: float
    closed: bool
    certified: bool

    def save(self, path: Path) -> None:
        """Saves it in the format of the path's extension: .obj, .ply, .stl or .svg."""
        lib.zl_mesh_save(self._handle, path)

    def __repr__(self) -> str:
        sizes = f"vertices={len(self.vertices)} triangles={len(self.triangles)}"
        return f"<zerolocus.Mesh {sizes} closed={self.closed} certified={self.certified}>"


def read_contours(contours: Handle) -> Contours:
    """Copies a zl_contours. Its arrays are read-only, since `save` would not see a change."""
    total, count, dimension = lib.zl_contours_size(contours)
    vertices = np.empty((total, dimension))
    counts, closed = np.empty(count, np.intp), np.empty(count, np.int32)
    lib.zl_contours_polylines(contours, vertices, counts, closed)
    vertices.flags.writeable = False
    runs = np.split(vertices, np.cumsum(counts))[:-1]
    polylines = tuple(Polyline(run, bool(flag)) for run, flag in zip(runs, closed, strict=True))
    tolerance, certified = lib.zl_contours_report(contours)
    return Contours(contours, polylines, tolerance, bool(certified))


def read_mesh(mesh: Handle) -> Mesh:
    """Copies a zl_mesh, with read-only arrays too."""
    vertex_count, triangle_count = lib.zl_mesh_size(mesh)
    vertices, normals = np.empty((vertex_count, 3)), np.empty((vertex_count, 3))
    triangles = np.empty((triangle_count, 3), np.intp)
    lib.zl_mesh_triangles(mesh, vertices, normals, triangles)
    vertices.flags.writeable = normals.flags.writeable = triangles.flags.writeable = False
    tolerance, closed, certified = lib.zl_mesh_report(mesh)
    return Mesh(mesh, vertices, normals, triangles, tolerance, bool(closed), bool(certified))
