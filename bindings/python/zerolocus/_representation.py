"""Syzygies and matrix representations."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from ._choices import ExactListing, Grading, SyzygyBasis, decode, encode
from ._control import Control, Progress
from ._exact import read_fraction, spell_matrix
from ._inputs import Bytes, Floats, Indices, Path, c_bytes, naturals, reals
from ._library import Handle, lib
from ._owner import Recipe, recipe
from ._parametric import Parametric
from ._representation_queries import RepresentationQueries


@dataclass(frozen=True)
class RepresentationReport:
    """How a representation was obtained. `degree` and `nu` are pairs in the tensor grading.

    `gap` decided the number of syzygies. For samples, `noise` is as stated or estimated, and the
    next lower degree fits `degree_gap` times worse; otherwise both are 0.
    """

    grading: Grading
    degree: tuple[int, ...]
    nu: tuple[int, ...]
    gap: float
    noise: float
    degree_gap: float


@dataclass(frozen=True, eq=False)
class MuBasis:
    """The d syzygies of least degree that generate all those of a curve of degree p.

    `coefficients` is d × (d + 1) × (p + 1); a polynomial of degree m fills its first m + 1 places.
    """

    degrees: Indices
    coefficients: Floats


class Representation(RepresentationQueries):
    """An immutable matrix M, linear in the point, whose rank drops on a rational shape.

    Each column is a syzygy: a line or plane that moves with the parameters and holds the shape.
    Make one with `from_parametric`, `from_samples`, `from_exact_samples` or `load`.
    """

    @classmethod
    def from_parametric(
        cls,
        shape: Parametric,
        *,
        nu: int | Sequence[int] | None = None,
        grading: Grading | str = "auto",
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Representation:
        """That of a shape with one span.

        `nu` is the degree of the syzygies, a pair in the tensor grading. By default it is the least
        that is sufficient for every shape of the degree.
        """
        source = Parametric._handle_of(shape, "shape")
        with Control(threads, progress) as control:
            options = _options(nu, grading, control)
            return cls._wrap(lib.zl_representation_from_parametric(source, options))

    @classmethod
    def from_samples(
        cls,
        points: ArrayLike,
        parameters: ArrayLike,
        *,
        noise: float | None = None,
        nu: int | Sequence[int] | None = None,
        grading: Grading | str = "auto",
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Representation:
        """That of the rational shape of least degree through n × d points at their parameters.

        Those are n values of t, or n × 2 of u and v. `noise` is the standard deviation of a
        coordinate's error, where 0 means rounding only. By default it is estimated.
        """
        array = reals(points, "points", ("n", "d"))
        n = len(array)
        places = reals(parameters, "parameters", (n,), (n, 1), (n, 2))
        samples = array, *array.shape, places, 1 if places.ndim == 1 else places.shape[1]
        with Control(threads, progress) as control:
            options = _options(nu, grading, control)
            if noise is not None:
                lib.zl_representation_options_set_noise(options, noise)
            return cls._wrap(lib.zl_representation_from_samples(*samples, options))

    @classmethod
    def from_exact_samples(
        cls,
        samples: str | Iterable[Iterable[object]],
        parameter_count: int = 1,
        *,
        nu: int | Sequence[int] | None = None,
        grading: Grading | str = "auto",
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Representation:
        """Like `from_samples`, with nothing rounded, so that it has exact syzygies.

        Each row is t, x, y[, z] or u, v, x, y, z, with entries as `exact_kernel` takes them.
        """
        text = samples if isinstance(samples, str) else spell_matrix(samples)
        with Control(threads, progress) as control:
            options = _options(nu, grading, control)
            made = lib.zl_representation_from_exact_samples(text, parameter_count, options)
        return cls._wrap(made)

    @classmethod
    def load(cls, path: Path) -> Representation:
        """Reads a saved representation."""
        return cls._wrap(lib.zl_representation_load(path))

    @classmethod
    def from_bytes(cls, content: Bytes) -> Representation:
        """Reads the bytes of a saved representation."""
        return cls._wrap(lib.zl_representation_from_buffer(*c_bytes(content)))

    def save(self, path: Path) -> None:
        """Writes a file that loses no bit. On failure, what was at `path` is still there."""
        lib.zl_representation_save(self._handle, path)

    def to_bytes(self) -> bytes:
        """The bytes of that file."""
        return bytes(lib.zl_representation_to_buffer(self._handle))

    def __reduce__(self) -> Recipe:
        return recipe(self.from_bytes, self.to_bytes())

    def __repr__(self) -> str:
        return self._describe("dimension", "parameter_count", "rows", "columns")

    @property
    def report(self) -> RepresentationReport:
        """How it was obtained."""
        degree, nu = np.zeros(2, np.intp), np.zeros(2, np.intp)
        code, gap, noise, degree_gap = lib.zl_representation_report(self._handle, degree, nu)
        grading = decode(Grading, code)
        used = 2 if grading is Grading.TENSOR else 1
        degrees, nus = tuple(degree[:used].tolist()), tuple(nu[:used].tolist())
        return RepresentationReport(grading, degrees, nus, gap, noise, degree_gap)

    @property
    def variables(self) -> Floats:
        """For each parameter t, the two ends of the Bernstein interval and a frequency w.

        The variable on that interval is tan(w t / 2), or t itself if w is 0.
        """
        rows = np.empty((self.parameter_count, 3))
        lib.zl_representation_variables(self._handle, rows)
        return rows

    def syzygies(self, basis: SyzygyBasis | str = "bernstein") -> Floats:
        """columns × (d + 1) × rows: the polynomials for which a x + b y [+ c z] + d vanishes."""
        array = np.empty((self.columns, self.dimension + 1, self.rows))
        lib.zl_representation_syzygies(self._handle, encode(SyzygyBasis, basis, "basis"), array)
        return array

    def matrices(self, basis: SyzygyBasis | str = "bernstein") -> Floats:
        """(d + 1) × rows × columns: the matrices of M = x A + y B [+ z C] + D."""
        array = np.empty((self.dimension + 1, self.rows, self.columns))
        lib.zl_representation_matrices(self._handle, encode(SyzygyBasis, basis, "basis"), array)
        return array

    def matrix_at(self, point: ArrayLike, basis: SyzygyBasis | str = "bernstein") -> Floats:
        """M at one point."""
        place, code = reals(point, "point", (self.dimension,)), encode(SyzygyBasis, basis, "basis")
        matrix = np.empty((self.rows, self.columns))
        lib.zl_representation_matrix_at(self._handle, place, code, matrix)
        return matrix

    def mu_basis(
        self,
        basis: SyzygyBasis | str = "bernstein",
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> MuBasis:
        """The μ-basis of a curve."""
        d, code = self.dimension, encode(SyzygyBasis, basis, "basis")
        degrees, values = np.empty(d, np.intp), np.empty((d, d + 1, self.report.degree[0] + 1))
        with Control(threads, progress) as control:
            lib.zl_representation_mu_basis(self._handle, code, control, degrees, values)
        return MuBasis(degrees, values)

    def exact_syzygies(
        self, *, threads: int = 1, progress: Progress | None = None
    ) -> list[list[list[Fraction]]]:
        """Like `syzygies` in the power basis, as the echelon basis in fractions.

        Only a representation of a rational shape, or of exact samples, has them.
        """
        return self._polynomials(self._exact(ExactListing.SYZYGIES, threads, progress))

    def exact_mu_basis(
        self, *, threads: int = 1, progress: Progress | None = None
    ) -> list[list[list[Fraction]]]:
        """The same for a curve's μ-basis. A polynomial of degree m has m + 1 coefficients."""
        return self._polynomials(self._exact(ExactListing.MU_BASIS, threads, progress))

    def exact_matrix(
        self, *, threads: int = 1, progress: Progress | None = None
    ) -> list[list[str]]:
        """M as formulas, which `sympy.Matrix` takes. Its rows go from the highest power down."""
        return self._exact(ExactListing.MATRIX, threads, progress)

    def _exact(
        self, listing: ExactListing, threads: int, progress: Progress | None
    ) -> list[list[str]]:
        code = encode(ExactListing, listing, "listing")
        with Control(threads, progress) as control:
            text = lib.zl_representation_exact(self._handle, code, control)
        return [line.split() for line in text.splitlines()]

    def _polynomials(self, rows: list[list[str]]) -> list[list[list[Fraction]]]:
        arrays = (np.array(list(map(read_fraction, row)), object) for row in rows)
        return [array.reshape(self.dimension + 1, -1).tolist() for array in arrays]


def _options(nu: int | Sequence[int] | None, grading: str, control: Handle) -> Handle:
    options: Handle = lib.zl_representation_options_new()
    lib.zl_representation_options_set_control(options, control)
    lib.zl_representation_options_set_grading(options, encode(Grading, grading, "grading"))
    if nu is not None:
        degrees = naturals(nu, "nu", (), (1,), (2,))
        lib.zl_representation_options_set_nu(options, degrees, degrees.size)
    return options
