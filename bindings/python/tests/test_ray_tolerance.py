"""Rays against a model, to a modelling tolerance."""

import numpy as np
import pytest
import zerolocus as zl
from shapes import assert_near, ellipsoid

CYLINDER = zl.Implicit.from_coefficients([[2, 0, 0], [0, 2, 0], [0, 0, 0]], [1, 1, -1])
CIRCLES = [ellipsoid(1, 1), zl.Outline.from_descriptors([[1, 0, 0, 1]]).implicitize()]


@pytest.mark.parametrize("circle", CIRCLES)
@pytest.mark.parametrize(
    ("height", "kinds"),
    [
        (1 + 1.1e-6, []),
        (1 + 0.9e-6, ["tangent"]),
        (1 - 0.9e-6, ["tangent"]),
        (1 - 1.1e-6, ["crossing", "crossing"]),
    ],
)
def test_a_near_miss_and_a_graze_are_one_tangency(circle, height, kinds):
    hits = circle.intersect_rays([-3, height], [1, 0], tolerance=1e-6)
    assert hits.kinds.tolist() == kinds
    if kinds == ["tangent"]:
        assert_near(hits.t, [3])
        assert_near(hits.distances, [0.9e-6], 1e-12)


def test_an_edge_beside_its_face_overlaps_it():
    edge = {"origins": [1 + 5e-8, 0, 0], "directions": [-1e-7, 0, 1]}
    assert CYLINDER.intersect_rays(**edge, t_max=1).kinds.tolist() == ["crossing"]
    hits = CYLINDER.intersect_rays(**edge, t_max=1, tolerance=1e-7)
    assert (hits.kinds.tolist(), hits.t.tolist(), hits.end.t.tolist()) == (["overlap"], [0], [1])
    # The whole ray leaves it again.
    assert CYLINDER.intersect_rays(**edge, tolerance=1e-7).kinds.tolist() == ["crossing"] * 2


def test_a_parallel_line_overlaps_only_within_the_tolerance():
    origins = [[1 + 0.9e-7, 0, 0], [1 + 1.1e-7, 0, 0]]
    hits = CYLINDER.intersect_rays(origins, [0, 0, 1], t_min=-np.inf, tolerance=1e-7)
    assert (hits.queries.tolist(), hits.kinds.tolist()) == ([0], ["overlap"])


def test_a_chord_does_not_overlap():
    hits = CYLINDER.intersect_rays([1, 0, 0], [-1, 1, 0], t_max=1, tolerance=1e-3)
    assert hits.kinds.tolist() == ["crossing"] * 2
    assert_near(hits.t, [0, 1])


def test_a_segment_that_stops_just_short_meets():
    hits = CYLINDER.intersect_rays([3, 0, 0], [-1, 0, 0], t_max=2 - 1e-8, tolerance=1e-7)
    assert hits.t.tolist() == [2 - 1e-8]
    assert_near(hits.distances, [1e-8], 1e-14)


@pytest.mark.parametrize("tolerance", [-1.0, np.nan])
def test_a_bad_tolerance_is_named(tolerance):
    with pytest.raises(ValueError, match="tolerance"):
        CYLINDER.intersect_rays([3, 0, 0], [-1, 0, 0], tolerance=tolerance)
