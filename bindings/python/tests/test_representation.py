"""Syzygies and matrix representations."""

import numpy as np
import pytest
import zerolocus as zl
from shapes import assert_near, folium, saddle

T = 0.7
ON_FOLIUM = np.array([3 * T, 3 * T**2, 1 + T**3]) / (1 + T**3)


@pytest.fixture(scope="module")
def cubic():
    return zl.Representation.from_parametric(folium())


def test_a_plane_cubic_has_a_square_matrix(cubic):
    assert (cubic.dimension, cubic.parameter_count) == (2, 1)
    assert (cubic.rows, cubic.columns, cubic.generic_rank) == (3, 3, 3)
    assert (cubic.report.grading, cubic.report.degree, cubic.report.nu) == ("total", (3,), (2,))
    points = np.array([[1, 2], [3, -1], [0.5, 0.25]])
    ratios = [np.linalg.det(cubic.matrix_at(p)) / (sum(p**3) - 3 * p.prod()) for p in points]
    assert_near(np.divide(ratios, ratios[0]), np.ones(3))


def test_syzygies_follow_the_curve_in_both_bases(cubic):
    ((start, end, frequency),) = cubic.variables
    s = (T - start) / (end - start)
    assert frequency == 0
    rows = {"power": [1, T, T**2], "bernstein": [(1 - s) ** 2, 2 * s * (1 - s), s**2]}
    for basis, values in rows.items():
        lines = cubic.syzygies(basis) @ values
        assert np.linalg.matrix_rank(lines, 1e-9) == 2
        assert_near(lines @ ON_FOLIUM, np.zeros(3))
        assert_near(cubic.matrices(basis), cubic.syzygies(basis).transpose(1, 2, 0))
        assert_near(
            cubic.matrix_at([2, 5], basis), np.tensordot([2, 5, 1], cubic.matrices(basis), 1)
        )


def test_the_mu_basis_crosses_to_the_curve(cubic):
    found = cubic.mu_basis("power")
    assert found.degrees.tolist() == [1, 2]
    point = np.cross(*(found.coefficients @ T ** np.arange(4)))
    assert_near(point / point[2], ON_FOLIUM)


def test_ranks_membership_and_preimages(cubic):
    points = [[3, 3], [1.5, 1.5], [0, 0]]
    found = cubic.ranks(points)
    assert (found.ranks.tolist(), found.coranks.tolist()) == ([3, 2, 1], [0, 1, 2])
    assert 0 < found.distances[0] <= np.hypot(1.5, 1.5)
    assert cubic.contains(points).tolist() == [False, True, True]
    assert cubic.contains([1.5, 1.5001], tolerance=1e-3) and not cubic.contains([1.5, 1.5001])
    assert [len(cubic.invert(point)) for point in points] == [0, 1, 2]
    assert cubic.invert([1.5, 1.5]) == [zl.Preimage((pytest.approx(1),), True, True)]


def test_roots_along_a_line(cubic):
    found = cubic.line_roots([0, 2], [1, 0])
    assert not found.singular
    assert_near(np.poly(found.roots), [1, 0, -6, 8])


def test_a_surface_in_each_grading():
    tensor = zl.Representation.from_parametric(saddle(), grading="tensor", nu=(2, 1))
    assert (tensor.report.degree, tensor.report.nu, tensor.rows) == ((1, 1), (2, 1), 6)
    assert tensor.invert([2, 3, 6]) == [zl.Preimage(pytest.approx((2, 3)), False, True)]
    assert tensor.line_roots([0, 0.5, 0], [1, 0, 0.5]).singular
    total = zl.Representation.from_parametric(saddle(), grading="total", nu=3)
    assert (total.report.degree, total.rows) == ((2,), 10)


def test_the_degree_is_recovered_from_noisy_samples(tmp_path):
    t = np.linspace(0, 5, 80)
    points = folium()(t) + np.random.default_rng(0).normal(scale=1e-7, size=(80, 2))
    zl.Representation.from_samples(points, t, noise=1e-7).save(tmp_path / "folium.json")
    found = zl.Representation.load(tmp_path / "folium.json")
    assert (found.report.degree, found.report.noise) == ((3,), pytest.approx(1e-7))
    assert found.report.degree_gap > 3
    assert_near(found.invert(ON_FOLIUM[:2])[0].parameters, [T], 1e-5)


def test_a_surface_from_samples():
    uv = np.random.default_rng(0).uniform(size=(60, 2))
    found = zl.Representation.from_samples(saddle()(uv), uv)
    assert found.contains([[0.5, 0.5, 0.25], [0.5, 0.5, 0.3]]).tolist() == [True, False]
