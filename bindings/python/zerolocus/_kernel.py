"""Ranks and null spaces of matrices."""

import operator
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._choices import Basis, Iteration, Layout, encode
from ._control import Control, Progress, for_call
from ._errors import InvalidArgumentError
from ._exact import read_hexadecimal, read_integers, spell_matrix
from ._inputs import Floats, as_array, check_shape, reals
from ._library import Handle, lib

ExactMatrix: TypeAlias = ArrayLike | Sequence[Sequence[int | float | Fraction | Decimal | str]]

# A whole number below this is a double, and is its own shortest decimal spelling.
_SHORT_LIMIT = 10**15


@dataclass(frozen=True, eq=False)
class Kernel:
    """The rank of a matrix A, and a basis of the vectors v with `A @ v == 0`, one to a row.

    `gap` is the least singular value kept over the greatest one dropped. `basis` is None if none
    was asked for. An exact kernel has no `singular_values`; its `exact_basis` has coprime integers,
    or residues, and its `basis` is rounded.
    """

    rank: int
    nullity: int
    gap: float
    singular_values: Floats | None
    basis: Floats | None
    exact_basis: tuple[tuple[int, ...], ...] | None = field(repr=False)

    @property
    def rational_basis(self) -> tuple[tuple[Fraction, ...], ...] | None:
        """The exact basis in reduced row echelon form: each vector starts with a one."""
        if self.exact_basis is None:
            return None
        leads = [next(filter(None, vector)) for vector in self.exact_basis]
        pairs = zip(self.exact_basis, leads, strict=True)
        return tuple(tuple(Fraction(entry, lead) for entry in vector) for vector, lead in pairs)


@dataclass(frozen=True, eq=False)
class KernelVector:
    """A unit vector v. `residual` is |A @ v| over the Frobenius norm of A."""

    vector: Floats
    converged: bool
    residual: float
    iterations: int


