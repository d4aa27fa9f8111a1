"""Faces and solids, on a can of radius 2 and height 3."""

import math
import pickle

import numpy as np
import pytest
import zerolocus as zl
from shapes import assert_near

Z = (0, 0, 1)


def can_faces():
    corners = [(0, 0), (math.tau, 0), (math.tau, 3), (0, 3), (0, 0)]
    outline = zl.Parametric.from_nurbs(corners, 1, [0, 0, 1, 2, 3, 4, 4])
    rim = zl.Parametric.from_formulas("2*cos(t)", "2*sin(t)")
    square = zl.Parametric.from_nurbs(
        [[(-3, -3, 3), (-3, 3, 3)], [(3, -3, 3), (3, 3, 3)]], (1, 1), [[-3, -3, 3, 3]] * 2
    )
    return [
        zl.Face.from_primitive(zl.Primitive("cylinder", (0, 0, 0), Z, 2), [outline], np.eye(3)),
        zl.Face.from_primitive(zl.Primitive("plane", (0, 0, 0), Z), [rim], reversed=True),
        zl.Face.from_parametric(square, [rim]),
    ]


CAN = zl.Solid.from_faces(can_faces(), 1e-6)


def test_its_sizes_and_measures():
    assert (CAN.face_count, CAN.implicit_face_count, CAN.closed) == (3, 3, True)
    assert repr(CAN) == "<zerolocus.Solid face_count=3 closed=True tolerance=1e-06>"
    assert np.allclose(CAN.bounds, [(-2, -2, 0), (2, 2, 3)], atol=0.1)
    measures = CAN.measures()
    assert_near([measures.area, measures.volume], [20 * math.pi, 12 * math.pi])
    assert_near(measures.centroid, [0, 0, 1.5])


def test_points_keep_their_axes():
    points = np.array([[(0, 1.5, 1), (5, 0, 7)], [(2, 0, 3), (0.5, 0, 2.75)]])
    assert CAN.sides(points).tolist() == [[-1, 1], [0, -1]]
    found = CAN.distances(points, threads=2)
    assert_near(found.distances, [[-0.5, 5], [0, -0.25]])
    assert_near(found.feet[0], [(0, 2, 1), (2, 0, 3)], 1e-7)
    assert found.faces.diagonal().tolist() == [0, 2]
    assert_near(found.parameters[0, 0], [math.pi / 2, 1])


def test_rays():
    hits = CAN.intersect_rays((1, 0, 9), [(0, 0, -2), (0, 0, 1)])
    assert_near(hits.t, [3, 4.5])
    assert hits.patches.tolist() == [2, 1]
    assert len(CAN.intersect_rays((1, 0, 9), (0, 0, -2), which="first")) == 1


def test_a_section(tmp_path):
    section = CAN.section((0, 0, 1), Z, 1e-6, chord_tolerance=1e-4)
    (loop,) = section.branches
    x, y, _ = loop.points.T
    assert loop.closed
    assert set(loop.patches) == {0}
    assert (x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2 == pytest.approx(4 * math.pi, rel=1e-4)
    pickle.loads(pickle.dumps(section)).plot(tmp_path / "cut.svg")
    assert ">section<" in (tmp_path / "cut.svg").read_text("utf-8")
    assert CAN.section((0, 0, 4), Z).branches == ()


def test_moving_saving_pickling_and_drawing(tmp_path):
    moved = CAN.moved(np.diag([1, 1, -1]), (0, 0, 1))
    moved.save(tmp_path / "can.json")
    for copy in (zl.Solid.load(tmp_path / "can.json"), pickle.loads(pickle.dumps(moved))):
        assert_near(copy.measures().centroid, [0, 0, -0.5])
    faces = pickle.loads(pickle.dumps(can_faces()))
    assert zl.Solid.from_faces(faces, 1e-6).to_bytes() == CAN.to_bytes()
    CAN.plot(tmp_path / "can.svg", [(0, 0, 4)], view=(10, 20), title="A can")
    assert "A can" in (tmp_path / "can.svg").read_text("utf-8")


def test_an_open_shell():
    with pytest.raises(zl.InvalidArgumentError, match="face 0 has an edge"):
        zl.Solid.from_faces(can_faces()[:2])
    cup = zl.Solid.from_faces(can_faces()[:2], open=True)
    assert cup.measures().volume is None
    assert_near(cup.distances([(0, 0, 1)]).distances, [1])
    with pytest.raises(zl.UnavailableError, match="open shell"):
        cup.sides([(0, 0, 1)])
    with pytest.raises(TypeError, match="each face"):
        zl.Solid.from_faces([CAN])
