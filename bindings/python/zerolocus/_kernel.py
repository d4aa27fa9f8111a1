"""Ranks and null spaces of matrices."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._choices import Basis, Iteration, Layout, encode
from ._control import Control, Progress
from ._errors import InvalidArgumentError
from ._exact import read_integers, spell
from ._inputs import Floats, as_array, check_shape, reals
from ._library import Handle, lib

ExactMatrix: TypeAlias = ArrayLike | Sequence[Sequence[int | float | Fraction | Decimal | str]]


@dataclass(frozen=True, eq=False)
class Kernel:
    """The rank of a matrix A, and a basis of the vectors v with `A @ v == 0`, one to a row.

    `gap` is the least singular value kept over the greatest one dropped. `basis` is None if none
    was asked for. An exact kernel has no `singular_values`; its `exact_basis` has coprime integers,
    and its `basis` is rounded.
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

    Singular values up to `tolerance` times the largest count as zero; by default that is
    max(rows, columns) times the machine's epsilon. The exact basis is that of `exact_kernel`.
    """
    code = encode(Basis, basis, "basis")
    if basis == Basis.EXACT:
        if tolerance:
            raise InvalidArgumentError("an exact kernel takes no tolerance")
        return exact_kernel(matrix, threads=threads, progress=progress)
    with Control(threads, progress) as control:
        found = lib.zl_kernel_from_matrix(*(view := _view(matrix)), code, tolerance or 0, control)
    rank, nullity, gap = lib.zl_kernel_rank(found)
    vectors = None if basis == Basis.NONE else _vectors(found, nullity, view[2])
    return Kernel(rank, nullity, gap, lib.zl_kernel_singular_values(found), vectors, None)


def exact_kernel(
    matrix: ExactMatrix, *, threads: int = 1, progress: Progress | None = None
) -> Kernel:
    """The exact kernel of integers of any size, Fractions, Decimals, or strings such as "1/3".

    A float means its shortest decimal spelling, so 0.1 is 1/10.
    """
    # NumPy would round a list of large integers to doubles. A single has its own spelling.
    is_floats = isinstance(matrix, np.ndarray) and matrix.dtype.kind == "f"
    entries = as_array(matrix, "matrix", None if is_floats else object)
    check_shape(entries, "matrix", ("rows", "columns"))
    text, layout = " ".join(map(spell, entries.flat)), encode(Layout, Layout.ROW_MAJOR, "layout")
    with Control(threads, progress) as control:
        found = lib.zl_kernel_from_text(text, *entries.shape, layout, control)
    rank, nullity, gap = lib.zl_kernel_rank(found)
    integers = tuple(map(read_integers, lib.zl_kernel_exact_basis(found).splitlines()))
    return Kernel(rank, nullity, gap, None, _vectors(found, nullity, entries.shape[1]), integers)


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

    `tolerance` bounds the residual, and is 1e-12 by default.
    """
    view = _view(matrix)
    vector = np.empty(view[2])
    how = encode(Iteration, iteration, "iteration"), tolerance or 0, max_iterations or 0
    with Control(threads, progress) as control:
        converged, residual, iterations = lib.zl_kernel_vector(*view, *how, control, vector)
    return KernelVector(vector, bool(converged), residual, iterations)


def _view(matrix: ArrayLike) -> tuple[Floats, int, int, int, int]:
    """The entries, rows, columns, layout and leading dimension that C takes."""
    array = reals(matrix, "matrix", ("rows", "columns"), by_rows=False)
    layout = Layout.ROW_MAJOR if array.flags.c_contiguous else Layout.COLUMN_MAJOR
    return array, array.shape[0], array.shape[1], encode(Layout, layout, "layout"), 0


def _vectors(found: Handle, nullity: int, columns: int) -> Floats:
    entries: Floats = lib.zl_kernel_basis(found)
    return entries.reshape(nullity, columns)
