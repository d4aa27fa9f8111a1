"""The methods of `Representation` that give its sizes and answer for points and lines."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._choices import PreimageFlag
from ._control import Control, Progress
from ._errors import Error, Status
from ._inputs import Flags, Floats, Indices, batch, reals
from ._library import lib
from ._owner import Owner


@dataclass(frozen=True, eq=False)
class Ranks:
    """For each point the rank of M, `rows` less that, and a lower bound on the distance."""

    ranks: Indices
    coranks: Indices
    distances: Floats


@dataclass(frozen=True)
class Preimage:
    """Real parameters, which may be infinite. Unless `isolated`, they stand for a curve of them."""

    parameters: tuple[float, ...]
    in_domain: bool
    isolated: bool


@dataclass(frozen=True, eq=False)
class LineRoots:
    """The complex t at which the rank drops; none, and `singular`, if it is low all along."""

    roots: NDArray[np.complex128]
    singular: bool


class RepresentationQueries(Owner):
    """A tolerance is a distance; by default about 1e-10 of the size, or eight times the noise."""

    @cached_property
    def _size(self) -> list[int]:
        return list(lib.zl_representation_size(self._handle))

    @property
    def dimension(self) -> int:
        """The number of coordinates of a point."""
        return self._size[0]

    @property
    def parameter_count(self) -> int:
        """1 for a curve, and 2 for a surface."""
        return self._size[1]

    @property
    def rows(self) -> int:
        """The number of polynomials of degree nu."""
        return self._size[2]

    @property
    def columns(self) -> int:
        """The number of syzygies."""
        return self._size[3]

    @property
    def generic_rank(self) -> int:
        """The rank away from the shape. If it is less than `rows`, a corank tells nothing."""
        return self._size[4]

    def ranks(
        self,
        points: ArrayLike,
        tolerance: float | None = None,
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Ranks:
        """The rank at each point (..., d). It also drops at complex parameters; see `contains`."""
        array, count, shape = batch(points, self.dimension)
        ranks, coranks, gaps = np.empty(shape, np.intp), np.empty(shape, np.intp), np.empty(shape)
        with Control(threads, progress) as control:
            lib.zl_representation_ranks(
                self._handle, array, count, tolerance or 0, control, ranks, coranks, gaps
            )
        return Ranks(ranks[()], coranks[()], gaps[()])

    def contains(
        self,
        points: ArrayLike,
        tolerance: float | None = None,
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Flags:
        """Whether each point (..., d) has a real preimage in the domain."""
        array, count, shape = batch(points, self.dimension)
        flags = np.empty(shape, np.int32)
        with Control(threads, progress) as control:
            lib.zl_representation_contains(
                self._handle, array, count, tolerance or 0, control, flags
            )
        return flags.astype(np.bool_)[()]

    def invert(self, point: ArrayLike, tolerance: float | None = None) -> list[Preimage]:
        """All real preimages of one point, in order."""
        query = self._handle, reals(point, "point", (self.dimension,)), tolerance or 0

        def preimages(room: int) -> list[Preimage]:
            places, flags = np.empty((room, self.parameter_count)), np.empty(room, np.int32)
            count = lib.zl_representation_invert(*query, places, flags)
            return [
                Preimage(
                    tuple(place),
                    in_domain=bool(flag & PreimageFlag.IN_DOMAIN),
                    isolated=bool(flag & PreimageFlag.ISOLATED),
                )
                for place, flag in zip(places[:count].tolist(), flags.tolist(), strict=False)
            ]

        try:
            return preimages(self.rows)
        except Error as error:
            if error.status is not Status.BUFFER_TOO_SMALL:
                raise
        return preimages(lib.zl_representation_invert(*query, None, None))

    def line_roots(
        self,
        origin: ArrayLike,
        direction: ArrayLike,
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> LineRoots:
        """The t at which the rank drops along `origin + t * direction`, in order of real part."""
        start = reals(origin, "origin", (self.dimension,))
        step = reals(direction, "direction", (self.dimension,))
        parts = np.empty(2 * self.rows)
        with Control(threads, progress) as control:
            used, singular = lib.zl_representation_line_roots(
                self._handle, start, step, control, parts
            )
        return LineRoots(parts[:used].view(np.complex128), bool(singular))
