"""What a model tells of itself, and of points and rays."""

import numpy as np
import zerolocus as zl
from shapes import assert_near, ellipsoid, sphere_points


def test_values_and_derivatives_keep_the_leading_axes():
    model, scales = ellipsoid(4, 2, 1), np.array([1 / 16, 1 / 4, 1])
    points = np.random.default_rng(0).normal(size=(20, 5, 3))
    values, gradients = points**2 @ scales - 1, 2 * points * scales
    assert_near(model(points), values)
    assert_near(model.evaluate(points[0]), values[0])
    found = model.derivatives(points, order=2)
    assert_near(found.values, values)
    assert_near(found.gradients, gradients)
    assert_near(found.hessians, np.broadcast_to(np.diag(2 * scales), (20, 5, 3, 3)))
    assert model.derivatives(points).hessians is None
    assert_near(model.normals(points), gradients / np.linalg.norm(gradients, axis=-1)[..., None])
    assert_near(model.sides(points), np.sign(values))


def test_one_point_gives_scalars_and_none_gives_empty_arrays():
    circle = ellipsoid(2, 2)

    def answers(points):
        bends = circle.curvatures(points)
        distances = circle.distances(points).distances
        return circle(points), circle.sides(points), distances, bends.mean, bends.singular

    assert all(np.isscalar(answer) for answer in answers([4, 0]))
    assert_near(answers([4, 0]), [3, 1, 2, 0.5, False])
    assert all(answer.shape == (0,) for answer in answers(np.empty((0, 2))))


def test_distances_to_a_sphere():
    directions, radii = sphere_points(10), np.linspace(0.5, 5, 10)
    found = ellipsoid(2, 2, 2).distances(directions * radii[:, None])
    assert_near(found.distances, radii - 2)
    assert_near(found.feet, 2 * directions)
    assert_near(found.uncertainties, np.zeros(10), 1e-6)


def test_curvatures_at_the_vertex_of_an_ellipsoid():
    found = ellipsoid(4, 2, 1).curvatures([[5, 0, 0]])
    # They are a/c² and a/b², along z and y.
    assert_near([found.greater, found.lesser, found.mean, found.gaussian], [[4], [1], [2.5], [4]])
    assert_near(abs(found.directions), [[[0, 0, 1], [0, 1, 0]]])
    assert found.singular.tolist() == [False]


def test_rays_cross_touch_and_miss():
    circle = ellipsoid(1, 1)
    hits = circle.intersect_rays([[-2, 5], [-2, 0], [-2, 1]], [1, 0])
    assert hits.queries.tolist() == [1, 1, 2]
    assert hits.kinds.tolist() == ["crossing", "crossing", "tangent"]
    assert (hits.kinds == zl.HitKind.TANGENT).tolist() == [False, False, True]
    assert_near(hits.t, [1, 3, 2], 1e-7)
    assert_near(hits.points, [[-1, 0], [1, 0], [0, 1]], 1e-7)
    assert_near(circle.intersect_rays([0, 0], [[2, 0], [0, 4]]).t, [0.5, 0.25])
    assert_near(circle.intersect_rays([0, 0], [1, 0], t_min=-np.inf, which="first").t, [-1])
    assert len(circle.intersect_rays([0, 0], [1, 0], t_max=0.5)) == 0


def test_terms_in_both_coordinates():
    model = zl.Implicit.from_coefficients(
        [[2, 0], [0, 2], [0, 0]], [1, 1, -1], origin=[1, 0], matrix=[[2, 1], [0, 1]]
    )
    assert (model.dimension, model.degree, model.equation_count, model.extent) == (2, 2, 1, None)
    assert_near(model.frame.origin, [1, 0])
    assert_near(model.frame.matrix, [[2, 1], [0, 1]])
    assert model.terms().exponents.tolist() == [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]]
    assert_near(model.terms().coefficients, [-1, 0, 0, 1, 0, 1])
    # (2(x − 1) + y)² + y² − 1
    assert_near(model.terms("caller").coefficients, [3, -8, -4, 4, 4, 2])


def test_formulas_and_source_code():
    model = ellipsoid(2, 1)
    assert eval(model.formula("python"), {"x": 4.0, "y": 3.0}) == 4 + 9 - 1
    assert ".^" in model.formula(zl.Syntax.MATLAB, "caller")
    assert "double egg(double x, double y)" in model.source_code("c", "egg")
    assert "float shape(vec2 point)" in model.source_code("glsl")


def test_a_motion_is_applied_and_recovered():
    # x⁴ + 2y⁴ + x³/2 + xy/3 + y/5 − 1 has no symmetry.
    exponents = [[4, 0], [0, 4], [3, 0], [1, 1], [0, 1], [0, 0]]
    model = zl.Implicit.from_coefficients(exponents, [1, 2, 1 / 2, 1 / 3, 1 / 5, -1])
    rotation, shift = np.array([[0.6, -0.8], [0.8, 0.6]]), [5, -7]
    moved = model.transformed(rotation, shift)
    assert_near(moved(rotation @ [1, 2] + shift), model([1, 2]))
    assert_near(moved.invariants(), model.invariants(), 1e-5)
    found = model.compare(moved)
    assert_near(found.rotation, rotation, 1e-5)
    assert_near(found.translation, shift, 1e-5)
    assert_near([found.distance, found.residual], [0, 0], 1e-5)
    assert not found.symmetric


def test_a_file_loses_no_bit(tmp_path):
    model = ellipsoid(3, 7)
    model.save(tmp_path / "modèle.json")
    assert (tmp_path / "modèle.json").read_bytes() == model.to_bytes()
    assert zl.Implicit.load(str(tmp_path / "modèle.json"))([0.1, 0.2]) == model([0.1, 0.2])
    assert zl.Implicit.from_bytes(bytearray(model.to_bytes()))([0.1, 0.2]) == model([0.1, 0.2])
