"""Shapes built against what the queries choose for themselves: boxes, tolerances and cells."""

import numpy as np
import pytest
import sympy
import zerolocus as zl
from shapes import assert_near, trefoil_points

x, y, z = sympy.symbols("x y z")


def model_of(expression, *variables):
    terms = sympy.Poly(expression, *variables).terms()
    return zl.Implicit.from_coefficients([t[0] for t in terms], [float(t[1]) for t in terms])


def test_a_piece_smaller_than_the_tolerance_is_meshed_and_measured():
    model = model_of((x**2 + y**2 + z**2 - 1) * ((x - 3) ** 2 + y**2 + z**2 - 1e-6), x, y, z)
    mesh = model.mesh()
    assert mesh.certified and len(mesh.vertices) - len(mesh.triangles) // 2 == 4
    assert_near(model.measures().area, 4 * np.pi * (1 + 1e-6), 1e-8)


@pytest.mark.parametrize("axes", [(1, 1, 0.004), (1, 0.004, 0.004)])
def test_a_sharp_rim_or_tip_is_reached(axes):
    mesh = model_of(
        sum((v / a) ** 2 for v, a in zip((x, y, z), axes, strict=True)) - 1, x, y, z
    ).mesh()
    assert_near(np.abs(mesh.vertices).max(axis=0), axes, mesh.tolerance)


@pytest.mark.parametrize("thinness", [1e2, 1e4])
def test_a_spike_between_the_first_cells_is_followed(thinness):
    # A ball and a needle along x, blended.
    ball = x**2 + y**2 + z**2 - 1
    needle = (x - 1) ** 2 + thinness * ((y - 0.1) ** 2 + (z - 0.13) ** 2) - 1
    model = model_of(ball * needle * (x**2 + y**2 + z**2) - 0.01, x, y, z)
    tip = model.distances([3, 0.1, 0.13]).feet
    assert tip[0] > 1.9
    mesh = model.mesh()
    assert mesh.vertices[:, 0].max() > tip[0] - mesh.tolerance


def test_a_far_piece_of_a_curve_is_not_lost_in_silence():
    model = model_of((x**4 + y**2 - 1) * ((x - 300) ** 2 + y**2 - 1), x, y)
    assert len(model.contours().polylines) == 2
    assert len(model.topology().pieces) == 2


@pytest.mark.parametrize("harmonics", [2, 3, 4, 5])
def test_annihilation_has_no_far_branch(harmonics):
    points = trefoil_points() @ [[1, 0.2], [0, 0.7]]
    points[:, 1] += 0.2 * points[:, 0] ** 2
    try:
        model = zl.Outline.from_points(points, harmonics).implicitize("annihilation")
    except zl.AmbiguousError:
        assert harmonics > 3
        return
    turn = np.linspace(0, 2 * np.pi, 997)
    ring = np.column_stack([np.cos(turn), np.sin(turn)])
    assert (model.sides(np.geomspace(5, 1e9, 40)[:, None, None] * ring) == 1).all()
