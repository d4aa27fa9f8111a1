"""Piecewise models."""

import pickle

import numpy as np
import pytest
import zerolocus as zl


def torus(count):
    """Points and normals. The radii are 1 and 0.4."""
    u, v = np.random.default_rng(count).uniform(0, 2 * np.pi, (2, count))
    normals = np.column_stack([np.cos(u) * np.cos(v), np.sin(u) * np.cos(v), np.sin(v)])
    return np.column_stack([np.cos(u), np.sin(u), 0 * u]) + 0.4 * normals, normals


def ring():
    angles = np.linspace(0, 2 * np.pi, 100, endpoint=False)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    return np.vstack([circle, 2 * circle])


@pytest.fixture(scope="module")
def model():
    points, normals = torus(2000)
    return zl.fit(points, normals=normals, piecewise=True)


def test_a_torus_is_proven_and_meshed(model):
    assert model.verify() == "connected"
    assert [piece.genus for piece in model.topology().pieces] == [1]
    mesh = model.mesh(tolerance=0.01)
    assert mesh.closed and len(mesh.triangles) == 2 * len(mesh.vertices)
    assert "piecewise" in model.report.method


def test_it_answers_queries(model):
    assert model.sides([[1, 0, 0], [0, 0, 0]]).tolist() == [-1, 1]
    points, normals = torus(50)
    assert np.allclose(model.normals(points), normals, atol=0.05)
    assert np.allclose(model.distances(points + 0.2 * normals).distances, 0.2, atol=5e-3)


def test_a_pickle_is_the_same_model(model):
    copy = pickle.loads(pickle.dumps(model))
    assert copy.to_bytes() == model.to_bytes()
    assert copy.verify() == "connected"
    assert repr(copy) == repr(model)


def test_it_has_no_formula(model):
    for ask in (model.formula, model.terms, model.to_sympy):
        with pytest.raises(zl.UnavailableError, match="no single formula"):
            ask()


def test_within_and_one_piece():
    fitted = zl.fit(ring(), piecewise=True, within=1e-4)
    assert np.abs(fitted.distances(ring()).distances).max() <= 1e-4
    assert len(fitted.topology().pieces) == 2
    assert fitted.measures().area == pytest.approx(3 * np.pi, rel=1e-3)
    joined = zl.fit(ring(), piecewise=True, one_piece=True)
    assert "tubes" in " ".join(joined.report.warnings)
    assert len(joined.topology().pieces) == 1