def kernel(
    matrix: ArrayLike,
    basis: Basis | str = "orthonormal",
    *,
    tolerance: float | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> Kernel:
    """The rank and kernel of a matrix, which is read in place in C or Fortran order.

    A string is read as it is pasted from MATLAB, NumPy, Julia or Mathematica.

    Singular values up to `tolerance` times the largest count as zero; by default that is
    max(rows, columns) times the epsilon of the array's type. The exact basis is that of
    `exact_kernel`.
    """
    code = encode(Basis, basis, "basis")
    if basis in (Basis.EXACT, Basis.HEXADECIMAL):
        if tolerance:
            raise InvalidArgumentError("an exact kernel takes no tolerance")
        return exact_kernel(matrix, threads=threads, progress=progress)
    with Control(threads, progress) as control:
        if isinstance(matrix, str):
            found = lib.zl_kernel_parse(matrix, code, tolerance or 0, None, control)
        else:
            view = _view(matrix)
            cutoff = tolerance or _rounding(matrix)
            found = lib.zl_kernel_from_matrix(*view, code, cutoff, control)
    rank, nullity, gap = lib.zl_kernel_rank(found)
    vectors = None if basis == Basis.NONE else _vectors(found, nullity, rank + nullity)
    return Kernel(rank, nullity, gap, lib.zl_kernel_singular_values(found), vectors, None)


def exact_kernel(
    matrix: ExactMatrix,
    *,
    modulus: int | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> Kernel:
    """The exact kernel of integers of any size, Fractions, Decimals, or strings such as "1/3".

    A float means its shortest decimal spelling, so 0.1 is 1/10. The whole matrix may be one string,
    as for `kernel`. With a `modulus`, a prime below 2**64, it is the kernel modulo that prime.
    """
    entries = matrix if isinstance(matrix, str) else _exact_entries(matrix)
    prime = None if modulus is None else str(operator.index(modulus))
    code = encode(Basis, Basis.HEXADECIMAL, "basis")
    is_short = not isinstance(entries, str) and prime is None and _holds_short_integers(entries)
    is_decimal = not (isinstance(entries, str) or is_short or prime) and entries.dtype.kind == "f"
    with for_call(threads, progress) as control:
        if isinstance(entries, str):
            found = lib.zl_kernel_parse(entries, code, 0, prime, control)
        elif is_short:
            found = lib.zl_kernel_from_matrix(*_view(entries), code, 0, control)
        elif is_decimal:
            rows, columns = entries.shape
            layout = encode(Layout, "row_major", "layout")
            found = lib.zl_kernel_from_text(spell_matrix(entries), rows, columns, layout, control)
        else:
            listed = entries if entries.dtype.kind == "f" else entries.tolist()
            found = lib.zl_kernel_parse(spell_matrix(listed), code, 0, prime, control)
    rank, nullity, gap = lib.zl_kernel_rank(found)
    if nullity == 0:
        return Kernel(rank, 0, gap, None, np.empty((0, rank)), ())
    lines = lib.zl_kernel_exact_basis(found).splitlines()
    integers = tuple(map(read_integers if is_decimal else read_hexadecimal, lines))
    return Kernel(rank, nullity, gap, None, _vectors(found, nullity, rank + nullity), integers)


def kernel_vector(
    matrix: ArrayLike,
    iteration: Iteration | str = "inverse",
    *,
    tolerance: float | None = None,
    max_iterations: int | None = None,
    threads: int = 1,
    progress: Progress | None = None,
) -> KernelVector:
    """Iterates towards one unit vector of the kernel. Check `converged`: it returns either way.

    `tolerance` bounds the residual, and is 1e-12 by default, or the rounding of a shorter type.
    """
    view = _view(matrix)
    vector = np.empty(view[2])
    how = (
        encode(Iteration, iteration, "iteration"),
        tolerance or _rounding(matrix),
        max_iterations or 0,
    )
    with Control(threads, progress) as control:
        converged, residual, iterations = lib.zl_kernel_vector(*view, *how, control, vector)
    return KernelVector(vector, bool(converged), residual, iterations)


def _rounding(matrix: ArrayLike) -> float:
    """The relative error of a matrix held in less than double precision, and otherwise 0."""
    array = as_array(matrix, "matrix", None)
    if array.dtype.kind != "f" or array.dtype.itemsize >= np.dtype(float).itemsize:
        return 0
    # A tolerance of 1 would drop even the largest singular value.
    return min(max(array.shape, default=1) * float(np.finfo(array.dtype).eps), 0.5)


def _exact_entries(matrix: ExactMatrix) -> NDArray[Any]:
    """An array in which nothing is rounded, as a list of large integers would be."""
    is_numeric = isinstance(matrix, np.ndarray) and matrix.dtype.kind in "iuf"
    entries = as_array(matrix, "matrix", None if is_numeric else object)
    check_shape(entries, "matrix", ("rows", "columns"))
    if not is_numeric and set(map(type, entries.flat)) <= {int, bool}:
        with suppress(OverflowError):
            return entries.astype(np.int64)
    return entries


def _holds_short_integers(entries: NDArray[Any]) -> bool:
    if entries.dtype.kind not in "iu":
        return False
    return (
        entries.size == 0 or -_SHORT_LIMIT < int(entries.min()) <= int(entries.max()) < _SHORT_LIMIT
    )


def _view(matrix: ArrayLike) -> tuple[Floats, int, int, int, int]:
    """The entries, rows, columns, layout and leading dimension that C takes."""
    array = reals(matrix, "matrix", ("rows", "columns"), by_rows=False)
    layout = Layout.ROW_MAJOR if array.flags.c_contiguous else Layout.COLUMN_MAJOR
    return array, array.shape[0], array.shape[1], encode(Layout, layout, "layout"), 0


def _vectors(found: Handle, nullity: int, columns: int) -> Floats:
    entries: Floats = lib.zl_kernel_basis(found)
    return entries.reshape(nullity, columns)
