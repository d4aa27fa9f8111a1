"""Parametric shapes: making, evaluating and intersecting them."""

import json

import numpy as np
import pytest
import zerolocus as zl
from shapes import assert_near, folium, saddle

UV = np.random.default_rng(0).uniform(0, 0.5, size=(4, 5, 2))
SADDLE_NET = [[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]]
ARC = {"points": [[1, 0], [1, 1], [0, 1]], "weights": [1, 1, 2]}


def describe(shape):
    return shape.dimension, shape.parameter_count, shape.patch_count, shape.span_count


@pytest.mark.parametrize(
    "make",
    [
        saddle,
        lambda: zl.Parametric.from_coefficients(
            [[[0, 0], [1, 0]], [[0, 1], [0, 0]], [[0, 0], [0, 1]]]
        ),
        lambda: zl.Parametric.from_bezier(SADDLE_NET),
        lambda: zl.Parametric.from_nurbs(SADDLE_NET, (1, 1), [[0, 0, 1, 1]] * 2),
        lambda: zl.Parametric.from_triangle(
            [[0, 0, 0], [0, 0.5, 0], [0, 1, 0], [0.5, 0, 0], [0.5, 0.5, 0.5], [1, 0, 0]]
        ),
        lambda: zl.Parametric.from_bytes(b"1\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 1\n"),
    ],
)
def test_each_form_of_a_saddle(make):
    shape = make()
    assert describe(shape) == (3, 2, 1, 1) and shape.is_rational
    assert_near(shape(UV), np.dstack([UV, UV.prod(axis=-1)]))


@pytest.mark.parametrize(
    "make",
    [
        lambda: zl.Parametric.from_coefficients([[1, 0, -1], [0, 2, 0]], [1, 0, 1]),
        lambda: zl.Parametric.from_bezier(**ARC),
        lambda: zl.Parametric.from_nurbs(**ARC, degree=2, knots=[0, 0, 0, 1, 1, 1]),
    ],
)
def test_each_form_of_a_circular_arc(make):
    t = np.linspace(0, 1, 5)
    assert_near(make()(t), np.column_stack([1 - t**2, 2 * t]) / (1 + t**2)[:, None])
    assert_near(make()(0.5), [0.6, 0.8])


def test_a_nurbs_surface_of_unequal_degrees():
    # Control points at the Greville abscissae give back the parameters.
    net = [[[u, v, 0] for v in (0, 1, 2)] for u in (0, 0.5, 2, 3)]
    shape = zl.Parametric.from_nurbs(net, (2, 1), [[0, 0, 0, 1, 3, 3, 3], [0, 0, 1, 2, 2]])
    assert describe(shape) == (3, 2, 1, 4)
    assert_near(shape([2.5, 0.5]), [2.5, 0.5, 0])
    assert_near(shape.domain(), [[0, 3], [0, 2]])
    assert_near(shape.span(2).domain(), [[1, 3], [0, 1]])


def test_domains_patches_and_files(tmp_path):
    assert folium().domain().tolist() == [[-np.inf, np.inf]]
    assert not zl.Parametric.from_formulas("t", "2^t").is_rational
    line = {"degree": 1, "knots": [0, 0, 4, 4], "control_points": [[0, 0], [8, 4]]}
    (tmp_path / "line.json").write_text(json.dumps(line))
    parts = folium().with_domain([0, 2]), zl.Parametric.load(tmp_path / "line.json")
    model = zl.Parametric.join(iter(parts))
    assert describe(model) == (2, 1, 2, 2)
    assert_near([model.domain(0), model.domain(1)], [[[0, 2]], [[0, 4]]])
    assert_near([model(1), model(1, patch=1)], [[1.5, 1.5], [2, 1]])
    assert model.nearest([7, 4]).patches.tolist() == [1]


def test_rays_on_a_saddle():
    hits = saddle().intersect_rays([[0.5, 0.25, 2], [3, 3, 2], [0.5, 0.75, 1]], [0, 0, -1])
    assert hits.queries.tolist() == [0, 2]
    assert_near(hits.t, [2 - 0.125, 1 - 0.375])
    assert_near(hits.parameters, [[0.5, 0.25], [0.5, 0.75]])
    assert_near(hits.points, [[0.5, 0.25, 0.125], [0.5, 0.75, 0.375]])


def test_a_ruling_overlaps():
    hits = saddle().intersect_rays([-1, 0.5, -0.5], [1, 0, 0.5])
    assert hits.kinds.tolist() == ["overlap"]
    assert_near([hits.t, hits.end.t], [[1], [2]], 1e-7)
    assert_near(hits.end.points, [[1, 0.5, 0.5]], 1e-7)


def test_a_line_meets_a_parabola():
    line = zl.Parametric.from_formulas("2*t", "2*t + 2").with_domain([-5, 5])
    hits = zl.Parametric.from_formulas("t", "t^2").intersect_curve(line)
    assert_near(hits.t, [-0.5, 1])
    assert_near(hits.parameters, [-1, 2])


def test_inversion_and_nearest_points():
    hits = saddle().invert([[0.5, 0.5, 0.26], [0.25, 0.5, 0.125]])
    assert hits.queries.tolist() == [1]
    assert_near(hits.parameters, [[0.25, 0.5]])
    assert len(saddle().invert([0.5, 0.5, 0.26], tolerance=0.02)) == 1
    hits = zl.Parametric.from_formulas("cos(t)", "sin(t)").nearest([[3, 4], [0, -0.25]])
    assert_near(hits.distances, [4, 0.75])
    assert_near(hits.parameters, [np.arctan2(4, 3), 1.5 * np.pi])
