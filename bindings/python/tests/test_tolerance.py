"""Intersections at a modelling tolerance, and pairs of Bézier curves."""

import numpy as np
import pytest
import zerolocus as zl


def test_a_line_beside_a_segment_overlaps_it_within_the_tolerance():
    low, high = (zl.Parametric.from_bezier([[0, y], [1, y]]) for y in (0, 1e-8))
    assert len(low.intersect_curve(high)) == len(low.intersect_rays([0, 1e-8], [1, 0])) == 0
    for hits in (
        low.intersect_curve(high, tolerance=1e-7),
        low.intersect_rays([0, 1e-8], [1, 0], tolerance=1e-7),
    ):
        assert hits.kinds.tolist() == ["overlap"]
        assert np.allclose([hits.t, hits.end.t], [[0], [1]], atol=1e-6)


def test_each_bezier_curve_meets_its_partner_alone():
    parabola = np.array([[0, 0], [0.5, 0], [1, 1]])
    heights = np.array([0.25, 2.0, 0.81])
    lines = [[[0, y], [1, y]] for y in heights]
    hits = zl.intersect_bezier_pairs([parabola] * 3, lines)
    assert hits.queries.tolist() == [0, 2]
    assert np.allclose([hits.t, hits.parameters, hits.end.t], [0.5, 0.9], atol=1e-15)
    (point,) = zl.intersect_bezier_pairs(parabola, lines[0]).points
    assert np.allclose(point, [0.5, 0.25], rtol=0, atol=1e-15)
    with pytest.raises(zl.InvalidArgumentError, match="as many"):
        zl.intersect_bezier_pairs([parabola] * 2, lines)
