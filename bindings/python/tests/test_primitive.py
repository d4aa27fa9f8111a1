"""Primitives: made, fitted and recognized."""

import pickle

import numpy as np
import pytest
import zerolocus as zl
from numpy.testing import assert_allclose

Z = [0, 0, 1]


def bore(count, noise, seed=0):
    rng = np.random.default_rng(seed)
    turn, height = rng.uniform(0, 2, count), rng.uniform(0, 3, count)
    points = np.column_stack([2 * np.cos(turn), 2 * np.sin(turn), height])
    return points + noise * rng.normal(size=points.shape)


@pytest.mark.parametrize(
    ("primitive", "distance"),
    [
        (zl.Primitive.plane([0, 0, 1], [0, 0, 2]), -1),
        (zl.Primitive.sphere([0, 0, 0], 2), 3),
        (zl.Primitive.cylinder([0, 0, 0], [1, 0, 0], 1), 3),
        (zl.Primitive.cone([0, 0, 0], Z, np.pi / 3), 2.5),
        (zl.Primitive.torus([0, 0, 0], Z, 4, 2), -1),
        (zl.Primitive("torus", [0, 0, 0], Z, 1, 3, sheet="inner"), 3),
        (zl.Primitive("ellipse", [3, 0], [1, 0], 2, 1), 3),
    ],
)
def test_each_kind_has_its_distance_and_survives_a_pickle(primitive, distance):
    point = np.array([3.0, 4, 0])[: primitive.dimension]
    copy = pickle.loads(pickle.dumps(primitive))
    assert (copy.kind, copy.sheet) == (primitive.kind, primitive.sheet)
    found = copy.distances([point])
    assert_allclose(found.distances, [distance])
    assert_allclose(found.feet + distance * found.normals, [point], atol=1e-14)


def test_a_primitive_moves_and_gives_its_model():
    moved = zl.Primitive.cylinder([1, 0, 0], Z, 2).moved(np.eye(3)[[2, 0, 1]], [0, 0, 3])
    assert_allclose([moved.origin, moved.axis], [[0, 1, 3], [1, 0, 0]])
    assert (moved.radius, moved.minor_radius, moved.angle) == (2, None, None)
    assert list(moved.implicit().sides([[9, 1, 4], [0, 1, 6]])) == [-1, 1]
    assert repr(moved).startswith("<zerolocus.Primitive cylinder x=0 y=1 z=3")


def test_a_plane_is_that_of_the_singular_value_decomposition():
    rng = np.random.default_rng(1)
    points = rng.normal(size=(50, 3)) * [3, 2, 0.01]
    weights = rng.uniform(0.5, 2, 50)
    middle = np.average(points, axis=0, weights=weights)
    normal = np.linalg.svd(np.sqrt(weights)[:, None] * (points - middle))[2][2]
    plane = zl.fit_primitive(points, weights=weights).primitive
    assert plane.kind == "plane"
    assert_allclose([plane.origin, plane.axis], [middle, normal * np.sign(normal[2])], atol=1e-12)


def test_a_fit_reports_its_uncertainty_and_is_drawn(tmp_path):
    points = bore(200, 1e-3)
    fit = zl.fit_primitive(points)
    distances = fit.primitive.distances(points).distances
    assert (fit.primitive.kind, fit.converged, fit.warnings) == ("cylinder", True, ())
    assert abs(fit.primitive.radius - 2) < 4 * fit.deviations["radius"] < 0.01
    assert_allclose(fit.covariance[6, 6], fit.deviations["radius"] ** 2)
    assert_allclose([fit.form_error, fit.max_distance], [np.ptp(distances), abs(distances).max()])
    assert pickle.loads(pickle.dumps(fit)).primitive.radius == fit.primitive.radius
    fit.primitive.plot(tmp_path / "bore.svg", points, title="a bore")
    assert "a bore" in (tmp_path / "bore.svg").read_text("utf-8")


def test_a_robust_loss_counts_the_outliers():
    points = bore(200, 1e-3)
    points[:40, :2] *= np.linspace(1.1, 1.5, 40)[:, None]
    fit = zl.fit_primitive(points, "cylinder", loss="cauchy")
    assert fit.outliers == 40
    assert abs(fit.primitive.radius - 2) < 4 * fit.deviations["radius"] < 0.01


def test_too_few_points_give_a_warning_or_an_error():
    fit = zl.fit_primitive(bore(4, 0), "sphere")
    assert (fit.deviations, fit.covariance) == ({}, None)
    assert "no point is to spare" in fit.warnings[0]
    with pytest.raises(zl.Error, match="at least 7"):
        zl.fit_primitive(bore(6, 0), "torus")
    with pytest.raises(ValueError, match="kind"):
        zl.fit_primitive(bore(9, 0), "cube")


def test_each_patch_is_recognized_or_none():
    net = np.array([[[x, y, z] for z in (0, 1)] for x, y in [(3, 0), (3, 3), (0, 3)]], float)
    arc = zl.Parametric.from_bezier(net, weights=[[1, 1], [1, 1], [2, 2]])
    found, parabolic = zl.recognize(zl.Parametric.join([arc, zl.Parametric.from_bezier(net)]), 1e-9)
    assert parabolic is None
    assert (found.primitive.kind, found.reversed) == ("cylinder", False)
    assert_allclose(found.primitive.radius, 3)
    assert 0 < found.error < 1e-12
