"""The coefficients of an outline's equation, against a resultant from SymPy."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
import zerolocus as zl

RANDOM = np.random.default_rng(0)
OUTLINES = {
    "ellipse": RANDOM.normal(size=(1, 4)),
    "two harmonics": RANDOM.normal(size=(2, 4)) * [[1], [0.1]],
    "three, the last tiny": RANDOM.normal(size=(3, 4)) * [[1], [0.1], [1e-9]],
    "no second harmonic": RANDOM.normal(size=(3, 4)) * [[1], [0], [0.1]],
    "flat top harmonic": [[0.7, 0, 0, 0], [0, 0, 0, 0.3]],
    "mirrored": [[0.7, 0, 0, 0.4], [0.1, 0, 0, -0.2]],
    # The square of the second entry lies halfway between two doubles.
    "a tie": [[1, 0, 0, (2**27 - 1) / 2**27]],
}


def exact_terms(rows):
    """The resultant in u = tan(t/2), up to a factor."""
    ring, u, x, y = sympy.ring("u x y", sympy.ZZ)
    scale = max(Fraction(entry).denominator for entry in rows.flat)
    pair = []
    for variable, columns in ((x, rows[:, :2]), (y, rows[:, 2:])):
        total, cos, sin = -scale * variable, ring(1), ring(0)
        for a, b in columns:
            cos, sin = cos * (1 - u**2) - 2 * u * sin, sin * (1 - u**2) + 2 * u * cos
            total *= 1 + u**2
            total += int(Fraction(a) * scale) * cos + int(Fraction(b) * scale) * sin
        pair.append(total)
    return {powers: int(value) for powers, value in pair[0].resultant(pair[1]).items()}


@pytest.mark.parametrize("name", OUTLINES)
def test_coefficients_are_correctly_rounded(name):
    rows = np.array(OUTLINES[name], float)
    model = zl.Outline.from_descriptors(rows).implicitize()
    exact, terms = exact_terms(rows * model.frame.matrix[0, 0]), model.terms()
    expected = [exact.get(tuple(powers), 0) for powers in terms.exponents.tolist()]
    # The two scales differ by a power of two.
    largest = int(np.abs(terms.coefficients).argmax())
    ratio = Fraction(terms.coefficients[largest]) / Fraction(expected[largest])
    power = ratio.numerator.bit_length() - ratio.denominator.bit_length()
    factor = min(
        (Fraction(2) ** (power + k) for k in (-1, 0, 1)), key=lambda f: abs(f - abs(ratio))
    )
    sign = 1 if ratio > 0 else -1
    assert terms.coefficients.tolist() == [float(sign * factor * entry) for entry in expected]
