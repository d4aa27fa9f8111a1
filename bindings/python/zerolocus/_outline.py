"""Closed plane curves given by elliptic Fourier descriptors."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ._choices import OutlineMethod, encode
from ._control import Control, Progress
from ._implicit import Implicit
from ._inputs import Floats, optional_reals, reals
from ._library import lib
from ._owner import Owner, Recipe, recipe


class Outline(Owner):
    """The curve `x = x0 + Σ a cos kt + b sin kt`, `y = y0 + Σ c cos kt + d sin kt`. Immutable.

    Make one with a `from_` method.
    """

    @classmethod
    def from_points(
        cls,
        points: ArrayLike,
        harmonics: int,
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Outline:
        """The first harmonics of the closed polygon through n × 2 points."""
        array = reals(points, "points", ("n", 2))
        with Control(threads, progress) as control:
            return cls._wrap(lib.zl_outline_from_points(array, len(array), harmonics, control))

    @classmethod
    def from_tolerance(
        cls,
        points: ArrayLike,
        tolerance: float,
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Outline:
        """The fewest harmonics that pass within the distance `tolerance` of that polygon."""
        array = reals(points, "points", ("n", 2))
        with Control(threads, progress) as control:
            return cls._wrap(lib.zl_outline_from_tolerance(array, len(array), tolerance, control))

    @classmethod
    def from_descriptors(cls, descriptors: ArrayLike, centre: ArrayLike | None = None) -> Outline:
        """From a row `a b c d` for each harmonic, round `centre` or the origin."""
        rows = reals(descriptors, "descriptors", ("harmonics", 4))
        middle = optional_reals(centre, "centre", (2,))
        return cls._wrap(lib.zl_outline_from_descriptors(rows, len(rows), middle))

    @classmethod
    def from_pyefd(cls, coeffs: ArrayLike, locus: ArrayLike = (0.0, 0.0)) -> Outline:
        """From pyefd's `elliptic_fourier_descriptors` and `calculate_dc_coefficients`."""
        return cls.from_descriptors(coeffs, locus)

    @classmethod
    def from_implicit(cls, model: Implicit) -> Outline:
        """The outline, traced once, of a model in determinant form."""
        return cls._wrap(lib.zl_implicit_outline(Implicit._handle_of(model, "model")))

    def __reduce__(self) -> Recipe:
        return recipe(self.from_descriptors, self.descriptors, self.centre)

    def __repr__(self) -> str:
        return self._describe("harmonics")

    @property
    def harmonics(self) -> int:
        """The number of harmonics."""
        return int(lib.zl_outline_harmonics(self._handle))

    @property
    def descriptors(self) -> Floats:
        """A row `a b c d` for each harmonic, as pyefd has them."""
        rows = np.empty((self.harmonics, 4))
        lib.zl_outline_descriptors(self._handle, rows, None)
        return rows

    @property
    def centre(self) -> Floats:
        """The point (x0, y0), which pyefd calls the locus."""
        centre = np.empty(2)
        lib.zl_outline_descriptors(self._handle, None, centre)
        return centre

    def evaluate(
        self, parameters: ArrayLike, *, threads: int = 1, progress: Progress | None = None
    ) -> Floats:
        """The point at each parameter, along a new last axis. The period is 2π."""
        t = reals(parameters, "parameters", (...,))
        points = np.empty((*t.shape, 2))
        with Control(threads, progress) as control:
            lib.zl_outline_evaluate(self._handle, t, t.size, control, points)
        return points

    __call__ = evaluate

    def implicitize(
        self,
        method: OutlineMethod | str = "determinant",
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Implicit:
        """The implicit curve, which is negative inside by the even-odd rule."""
        code = encode(OutlineMethod, method, "method")
        with Control(threads, progress) as control:
            return Implicit._wrap(lib.zl_outline_implicitize(self._handle, code, control))
