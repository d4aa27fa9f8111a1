"""Parametric curves and surfaces, and how they are made."""

from __future__ import annotations

import copy
import math
import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._errors import Error, FileError, InvalidArgumentError, ParseError
from ._formulas import Names, Values, declared, listed
from ._inputs import Bytes, Floats, Indices, Path, c_bytes, c_path, naturals, optional_reals, reals
from ._library import Handle, lib
from ._outline import Outline
from ._owner import Recipe, recipe
from ._parametric_queries import ParametricQueries
from ._sections import SurfaceQueries


class Parametric(ParametricQueries, SurfaceQueries):
    """An immutable parametric curve or surface, or a model of several.

    Make one with a `from_` method, `load` or `join`. A patch is what was given as one. A span is
    one rational piece: a NURBS has one for each knot span, and any other patch just one.
    """

    # C cannot save a shape, so each keeps its own copy of what it was made from.
    _recipe: Recipe

    @classmethod
    def _made(cls, handle: Handle, maker: Callable[..., Any], *arguments: object) -> Parametric:
        shape = cls._wrap(handle)
        shape._recipe = recipe(maker, *copy.deepcopy(arguments))
        return shape

    def __reduce__(self) -> Recipe:
        return self._recipe

    def __repr__(self) -> str:
        return self._describe("dimension", "parameter_count", "patch_count", "span_count")

    @classmethod
    def from_formulas(
        cls,
        x: object,
        y: object = None,
        z: object = None,
        *,
        parameters: Names = None,
        constants: Values = None,
    ) -> Parametric:
        """A curve or surface from a formula for each coordinate, or from one list of them all.

        A formula is a string, written as in a book, MATLAB or Mathematica, or a SymPy expression.

        Args:
            parameters: Their names or symbols, in order. By default they are those of s, t, u, v,
                θ and φ that occur.
            constants: A value for every other name, as in {"a": 2} or "a=2, b=sqrt(3)".
        """
        is_plain = isinstance(x, str) and isinstance(y, str) and isinstance(z, str | None)
        if is_plain and parameters is None and constants is None:
            # Formulas with every product written out keep their own, stricter reading.
            with suppress(Error):
                return cls._made(
                    lib.zl_parametric_from_formulas(x, y, z), cls.from_formulas, x, y, z
                )
        return cls._parsed(listed([x, y, z]), declared(parameters), declared(constants))

    @classmethod
    def _parsed(cls, *texts: str | None) -> Parametric:
        shape = cls._wrap(lib.zl_parametric_parse(*texts))
        shape._recipe = recipe(cls._parsed, *texts)
        return shape

    @classmethod
    def from_coefficients(
        cls, numerators: ArrayLike, denominator: ArrayLike | None = None
    ) -> Parametric:
        """From power coefficients: `numerators[axis][i]` of tⁱ, or `[axis][i][j]` of uⁱvʲ.

        The denominator is shaped like one numerator, and is 1 by default.
        """
        tops = reals(numerators, "numerators", ("d", "p + 1"), ("d", "p + 1", "q + 1"))
        dimension, *grid = tops.shape
        bottom = optional_reals(denominator, "denominator", tuple(grid))
        handle = lib.zl_parametric_from_coefficients(
            tops, bottom, math.prod(grid), dimension, _degrees(grid, "numerators"), len(grid)
        )
        return cls._made(handle, cls.from_coefficients, tops, bottom)

    @classmethod
    def from_bezier(cls, points: ArrayLike, weights: ArrayLike | None = None) -> Parametric:
        """A Bézier curve from (p + 1) × d control points, or a patch from (p + 1) × (q + 1) × 3.

        Parameters run from 0 to 1, with u along the first axis. Each point may have a weight, by
        which it is not multiplied.
        """
        net, masses, grid = _net(points, weights)
        handle = lib.zl_parametric_from_bezier(
            net, masses, math.prod(grid), net.shape[-1], _degrees(grid, "points"), len(grid)
        )
        return cls._made(handle, cls.from_bezier, net, masses)

    @classmethod
    def from_triangle(cls, points: ArrayLike, weights: ArrayLike | None = None) -> Parametric:
        """A triangular Bézier patch of degree p from (p + 1)(p + 2)/2 × 3 control points.

        That of uⁱvʲ(1 − u − v)ᵖ⁻ⁱ⁻ʲ is listed with i from 0 to p and, for each, j from 0 to p − i.
        """
        net = reals(points, "points", ("n", 3))
        masses = optional_reals(weights, "weights", (len(net),))
        degree = max(math.isqrt(2 * len(net)) - 1, 0)
        handle = lib.zl_parametric_from_triangle(net, masses, len(net), degree)
        return cls._made(handle, cls.from_triangle, net, masses)

    @classmethod
    def from_nurbs(
        cls,
        points: ArrayLike,
        degree: int | Sequence[int],
        knots: ArrayLike | Sequence[ArrayLike],
        weights: ArrayLike | None = None,
    ) -> Parametric:
        """A NURBS curve from n × d control points, or a surface from n × m × 3.

        A surface has a pair of degrees and a pair of knot vectors. Along a parameter of degree p,
        n points take n + p + 1 knots, clamped or not.
        """
        net, masses, grid = _net(points, weights)
        is_curve = len(grid) == 1
        degrees = naturals(degree, "degree", *([(), (1,)] if is_curve else [(2,)])).ravel()
        given: Any = [knots] if is_curve else knots
        if len(given) != len(grid):
            raise InvalidArgumentError("knots must be two vectors for a surface: of u, and of v")
        counts = [n + p + 1 for n, p in zip(grid, degrees.tolist(), strict=True)]
        vectors = [reals(row, "knots", (n,)) for row, n in zip(given, counts, strict=True)]
        knotting = np.concatenate(vectors), np.array(counts, np.intp), degrees, len(grid)
        handle = lib.zl_parametric_from_nurbs(
            net, masses, math.prod(grid), net.shape[-1], *knotting
        )
        kept = vectors[0] if is_curve else vectors
        return cls._made(handle, cls.from_nurbs, net, degrees, kept, masses)

    @classmethod
    def from_outline(cls, outline: Outline) -> Parametric:
        """The curve of a Fourier outline, for t from 0 to 2π."""
        handle = lib.zl_parametric_from_outline(Outline._handle_of(outline, "outline"))
        return cls._made(handle, cls.from_outline, outline)

    @classmethod
    def join(cls, parts: Iterable[Parametric]) -> Parametric:
        """One model with the patches of all parts: plane curves, space curves or surfaces."""
        shapes = tuple(parts)
        handles = [Parametric._handle_of(shape, "each part") for shape in shapes]
        return cls._made(lib.zl_parametric_join(handles, len(handles)), cls.join, shapes)

    @classmethod
    def load(cls, path: Path) -> Parametric:
        """Reads Bézier patches in BPT form, or NURBS in JSON, also geomdl's."""
        # Read here and only once, so that a pickle holds the very bytes of this shape.
        try:
            with open(c_path(path), "rb") as file:
                return cls.from_bytes(file.read())
        except OSError as cause:
            raise FileError(f"cannot read {os.fsdecode(path)}: {cause.strerror}") from cause
        except ParseError as cause:
            raise ParseError(f"{os.fsdecode(path)}: {cause}") from None

    @classmethod
    def from_bytes(cls, content: Bytes) -> Parametric:
        """Reads the bytes of such a file."""
        handle = lib.zl_parametric_from_buffer(*c_bytes(content))
        return cls._made(handle, cls.from_bytes, bytes(content))

    def with_domain(self, domain: ArrayLike) -> Parametric:
        """Formulas, coefficients or an outline over a (least, greatest) for each parameter."""
        count = self.parameter_count
        ends = reals(domain, "domain", *([(2,), (1, 2)] if count == 1 else [(2, 2)]))
        handle = lib.zl_parametric_with_domain(self._handle, ends, count)
        return self._made(handle, self.with_domain, ends)

    def span(self, index: int) -> Parametric:
        """One span alone, with the same parameters and nothing rounded."""
        handle = lib.zl_parametric_span(self._handle, index)
        return self._made(handle, self.span, index)


def _net(points: ArrayLike, weights: ArrayLike | None) -> tuple[Floats, Floats | None, list[int]]:
    """Control points, their weights, and their number along each parameter."""
    net = reals(points, "points", ("n", "d"), ("n", "m", "d"))
    return net, optional_reals(weights, "weights", net.shape[:-1]), list(net.shape[:-1])


def _degrees(grid: list[int], name: str) -> Indices:
    if 0 in grid:
        raise InvalidArgumentError(f"{name} is empty")
    return np.array([count - 1 for count in grid], np.intp)
