"""Fourier outlines, against pyefd."""

import numpy as np
import pyefd
import pytest
import zerolocus as zl
from shapes import angles, assert_near, trefoil_points

POINTS = trefoil_points() @ [[1, 0.2], [0, 0.7]] + [10, 20]
CLOSED = np.vstack([POINTS, POINTS[:1]])


def test_descriptors_are_those_of_pyefd():
    outline = zl.Outline.from_points(POINTS, 8)
    assert outline.harmonics == 8
    assert_near(outline.descriptors, pyefd.elliptic_fourier_descriptors(CLOSED, order=8))
    assert_near(outline.centre, pyefd.calculate_dc_coefficients(CLOSED))


def test_pyefds_curve_is_the_zero_set():
    coeffs = pyefd.elliptic_fourier_descriptors(CLOSED, order=6)
    locus = pyefd.calculate_dc_coefficients(CLOSED)
    curve = pyefd.reconstruct_contour(coeffs, locus, num_points=41)[:-1]
    outline = zl.Outline.from_pyefd(coeffs, locus)
    assert_near(outline(angles(40)), curve)
    assert_near(zl.Parametric.from_outline(outline)(angles(40)), curve)
    model = outline.implicitize()
    assert_near(model.distances(curve).distances, np.zeros(40))
    assert set(model.sides(locus + 0.99 * (curve - locus))) == {-1}
    assert set(model.sides(locus + 1.01 * (curve - locus))) == {1}
    assert_near(zl.Outline.from_implicit(model)(angles(40)), curve)


def test_a_tolerance_is_met_and_a_finer_one_takes_more_harmonics():
    coarse, fine = (zl.Outline.from_tolerance(POINTS, tolerance) for tolerance in (0.3, 0.02))
    assert coarse.harmonics < fine.harmonics
    assert abs(fine.implicitize().distances(POINTS).distances).max() <= 0.02


@pytest.mark.parametrize("method", zl.OutlineMethod)
def test_one_harmonic_is_an_ellipse(method):
    model = zl.Outline.from_descriptors([[3, 0, 0, 2]], centre=[1, 5]).implicitize(method)
    assert model.degree == 2
    assert_near(model.distances([[5, 5], [-2, 5], [1, 4]]).distances, [1, 0, -1])
    assert model.report.kernel_dimension == (1 if method == "annihilation" else None)
