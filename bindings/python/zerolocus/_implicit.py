"""The implicit model, in which every method ends."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._choices import Coordinates, Language, Shape, Syntax, decode, encode
from ._control import Control, Progress
from ._errors import InvalidArgumentError, UnavailableError
from ._exact import exact_expression, local_expression, read_integers
from ._inputs import Bytes, Floats, Path, c_bytes, naturals, optional_reals, reals
from ._library import lib
from ._owner import Recipe, if_available, recipe
from ._parts import read_certificate, read_ellipsoid, read_report
from ._results import Certificate, Comparison, Ellipsoid, Frame, Report, Terms
from ._shape_queries import ShapeQueries


class Implicit(ShapeQueries):
    """An immutable function whose zero set is a curve or surface, negative inside.

    It comes from `fit`, `implicitize`, `Outline.implicitize`, `load` or `from_coefficients`.
    Queries take points of the shape (..., d), and answer in the shape of the leading axes.
    """

    @classmethod
    def from_coefficients(
        cls,
        exponents: ArrayLike,
        coefficients: ArrayLike,
        *,
        origin: ArrayLike | None = None,
        matrix: ArrayLike | None = None,
    ) -> Implicit:
        """A polynomial in `matrix @ (point - origin)`, with a row of d exponents for each term."""
        powers = naturals(exponents, "exponents", ("n", "d"))
        count, d = powers.shape
        values = reals(coefficients, "coefficients", (count,))
        frame = optional_reals(origin, "origin", (d,)), optional_reals(matrix, "matrix", (d, d))
        return cls._wrap(lib.zl_implicit_from_coefficients(powers, values, count, d, *frame))

    @classmethod
    def load(cls, path: Path) -> Implicit:
        """Reads a model file."""
        return cls._wrap(lib.zl_implicit_load(path))

    @classmethod
    def from_bytes(cls, content: Bytes) -> Implicit:
        """Reads the bytes of a model file."""
        return cls._wrap(lib.zl_implicit_from_buffer(*c_bytes(content)))

    def save(self, path: Path) -> None:
        """Writes a model file that loses no bit. On failure, what was at `path` is still there."""
        lib.zl_implicit_save(self._handle, path)

    def to_bytes(self) -> bytes:
        """The bytes of that file."""
        return bytes(lib.zl_implicit_to_buffer(self._handle))

    def __reduce__(self) -> Recipe:
        return recipe(self.from_bytes, self.to_bytes())

    def __repr__(self) -> str:
        return self._describe("dimension", "degree", "equation_count")

    @property
    def degree(self) -> int:
        """The total degree; the highest one if there are several equations."""
        return int(lib.zl_implicit_degree(self._handle))

    @property
    def equation_count(self) -> int:
        """1, except for a space curve."""
        return int(lib.zl_implicit_equation_count(self._handle))

    def equation(self, index: int) -> Implicit:
        """One of the equations, as a model of its own."""
        return self._wrap(lib.zl_implicit_equation(self._handle, index))

    @property
    def report(self) -> Report:
        """How the model was obtained."""
        return read_report(self._handle, self.dimension)

    @property
    def frame(self) -> Frame:
        """The local coordinates in which the function is stated."""
        frame = Frame(np.empty(self.dimension), np.empty((self.dimension, self.dimension)))
        lib.zl_implicit_frame(self._handle, frame.origin, frame.matrix)
        return frame

    @property
    def extent(self) -> Floats | None:
        """The lower and upper corner of the box round the model's input, if it had any."""
        box = np.empty((2, self.dimension))
        return None if if_available(lib.zl_implicit_extent, self._handle, box) is None else box

    @property
    def exact(self) -> dict[tuple[int, ...], int] | None:
        """The exact equation, if there is one: coprime integers by their exponents of x, y, z."""
        exponents = if_available(lib.zl_implicit_exact_exponents, self._handle)
        if exponents is None:
            return None
        powers = map(tuple, exponents.reshape(-1, self.dimension).tolist())
        values = read_integers(lib.zl_implicit_exact_coefficients(self._handle))
        return dict(zip(powers, values, strict=True))

    @property
    def certificate(self) -> Certificate | None:
        """The promise that a fit claims, unproven until `verify`; None for any other model."""
        return read_certificate(self._handle)

    @property
    def ellipsoid(self) -> Ellipsoid | None:
        """The ellipse or ellipsoid that a model of degree 2 is, with its longest axis first."""
        return read_ellipsoid(lib.zl_implicit_ellipsoid, self._handle, self.dimension)

    @property
    def enclosure(self) -> Ellipsoid | None:
        """The ellipse or ellipsoid in the promise of a separated, bounded or connected fit."""
        return read_ellipsoid(lib.zl_implicit_enclosure, self._handle, self.dimension)

    def verify(self, *, threads: int = 1, progress: Progress | None = None) -> Shape:
        """Proves the promise in exact arithmetic and returns it, or raises NotCertifiedError."""
        with Control(threads, progress) as control:
            return decode(Shape, lib.zl_implicit_verify(self._handle, control))

    def terms(
        self,
        coordinates: Coordinates | str = "local",
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Terms:
        """Every term up to the degree, in graded order: 1, x, y, z, x², xy and so on."""
        code = encode(Coordinates, coordinates, "coordinates")
        count = lib.zl_implicit_coefficients(self._handle, code, None, None, None)
        powers, values = np.empty((count, self.dimension), np.intp), np.empty(count)
        with Control(threads, progress) as control:
            lib.zl_implicit_coefficients(self._handle, code, control, powers, values)
        return Terms(powers, values)

    def formula(
        self,
        syntax: Syntax | str = "portable",
        coordinates: Coordinates | str = "local",
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> str:
        """The function as text in x, y and z, with one line for each equation."""
        codes = encode(Syntax, syntax, "syntax"), encode(Coordinates, coordinates, "coordinates")
        with Control(threads, progress) as control:
            return str(lib.zl_implicit_formula(self._handle, *codes, control))

    def source_code(
        self,
        language: Language | str,
        name: str = "shape",
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> str:
        """A self-contained function in C or GLSL that returns the value."""
        code = encode(Language, language, "language")
        with Control(threads, progress) as control:
            return str(lib.zl_implicit_source_code(self._handle, code, name, control))

    def to_sympy(self, *symbols: Any) -> Any:
        """The function as a SymPy expression in these symbols, by default x, y and z.

        It is the exact equation if there is one. Otherwise each double becomes the fraction of its
        shortest decimal spelling. For a space curve, convert each `equation`.
        """
        import sympy

        if self.equation_count > 1:
            raise UnavailableError("a space curve has several equations; convert each equation(k)")
        symbols = symbols or sympy.symbols("x y z")[: self.dimension]
        if len(symbols) != self.dimension:
            raise InvalidArgumentError(f"there are {len(symbols)} symbols; pass {self.dimension}")
        if (exact := self.exact) is not None:
            return exact_expression(exact, symbols)
        return local_expression(self.terms(), self.frame, symbols)

    def transformed(
        self,
        matrix: ArrayLike | None = None,
        shift: ArrayLike | None = None,
        *,
        threads: int = 1,
        progress: Progress | None = None,
    ) -> Implicit:
        """The image under `matrix @ point + shift`. A certificate or exact equation stays valid."""
        d = self.dimension
        motion = optional_reals(matrix, "matrix", (d, d)), optional_reals(shift, "shift", (d,))
        with Control(threads, progress) as control:
            return self._wrap(lib.zl_implicit_transform(self._handle, *motion, control))

    def compare(
        self, other: Implicit, *, threads: int = 1, progress: Progress | None = None
    ) -> Comparison:
        """How far `other` differs in shape, and the rigid motion that best carries this onto it."""
        rotation, shift = np.empty((self.dimension, self.dimension)), np.empty(self.dimension)
        with Control(threads, progress) as control:
            distance, residual, symmetric = lib.zl_implicit_compare(
                self._handle, Implicit._handle_of(other, "other"), control, rotation, shift
            )
        return Comparison(distance, rotation, shift, residual, bool(symmetric))
