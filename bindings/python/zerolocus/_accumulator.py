"""Fits to clouds that come in chunks."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from ._control import Control, Progress
from ._fit import FitOptions, cloud, fit_options
from ._implicit import Implicit
from ._inputs import Bytes, Path, c_bytes
from ._library import Handle, lib
from ._owner import Owner, Recipe, recipe

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Accumulator(Owner):
    """A summary of fixed size of any number of points, for fits of up to `degree`.

    Threads may share one: their calls take turns.
    """

    def __init__(self, dimension: int, degree: int) -> None:
        self._adopt(lib.zl_accumulator_new(dimension, degree))

    def _adopt(self, handle: Handle) -> Accumulator:
        self._handle = handle
        self._lock = threading.RLock()
        self._in_use = False
        return self

    @classmethod
    def _wrap(cls, handle: Handle) -> Accumulator:
        return cls.__new__(cls)._adopt(handle)

    @contextmanager
    def _turn(self) -> Iterator[Handle]:
        with self._lock:
            if self._in_use:
                raise RuntimeError("an accumulator cannot be used by its own progress callback")
            try:
                self._in_use = True
                yield self._handle
            finally:
                self._in_use = False

    @classmethod
    def load(cls, path: Path) -> Accumulator:
        """Reads a saved accumulator."""
        return cls._wrap(lib.zl_accumulator_load(path))

    @classmethod
    def from_bytes(cls, content: Bytes) -> Accumulator:
        """Reads the bytes of a saved accumulator."""
        return cls._wrap(lib.zl_accumulator_from_buffer(*c_bytes(content)))

    def save(self, path: Path) -> None:
        """Writes a file of under 3 MB. On failure, what was at `path` is still there."""
        with self._turn() as handle:
            lib.zl_accumulator_save(handle, path)

    def to_bytes(self) -> bytes:
        """The bytes of that file."""
        with self._turn() as handle:
            return bytes(lib.zl_accumulator_to_buffer(handle))

    def __reduce__(self) -> Recipe:
        return recipe(self.from_bytes, self.to_bytes())

    def __copy__(self) -> Accumulator:
        return self.from_bytes(self.to_bytes())

    def __repr__(self) -> str:
        return self._describe("dimension", "degree", "count")

    def _size(self) -> list[int]:
        with self._turn() as handle:
            return list(lib.zl_accumulator_size(handle))

    @property
    def dimension(self) -> int:
        """The number of coordinates of a point."""
        return self._size()[0]

    @property
    def degree(self) -> int:
        """The highest degree that it can fit."""
        return self._size()[1]

    @property
    def count(self) -> int:
        """The number of points of nonzero weight that were added."""
        return self._size()[2]

    def add(
        self,
        points: ArrayLike,
        *,
        normals: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> None:
        """Adds n × d points, with normals and weights as for `fit`. On failure none is added."""
        arrays = cloud(points, normals, weights, self.dimension)
        with self._turn() as handle, Control(threads, progress) as control:
            lib.zl_accumulator_add(handle, *arrays, len(arrays[0]), control)

    def merge(self, other: Accumulator) -> None:
        """Adds the points of `other`, which has the same dimension and degree, and is unchanged."""
        Accumulator._handle_of(other, "other")
        if other is self:
            other = self.__copy__()
        # Always in one order, so that two threads that merge both ways do not wait for ever.
        first, second = sorted((self, other), key=id)
        with first._turn(), second._turn():
            lib.zl_accumulator_merge(self._handle, other._handle)

    def fit(
        self, *, threads: int = 1, progress: Progress | None = None, **options: Unpack[FitOptions]
    ) -> Implicit:
        """Fits the points so far, with the options of `zerolocus.fit`.

        By default it has the accumulator's degree and minimizes the linear cost. Refinement, if
        asked for, sees only a sample of the points.
        """
        with self._turn() as handle, Control(threads, progress) as control:
            return Implicit._wrap(lib.zl_accumulator_fit(handle, fit_options(options, control)))
