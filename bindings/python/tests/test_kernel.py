"""Kernels, against NumPy and SymPy."""

import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
import zerolocus as zl
from shapes import assert_near

RANDOM = np.random.default_rng(0)
MATRIX = RANDOM.integers(-5, 6, (9, 4)) @ RANDOM.integers(-5, 6, (4, 6))


@pytest.mark.parametrize("order", "CF")
def test_the_orthonormal_kernel(order):
    found = zl.kernel(np.array(MATRIX, float, order=order))
    _, values, right = np.linalg.svd(MATRIX)
    assert (found.rank, found.nullity, found.exact_basis) == (4, 2, None)
    assert found.gap > 1e12
    assert_near(found.singular_values, values)
    assert_near(found.basis.T @ found.basis, right[4:].T @ right[4:])


def test_the_echelon_and_exact_kernels_are_sympys():
    echelon, _ = sympy.Matrix.hstack(*sympy.Matrix(MATRIX).nullspace()).T.rref()
    assert_near(zl.kernel(MATRIX, "echelon").basis, np.array(echelon, float))
    for found in zl.kernel(MATRIX, "exact"), zl.exact_kernel(sympy.Matrix(MATRIX) / 7):
        assert sympy.Matrix(found.rational_basis) == echelon
        assert_near(found.basis, np.array(echelon, float))
        assert found.singular_values is None


def test_a_tolerance_no_basis_and_no_kernel():
    found = zl.kernel(np.diag([1, 1e-3, 1e-8]), "none", tolerance=1e-6)
    assert (found.rank, found.basis, found.gap) == (2, None, pytest.approx(1e5))
    assert zl.kernel(np.eye(3)).basis.shape == zl.exact_kernel(np.eye(3)).basis.shape == (0, 3)


@pytest.mark.parametrize(
    ("entry", "value"),
    [
        (2**64 + 1, 2**64 + 1),
        (10**900 + 1, 10**900 + 1),
        (np.int64(2**62 + 1), 2**62 + 1),
        (Fraction(1, 3), Fraction(1, 3)),
        ("1/3", Fraction(1, 3)),
        (0.1, Fraction(1, 10)),
        (Decimal("1.5E+30"), 15 * 10**29),
    ],
    ids=lambda entry: type(entry).__name__,
)
def test_exact_entries_lose_nothing(entry, value):
    assert zl.exact_kernel([[entry, -1]]).rational_basis == ((1, value),)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_an_array_of_floats_means_their_shortest_spelling(dtype):
    assert zl.exact_kernel(np.array([[0.1, -1]], dtype)).exact_basis == ((10, 1),)


def test_integers_past_pythons_limit_on_digits():
    big = 10**900 + 1
    chain = [[big if j == i else -(j == i + 1) for j in range(7)] for i in range(6)]
    assert zl.exact_kernel(chain).exact_basis == (tuple(big**k for k in range(7)),)


@pytest.mark.parametrize("iteration", zl.Iteration)
def test_one_vector_by_iteration(iteration):
    found = zl.kernel_vector([[1, 2, 3], [4, 5, 6]], iteration, max_iterations=100_000)
    assert found.converged and found.residual <= 1e-12 and found.iterations >= 1
    assert_near(found.vector / found.vector[0], [1, -2, 1])
    assert not zl.kernel_vector(np.eye(3), iteration).converged


def test_single_precision_has_its_own_rounding():
    matrix = np.array([[0.1, 0.2, 0.3], [0.4, 0.5, 0.6], [0.7, 0.8, 0.9]], np.float32)
    assert zl.kernel(matrix).rank == np.linalg.matrix_rank(matrix) == 2
    assert zl.kernel_vector(matrix).converged


def test_sympys_floats_mean_their_digits():
    assert zl.exact_kernel(sympy.Matrix([[0.5, 1]])).exact_basis == ((2, -1),)
    assert zl.exact_kernel(sympy.Matrix([[0.1, -1]])).exact_basis == ((10, 1),)
    long = "0." + "123456789" * 4
    found = zl.exact_kernel([[sympy.Float(long, 36), -1]])
    assert found.rational_basis == ((1, Fraction(long)),)


@pytest.mark.parametrize("show", [str, repr, lambda it: repr(sympy.Matrix(it)), np.ndarray.tolist])
def test_a_matrix_as_python_prints_it(show):
    text = str(show(MATRIX))
    assert zl.exact_kernel(text).exact_basis == zl.exact_kernel(MATRIX).exact_basis
    assert zl.kernel(text).rank == 4


@pytest.mark.parametrize("prime", [2, 3, 65521, 2**31 - 1, 2**64 - 59])
def test_kernels_modulo_a_prime_are_sympys(prime):
    from sympy.polys.matrices import DomainMatrix

    field = sympy.GF(prime, symmetric=False)
    expected, _ = DomainMatrix.from_list(MATRIX.tolist(), field).nullspace().rref()
    found = zl.exact_kernel(MATRIX, modulus=prime).exact_basis
    assert list(map(list, found)) == [list(map(int, row)) for row in expected.to_list()]


@pytest.mark.parametrize(("rank", "bits"), [(3, 2000), (12, 300), (12, 40), (30, 5)])
def test_long_solutions_are_sympys(rank, bits):
    from sympy.polys.matrices import DomainMatrix

    draw = random.Random(rank)
    rows = [[draw.randint(-(2**bits), 2**bits) for _ in range(rank + 6)] for _ in range(rank)]
    rows.insert(1, [a - 3 * b for a, b in zip(rows[0], rows[-1], strict=True)])
    expected, _ = DomainMatrix.from_list(rows, sympy.QQ).nullspace().rref()
    found = zl.exact_kernel(rows).rational_basis
    assert [[sympy.QQ(*it.as_integer_ratio()) for it in row] for row in found] == expected.to_list()
