"""Formulas as people write them, and equations with constants, against SymPy."""

import pickle

import pytest
import sympy
import zerolocus as zl
from sympy.abc import a, b, t, x, y, z


def test_an_ellipse_keeps_its_semi_axes():
    ellipse = zl.SymbolicEquation.from_formulas("a cos(t)", "b sin(t)")
    assert ellipse.to_sympy() == b**2 * x**2 + a**2 * y**2 - a**2 * b**2
    assert (ellipse.coordinates, ellipse.parameters) == (("x", "y"), ("t",))
    assert (ellipse.constants, ellipse.degree, ellipse.term_count) == (("a", "b"), 2, 3)
    assert ellipse.formula("matlab") == "b.^2.*x.^2 + a.^2.*y.^2 - a.^2.*b.^2"
    assert ellipse.implicit({a: 2, "b": 0.5}).to_sympy() == x**2 + 16 * y**2 - 4
    assert str(pickle.loads(pickle.dumps(ellipse))) == str(ellipse)
    with pytest.raises(zl.InvalidArgumentError, match="no value: b"):
        ellipse.implicit("a=2")


def test_any_sympy_symbol_comes_back_as_itself():
    big, small, p = sympy.symbols("E lambda p'", positive=True)
    formulas = sympy.Matrix([big * p + sympy.E, small * sympy.sqrt(2) * p**2])
    equation = zl.SymbolicEquation.from_formulas(formulas, parameters=[p])
    assert equation.to_sympy().free_symbols == {big, small, x, y}
    assert sympy.expand(equation.to_sympy(*formulas)) == 0


def test_a_subscript_in_braces():
    slope = sympy.Symbol("a_{1}")
    assert zl.SymbolicEquation.from_formulas(t, slope * t).to_sympy() == slope * x - y


def test_a_resultant_with_constants():
    top_x, top_y = a * t**3 + b * t, t**2 + a * b * t + 1
    found = zl.SymbolicEquation.from_formulas(top_x / (t + b), top_y / (t + b)).to_sympy()
    resultant = sympy.resultant(x * (t + b) - top_x, y * (t + b) - top_y, t)
    assert not sympy.cancel(resultant / found).has(x, y)


def test_the_offset_of_a_parabola_by_any_distance():
    speed = sympy.sqrt(1 + 4 * t**2)
    offset = t - 2 * a * t / speed, t**2 + a / speed
    equation = zl.SymbolicEquation.from_formulas(*offset)
    assert equation.degree == 6 and equation.is_irreducible
    at_one = [formula.subs(t, sympy.Rational(2, 3)) for formula in offset]
    assert sympy.expand(equation.to_sympy(*at_one)) == 0


def test_a_shape_takes_parameters_and_constants():
    shape = zl.Parametric.from_formulas(
        "x = 2a p, y = a p², z = q", parameters="p,q", constants={a: 3}
    )
    copy = pickle.loads(pickle.dumps(shape))
    model = zl.implicitize(copy)
    assert model.to_sympy(x, y, z) == x**2 - 12 * y
    with pytest.raises(zl.ParseError, match=r"formula for y: position 4.*1/\(2\*t\)"):
        zl.Parametric.from_formulas("t", "1/2t")
