"""Shapes whose every measure is known in closed form."""

import numpy as np
import zerolocus as zl

FOLIUM = "3*t/(1+t^3)", "3*t^2/(1+t^3)"


def assert_near(actual, expected, tolerance=1e-9):
    """Shapes must agree too, where NumPy's own check would broadcast."""
    assert np.shape(actual) == np.shape(expected)
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)


def angles(count):
    return np.linspace(0, 2 * np.pi, count, endpoint=False)


def ellipse_points(count=64, a=2.0, b=1.0):
    return np.column_stack([a * np.cos(angles(count)), b * np.sin(angles(count))])


def trefoil_points(count=120):
    radius = 3 + 0.5 * np.cos(3 * angles(count))
    return radius[:, None] * ellipse_points(count, 1, 1)


def sphere_points(count):
    directions = np.random.default_rng(0).normal(size=(count, 3))
    return directions / np.linalg.norm(directions, axis=1, keepdims=True)


def ellipsoid(*semi_axes):
    """Σ (xᵢ/aᵢ)² − 1, in the plane or in space."""
    d = len(semi_axes)
    exponents = [*(2 * np.eye(d, dtype=int)), [0] * d]
    return zl.Implicit.from_coefficients(exponents, [*(a**-2 for a in semi_axes), -1])


def folium():
    return zl.Parametric.from_formulas(*FOLIUM)


def saddle():
    return zl.Parametric.from_formulas("u", "v", "u*v").with_domain([[0, 1], [0, 1]])
