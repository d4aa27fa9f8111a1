"""Kernels, against NumPy and SymPy."""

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
