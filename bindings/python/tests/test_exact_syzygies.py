"""Exact syzygies, against Gavriil's thesis and SymPy."""

import pickle
from fractions import Fraction

import sympy
import zerolocus as zl


def test_the_folium_from_exact_samples_is_example_5():
    samples = [(t, Fraction(3 * t, t**3 + 1), Fraction(3 * t**2, t**3 + 1)) for t in range(10)]
    folium = pickle.loads(pickle.dumps(zl.Representation.from_exact_samples(samples)))
    x, y = sympy.symbols("x y")
    thesis = sympy.Matrix([[-x, 0, -y / 3], [y, -x, 1], [0, y, -x / 3]])
    assert sympy.Matrix(folium.exact_matrix()) == thesis
    third = Fraction(-1, 3)
    assert folium.exact_syzygies()[2] == [[third, 0, 0], [0, 0, third], [0, 1, 0]]
    assert folium.exact_mu_basis()[0] == [[0, 1], [-1, 0], [0, 0]]
