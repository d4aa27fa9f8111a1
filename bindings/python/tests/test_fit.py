"""Fits, certificates and accumulators."""

import copy
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import zerolocus as zl
from shapes import assert_near, ellipse_points, ellipsoid, sphere_points, trefoil_points

CONIC = {"shape": "convex", "degree": 2}


@pytest.mark.parametrize("shape", [shape for shape in zl.Shape if shape != "free"])
def test_each_promise_is_proven(shape):
    model = zl.fit(ellipse_points(), shape=shape, degree=4)
    assert model.verify() is model.certificate.shape is shape
    assert_near(model.distances([[2.1, 0], [0, 0.9]]).distances, [0.1, -0.1], 1e-3)
    for square in model.certificate.squares:
        assert square.gram.shape == (len(square.exponents),) * 2
        assert np.linalg.eigvalsh(square.gram).min() > -1e-12


@pytest.mark.parametrize("method", zl.FitMethod)
def test_each_method_finds_a_circle(method):
    model = zl.fit(ellipse_points(a=3, b=3), shape="free", degree=2, method=method)
    assert_near(model.ellipsoid.semi_axes, [3, 3], 0.02)
    assert model.certificate is None and model.exact is None
    with pytest.raises(zl.NotCertifiedError):
        model.verify()


def test_an_ellipsoid_is_recovered_with_its_normals():
    sphere, axes, centre = sphere_points(300), np.array([1, 3, 2]), [10, 20, 30]
    points = sphere * axes + centre
    model = zl.fit(points, normals=sphere / axes, **CONIC)
    assert_near(model.ellipsoid.centre, centre, 1e-6)
    assert_near(model.ellipsoid.semi_axes, [3, 2, 1], 1e-6)
    assert_near(abs(model.ellipsoid.directions), np.eye(3)[[1, 2, 0]], 1e-6)
    assert_near(model.extent, [points.min(axis=0), points.max(axis=0)])


def test_the_report_measures_the_input():
    points = trefoil_points()
    model = zl.fit(points, shape="star", degree=4, ordered=True, iterations=3)
    distances = model.distances(points).distances
    assert model.report.rms_distance == pytest.approx(np.sqrt(np.mean(distances**2)))
    assert model.report.max_distance == pytest.approx(abs(distances).max())
    assert 1 <= model.report.iterations <= 3
    assert model.report.method and model.report.stop_reason


def test_weights_and_a_robust_loss_discount_an_outlier():
    points = np.vstack([ellipse_points(), [2.6, 0.1]])

    def error(**options):
        return abs(zl.fit(points, **CONIC, **options).ellipsoid.semi_axes - [2, 1]).max()

    assert error() > 0.01
    assert error(weights=[1] * 64 + [0]) < 1e-6
    assert error(loss="cauchy", loss_scale=0.01) < 1e-3


def test_a_tolerance_picks_the_lowest_degree():
    assert zl.fit(ellipse_points(), shape="star", tolerance=1e-4).degree == 2
    with pytest.raises(zl.NotConvergedError):
        zl.fit(trefoil_points(), **CONIC, tolerance=1e-4)


def test_a_ridge_shrinks_the_coefficients():
    def size(ridge):
        model = zl.fit(trefoil_points(), shape="free", degree=6, ridge=ridge, refinement="none")
        return np.linalg.norm(model.terms().coefficients)

    assert size(0.1) < size(0) / 2


def test_the_focus_and_the_enclosure_are_kept():
    star = zl.fit(ellipse_points(), shape="line-convex", degree=2, focus=[0.25, -0.125])
    assert_near(star.frame.origin, [0.25, -0.125])
    assert star.enclosure is None
    around = zl.Ellipsoid([0.5, 0], [5, 4], [[0.6, 0.8], [-0.8, 0.6]])
    kept = zl.fit(ellipse_points(), shape="bounded", degree=4, enclosure=around).enclosure
    assert_near(kept.centre, around.centre)
    assert_near(kept.semi_axes, around.semi_axes)
    assert_near(abs(kept.directions @ around.directions.T), np.eye(2))


def test_merged_chunks_fit_as_the_whole(tmp_path):
    points = ellipse_points(600, 3, 3)
    whole, left, right = (zl.Accumulator(2, 4) for _ in range(3))
    whole.add(points)
    left.add(points[:200], normals=points[:200])
    right.add(np.vstack([points[200:], [9, 9]]), weights=[1] * 400 + [0])
    right.save(tmp_path / "right.json")
    left.merge(zl.Accumulator.load(tmp_path / "right.json"))
    assert (left.dimension, left.degree, left.count, right.count) == (2, 4, 600, 400)
    for summary in whole, left:
        assert_near(summary.fit(**CONIC).ellipsoid.semi_axes, [3, 3], 1e-4)
    assert left.fit(shape="star").compare(ellipsoid(3, 3)).residual < 1e-3


def test_an_accumulator_is_copied_and_merged_with_itself():
    summary = zl.Accumulator(2, 2)
    summary.add(ellipse_points(50))
    before = copy.copy(summary)
    summary.merge(summary)
    assert (before.count, summary.count) == (50, 100)
    with pytest.raises(zl.NotFiniteError):
        summary.add([[0, 0], [np.nan, 0]])
    assert summary.count == 100


def test_threads_share_an_accumulator():
    summary = zl.Accumulator(2, 2)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(summary.add, np.split(ellipse_points(3200, 3, 3), 32)))
    assert summary.count == 3200
    assert_near(summary.fit(shape="convex").ellipsoid.semi_axes, [3, 3], 1e-4)


def test_a_callback_cannot_change_the_accumulator_that_is_being_read():
    summary = zl.Accumulator(2, 2)
    summary.add(ellipse_points())
    with pytest.raises(RuntimeError, match="its own progress callback"):
        summary.fit(shape="convex", progress=lambda _: summary.add(ellipse_points()))
    assert summary.count == 64


def test_contain_proves_every_point_inside():
    points = trefoil_points()
    model = zl.fit(points, shape="convex", degree=4, contain=True)
    assert (model.sides(points) == -1).all()
    assert model.distances(points).distances.max() > -1e-3


def test_within_holds_both_ways():
    assert zl.fit(ellipse_points(), within=1e-2).report.max_reverse_distance <= 1e-2
    half = ellipse_points(200, 1, 1)[:101]
    # Each end point also supports a little of the unseen half.
    assert 0.42 < zl.fit(half).report.unsupported_share < 0.5
    with pytest.raises(zl.NotConvergedError, match="gap"):
        zl.fit(half, within=1e-2, degree=4)
