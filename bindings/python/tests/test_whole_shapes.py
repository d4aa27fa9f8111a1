"""Measures, topology, contours, meshes and pictures."""

from xml.etree import ElementTree

import numpy as np
import pytest
import zerolocus as zl
from shapes import assert_near, ellipse_points, ellipsoid, folium


def rings():
    """(r² − 1)(r² − 4), two circles round the origin."""
    exponents = [[4, 0], [2, 2], [0, 4], [2, 0], [0, 2], [0, 0]]
    return zl.Implicit.from_coefficients(exponents, [1, 2, 1, -5, -5, 4])


def test_measures_of_a_circle_and_a_sphere():
    circle = ellipsoid(3, 3).transformed(shift=[1, 2]).measures()
    assert_near([circle.length, circle.area, circle.volume], [6 * np.pi, 9 * np.pi, 0], 1e-6)
    assert_near(circle.centroid, [1, 2], 1e-6)
    assert_near(circle.extent, [[-2, -1], [4, 5]], 1e-6)
    assert circle.certified and circle.error < 1e-6
    sphere = ellipsoid(2, 2, 2).measures()
    assert_near([sphere.area, sphere.volume], [16 * np.pi, 32 * np.pi / 3], 1e-3)


def test_bounds_pick_the_pieces_that_are_measured():
    inner = rings().measures(bounds=[[-1.2, -1.2], [1.2, 1.2]])
    assert inner.length == pytest.approx(2 * np.pi)


def test_nested_pieces():
    found = rings().topology()
    assert found.verdict is zl.Verdict.PROVEN and found.doubts.shape == (0, 2)
    inner, outer = sorted(found.pieces, key=lambda piece: np.linalg.norm(piece.point))
    assert_near(np.linalg.norm([inner.point, outer.point], axis=1), [1, 2], 1e-6)
    assert outer.parent is None and found.pieces[inner.parent] is outer
    assert (inner.boundaries, outer.boundaries) == (0, 0)


def test_an_arc_leaves_its_box_twice():
    box = [[0.5, -2], [2, 2]]
    found = ellipsoid(1, 1).topology(bounds=box)
    assert [(piece.boundaries, piece.genus) for piece in found.pieces] == [(2, 0)]
    assert_near(found.bounds, box)


def test_a_torus_has_one_handle():
    torus = zl.Parametric.from_formulas("(2+cos(u))*cos(v)", "(2+cos(u))*sin(v)", "sin(u)")
    assert [piece.genus for piece in zl.implicitize(torus).topology().pieces] == [1]


def test_a_node_is_undecided():
    found = zl.implicitize(folium()).topology(bounds=[[-2, -2.5], [3, 3]])
    assert found.verdict == "singular" and found.pieces is None
    assert np.linalg.norm(found.doubts, axis=1).min() < 1e-3


def test_contours_of_two_circles(tmp_path):
    found = rings().contours(1e-3)
    assert found.certified and found.tolerance == 1e-3
    for radius, line in enumerate(sorted(found.polylines, key=lambda it: it.vertices.max()), 1):
        assert line.closed
        assert abs(np.linalg.norm(line.vertices, axis=1) - radius).max() < 1e-3
    found.save(tmp_path / "rings.obj")
    saved = (tmp_path / "rings.obj").read_text().count("v ")
    assert saved == sum(len(line.vertices) for line in found.polylines)
    assert [line.closed for line in rings().contours(bounds=[[1.5, -3], [3, 3]]).polylines] == [0]
    assert rings().contours(bounds=[[5, 5], [6, 6]]).polylines == ()


def test_the_mesh_of_a_sphere(tmp_path):
    mesh = ellipsoid(1, 1, 1).mesh(0.01)
    assert mesh.closed and mesh.certified and mesh.tolerance == 0.01
    assert len(mesh.vertices) - len(mesh.triangles) / 2 == 2  # Euler's formula
    assert_near(mesh.normals, mesh.vertices, 0.01)
    volume = np.linalg.det(mesh.vertices[mesh.triangles]).sum() / 6
    assert volume == pytest.approx(4 * np.pi / 3, rel=0.03)
    mesh.save(tmp_path / "sphere.ply")
    assert_near(zl.read_points(tmp_path / "sphere.ply").points, mesh.vertices, 1e-6)


def test_pictures(tmp_path):
    def picture(model, *points, **options):
        model.plot(tmp_path / "picture.svg", *points, **options)
        return (tmp_path / "picture.svg").read_text("utf-8")

    titled = picture(ellipsoid(2, 1), ellipse_points(8), title="a < é", bounds=[[-3, -3], [3, 3]])
    assert "a < é" in "".join(ElementTree.fromstring(titled).itertext())
    assert picture(ellipsoid(2, 1), ellipse_points(8)) != picture(ellipsoid(2, 1))
    assert picture(ellipsoid(3, 2, 1), view=(0, 0)) != picture(ellipsoid(3, 2, 1), view=(90, 0))
