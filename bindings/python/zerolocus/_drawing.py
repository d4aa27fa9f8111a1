"""Zero sets as polylines and as triangles."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ._inputs import Floats, Indices, Path
from ._library import Handle, lib
from ._owner import Recipe


@dataclass(frozen=True, eq=False)
class Polyline:
    """Vertices (n × d) in order. A closed polyline does not repeat its first one."""

    vertices: Floats
    closed: bool


class Original:
    """The C object behind a drawing, which saves it.

    C cannot make one from arrays, so a pickle holds the call that draws it, for `save` to repeat.
    """

    def __init__(self, draw: Callable[[], Handle], handle: Handle | None = None) -> None:
        self._draw = draw
        self._handle = handle

    def __reduce__(self) -> Recipe:
        return Original, (self._draw,)

    @property
    def handle(self) -> Handle:
        if self._handle is None:
            self._handle = self._draw()
        return self._handle


@dataclass(frozen=True, eq=False, repr=False)
class Contours:
    """The polylines of `Implicit.contours`. In the plane the inside is on their left.

    `certified` says whether it is proven that no piece is missing, split or merged.
    """

    polylines: tuple[Polyline, ...]
    tolerance: float
    certified: bool
    _original: Original

    def save(self, path: Path) -> None:
        """Saves them in the format of the path's extension: .svg, .obj or .ply."""
        lib.zl_contours_save(self._original.handle, path)

    def __repr__(self) -> str:
        return f"<zerolocus.Contours polylines={len(self.polylines)} certified={self.certified}>"


@dataclass(frozen=True, eq=False, repr=False)
class Mesh:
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
    _original: Original

    def save(self, path: Path) -> None:
        """Saves it in the format of the path's extension: .obj, .ply, .stl or .svg."""
        lib.zl_mesh_save(self._original.handle, path)

    def __repr__(self) -> str:
        sizes = f"vertices={len(self.vertices)} triangles={len(self.triangles)}"
        return f"<zerolocus.Mesh {sizes} closed={self.closed} certified={self.certified}>"


def read_contours(original: Original) -> Contours:
    """Copies a zl_contours. Its arrays are read-only, since `save` would not see a change."""
    contours = original.handle
    total, count, dimension = lib.zl_contours_size(contours)
    vertices = np.empty((total, dimension))
    counts, closed = np.empty(count, np.intp), np.empty(count, np.int32)
    lib.zl_contours_polylines(contours, vertices, counts, closed)
    vertices.flags.writeable = False
    runs = np.split(vertices, np.cumsum(counts))[:-1]
    polylines = tuple(Polyline(run, bool(flag)) for run, flag in zip(runs, closed, strict=True))
    tolerance, certified = lib.zl_contours_report(contours)
    return Contours(polylines, tolerance, bool(certified), original)


def read_mesh(original: Original) -> Mesh:
    """Copies a zl_mesh, with read-only arrays too."""
    mesh = original.handle
    vertex_count, triangle_count = lib.zl_mesh_size(mesh)
    vertices, normals = np.empty((vertex_count, 3)), np.empty((vertex_count, 3))
    triangles = np.empty((triangle_count, 3), np.intp)
    lib.zl_mesh_triangles(mesh, vertices, normals, triangles)
    vertices.flags.writeable = normals.flags.writeable = triangles.flags.writeable = False
    tolerance, closed, certified = lib.zl_mesh_report(mesh)
    return Mesh(vertices, normals, triangles, tolerance, bool(closed), bool(certified), original)
