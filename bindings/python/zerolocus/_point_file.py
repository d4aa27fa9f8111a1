"""Points from CSV, TSV, XYZ, PTS, PLY, OBJ, OFF, STL, PCD, NPY and LAS files."""

from dataclasses import dataclass

import numpy as np

from ._choices import DecimalMark, encode
from ._control import Control, Progress
from ._inputs import Bytes, Floats, Path, c_bytes
from ._library import Handle, lib


@dataclass(frozen=True, eq=False)
class PointFile:
    """The n × d points of a file, any normals and weights, and what was assumed or passed over.

    `skipped` counts the invalid points, and `unsampled_faces` the faces of a mesh whose vertices
    these are.
    """

    points: Floats
    normals: Floats | None
    weights: Floats | None
    notes: tuple[str, ...]
    skipped: int = 0
    unsampled_faces: int = 0


def read_points(
    path: Path,
    *,
    columns: str | None = None,
    decimal: DecimalMark | str = "auto",
    skip_lines: int = 0,
    skip_invalid: bool = False,
    face_samples: int = 0,
    threads: int = 1,
    progress: Progress | None = None,
) -> PointFile:
    """Reads a CSV, TSV, XYZ, PTS, PLY, OBJ, OFF, STL, PCD, NPY or LAS file.

    `columns` lists those to read by name or by number from 1: "x,y", "2,3,4" or
    "east,north,weight=5". `skip_lines` lines are passed over at the top. `skip_invalid` skips and
    counts points that are NaN, infinite or missing. `face_samples` points are spread over a mesh's
    faces by area, with their normals, in place of its vertices.
    """
    mark = encode(DecimalMark, decimal, "decimal")
    options, more = (columns, mark, skip_lines), (int(skip_invalid), face_samples)
    with Control(threads, progress) as control:
        if more == (0, 0):
            return _read(lib.zl_points_load(path, *options, control))
        return _read(lib.zl_points_load_with(path, *options, *more, control))


def parse_points(
    content: Bytes,
    *,
    columns: str | None = None,
    decimal: DecimalMark | str = "auto",
    skip_lines: int = 0,
    skip_invalid: bool = False,
    face_samples: int = 0,
    threads: int = 1,
    progress: Progress | None = None,
) -> PointFile:
    """Like `read_points`, from the bytes of a file."""
    mark = encode(DecimalMark, decimal, "decimal")
    options, more = (columns, mark, skip_lines), (int(skip_invalid), face_samples)
    with Control(threads, progress) as control:
        if more == (0, 0):
            return _read(lib.zl_points_from_buffer(*c_bytes(content), *options, control))
        return _read(lib.zl_points_from_buffer_with(*c_bytes(content), *options, *more, control))


def _read(file: Handle) -> PointFile:
    count, dimension, has_normals, has_weights = lib.zl_points_size(file)
    points = np.empty((count, dimension))
    normals = np.empty_like(points) if has_normals else None
    weights = np.empty(count) if has_weights else None
    lib.zl_points_values(file, points, normals, weights)
    notes = tuple(lib.zl_points_notes(file).splitlines())
    return PointFile(points, normals, weights, notes, *lib.zl_points_report(file))
