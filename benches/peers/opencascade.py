"""Calls opencascade.cpp, which times its own queries."""

import ctypes
from pathlib import Path

import numpy as np

from ..inputs import Face
from ..library import Array, c_arguments
from ..measure import require

# A bicubic has degree 18 at most, so a line that does not lie in it has no more hits.
MOST_HITS = 18


class OpenCascade:
    def __init__(self, folder: Path) -> None:
        self._library = ctypes.CDLL(str(folder / "opencascade.so"))
        self._library.peer_version.restype = ctypes.c_char_p
        self.name = f"OpenCASCADE {self._library.peer_version().decode()}"

    def _seconds(self, name: str, *arguments: object) -> float:
        function = getattr(self._library, name)
        function.restype = ctypes.c_double
        seconds = min(float(function(*c_arguments(arguments))) for _ in range(2))
        require(seconds >= 0, f"OpenCASCADE raised an exception in {name}")
        return seconds

    def intersect(self, net: Array, origins: Array, directions: Array) -> tuple[float, Array]:
        """The seconds, and each ray's hits as (t, u, v), padded with NaN."""
        hits = np.full((len(origins), MOST_HITS, 3), np.nan)
        arguments = (net, origins, directions, len(origins), MOST_HITS, hits)
        return self._seconds("peer_intersect", *arguments), hits

    def nearest(self, face: Face, points: Array) -> tuple[float, Array]:
        """The seconds, and each point's distance, or NaN."""
        sizes = np.array([*face.net.shape[:2], *face.degrees], np.intc)
        distances = np.full(len(points), np.nan)
        arguments = (sizes, face.net, face.weights, *face.knots, points, len(points), distances)
        return self._seconds("peer_nearest", *arguments), distances
