"""Surface against surface."""

import pickle

import numpy as np
import pytest
import zerolocus as zl
from scipy.interpolate import BSpline


def graph(height):
    return zl.Parametric.from_formulas("u", "v", height).with_domain([[-1, 1], [-1, 1]])


def test_a_loop_has_a_polyline_and_splines():
    bowl = graph("u^2 + v^2")
    section = bowl.intersect_surface(graph("1/4"), 1e-7, chord_tolerance=1e-3)
    (loop,) = section.branches
    assert section.proven and section.tolerance == 1e-7
    assert loop.kind == zl.BranchKind.CROSSING and loop.closed and len(loop.points) < 200
    np.testing.assert_allclose(np.hypot(*loop.points[:, :2].T), 0.5, atol=1e-12)
    np.testing.assert_allclose(bowl(loop.parameters), loop.points, atol=1e-12)

    (spline,) = loop.splines
    t = np.linspace(0, spline.knots[-1], 1000)
    points = BSpline(spline.knots, spline.points, 3)(t)
    np.testing.assert_allclose(np.hypot(*points[:, :2].T), 0.5, rtol=0, atol=1e-7)
    on_bowl = bowl(BSpline(spline.knots, spline.parameters, 3)(t))
    np.testing.assert_allclose(on_bowl, points, rtol=0, atol=1e-7)


def test_junctions_and_doubts_are_given():
    section = graph("u*v").intersect_surface(zl.implicitize(graph("0")))
    np.testing.assert_allclose(section.junctions, [[0, 0, 0]], atol=1e-12)
    assert [branch.at_junction.sum() for branch in section.branches] == [1] * 4
    (doubt,) = section.doubts
    assert not section.proven and (doubt.bounds[0] < 0).all() and (doubt.bounds[1] > 0).all()


def test_a_gap_turns_a_shallow_loop_into_a_point():
    (touch,) = graph("u^2 + v^2").intersect_surface(graph("1e-6"), gap=1e-5).branches
    assert touch.kind == "tangent" and len(touch.points) == 1 and not touch.splines


def test_a_surface_passes_through_itself():
    shape = zl.Parametric.from_formulas("u^2", "u^3 - u", "v").with_domain([[-2, 2], [0, 1]])
    (line,) = shape.self_intersections().branches
    np.testing.assert_allclose(line.parameters[:, 0] * line.other_parameters[:, 0], -1)
    assert graph("u*v").self_intersections().branches == ()


def test_a_pickled_section_still_plots(tmp_path):
    section = graph("u^2 + v^2").intersect_surface(graph("1/4"), 1e-3)
    pickle.loads(pickle.dumps(section)).plot(tmp_path / "cut.svg", title="a cut")
    assert "a cut" in (tmp_path / "cut.svg").read_text(encoding="utf-8")


def test_bad_arguments_are_refused():
    with pytest.raises(TypeError, match="Parametric or Implicit"):
        graph("0").intersect_surface(3)
    with pytest.raises(zl.InvalidArgumentError, match="positive"):
        graph("0").self_intersections(-1)
    with pytest.raises(zl.CancelledError):
        graph("0").intersect_surface(graph("u"), progress=lambda _: False)
