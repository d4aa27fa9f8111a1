"""Implicit equations, against SymPy."""

import math

import numpy as np
import pytest
import sympy
import zerolocus as zl
from shapes import assert_near, ellipse_points, ellipsoid, folium
from sympy.abc import t, u, v, x, y, z


def test_the_exact_equation_is_sympys_resultant():
    top_x, top_y, bottom = t**3 - sympy.Rational(2, 3) * t, 10**30 * t**2 + 1, t**2 + 7
    model = zl.implicitize(zl.Parametric.from_formulas(top_x / bottom, top_y / bottom))
    resultant = sympy.resultant(bottom * x - top_x, bottom * y - top_y, t)
    assert sympy.cancel(model.to_sympy() / resultant).is_Rational
    assert model.exact == sympy.Poly(model.to_sympy(), x, y).as_dict()
    assert math.gcd(*model.exact.values()) == 1


def test_a_surface_vanishes_on_its_parameterization():
    enneper = u - u**3 / 3 + u * v**2, v - v**3 / 3 + v * u**2, u**2 - v**2
    model = zl.implicitize(zl.Parametric.from_formulas(*enneper), mode="exact")
    assert model.degree == 9
    assert sympy.expand(model.to_sympy(*enneper)) == 0


def test_the_equations_of_a_twisted_cubic_generate_its_ideal():
    model = zl.implicitize(zl.Parametric.from_formulas("t", "t^2", "t^3"))
    equations = [model.equation(k).to_sympy() for k in range(model.equation_count)]
    assert sympy.groebner(equations, z, y, x).exprs == [z - x**3, y - x**2]
    assert model.exact is None
    with pytest.raises(zl.UnavailableError, match="equation"):
        model.to_sympy()


def test_a_model_in_doubles_becomes_fractions_that_do_not_cancel():
    far = ellipsoid(2, 1).transformed([[1, 1], [0, 1]], [1e15, 0.1])
    dx, dy = u - 10**15, v - sympy.Rational(1, 10)
    assert sympy.expand(far.to_sympy(u, v) - ((dx - dy) ** 2 / 4 + dy**2 - 1)) == 0


def assert_is_the_folium(model):
    # x³ + y³ − 3xy in graded order.
    coefficients = model.terms("caller").coefficients
    assert_near(coefficients / coefficients[-1], [0, 0, 0, 0, -3, 0, 1, 0, 0, 1], 1e-7)
    assert model.exact is None


def on_folium(s):
    return 3 * s / (1 + s**3), 3 * s**2 / (1 + s**3)


def test_numeric_equations_from_a_shape_a_function_and_points():
    assert_is_the_folium(zl.implicitize(folium(), mode="numeric"))
    assert_is_the_folium(zl.implicitize_sampler(on_folium, (0, 5), 2))
    model = zl.implicitize_points([on_folium(s) for s in np.linspace(-0.5, 5, 60)])
    assert_is_the_folium(model)
    assert (model.report.rank, model.report.kernel_dimension) == (len(model.report.support) - 1, 1)
    assert model.report.gap > 1e6


def test_a_sampled_surface():
    model = zl.implicitize_sampler(lambda a, b: (a, b, a * b**2), [[0, 1], [1, 3]], 3)
    assert model.degree == 3
    assert_near(model.distances([0.5, 2.5, 0.5 * 2.5**2]).distances, 0)


def test_points_on_a_space_curve():
    circle = np.column_stack([ellipse_points(40, 1, 1), np.full(40, 2)])
    model = zl.implicitize_points(circle, space_curve=True)
    assert model.equation_count >= 2
    assert_near(model.distances([4, 0, 6]).distances, 5, 1e-7)


def test_support_degree_and_tolerance():
    support = {(3, 0), (0, 3), (1, 1)}
    assert set(zl.implicitize(folium(), support=sorted(support)).report.support) == support
    wave = zl.Parametric.from_formulas("t", "2^t").with_domain([0, 1])
    assert zl.implicitize(wave, degree=2).degree == 2
    assert zl.implicitize(wave, tolerance=0.2).degree == 1
