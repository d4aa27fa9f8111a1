//! Poles, seams, tangencies and overlaps on surfaces, wherever they stand and at any scale.

use fastrand::Rng;

use crate::common::{CONTROL, assert_near};
use crate::shapes::Expected::*;
use crate::shapes::*;

/// Checks each (origin, direction, hits) under every motion.
#[track_caller]
fn check(make: fn(&Motion) -> zerolocus::Parametric, cases: &[([f64; 3], [f64; 3], &[Expected])]) {
    for motion in Motion::all() {
        let shape = make(&motion);
        for &(origin, direction, expected) in cases {
            println!(
                "from {origin:?} along {direction:?}, scale {:e}, noise {:e}",
                motion.scale,
                motion.noise()
            );
            assert_hits(&motion.cast(&shape, origin, direction), expected, 500.0 * motion.noise());
        }
    }
}

#[test]
fn a_ray_through_the_poles_hits_twice() {
    let sphere = sphere(&Motion::scaled(100.0));
    let shifts = (0..40).map(|k| [-0.5f64.powi(k + 20), 0.3f64.powi(k + 12)]);
    for [x, y] in [[0.0, 0.0], [-1e-6, 1e-10]].into_iter().chain(shifts) {
        let hits = cast(&sphere, &[x, y, -200.0], &[0.0, 0.0, 1.0]);
        assert_hits(&hits, &[Crossing(100.0), Crossing(300.0)], 1e-12);
    }
}

#[test]
fn on_a_sphere() {
    check(
        sphere,
        &[
            ([0., 0., -2.], [0., 0., 1.], &[Crossing(1.0), Crossing(3.0)]),
            ([-2., 0., 0.], [1., 0., 0.], &[Crossing(1.0), Crossing(3.0)]),
            ([-1., 0., 2.], [1., 0., -1.], &[Crossing(1.0), Crossing(2.0)]),
            ([-0.6, -0.8, 1.], [0.6, 0.8, 0.], &[Tangent(1.0)]),
            ([-1., 0., 1.], [1., 0., 0.], &[Tangent(1.0)]),
            ([1., -1., -2.], [0., 1., 2.], &[Tangent(1.0)]),
            ([0.6, -1., 0.8], [0., 1., 0.], &[Tangent(1.0)]),
            ([0.36 + 0.8, 0.48 - 0.6, 0.8], [-0.8, 0.6, 0.], &[Tangent(1.0)]),
            ([0.36, 0.48, 0.8], [-0.8, 0.6, 0.], &[Tangent(0.0)]),
            ([0.36, 0.48, 0.8], [0., 0., -1.], &[Crossing(0.0), Crossing(1.6)]),
            ([0., 0., 1.], [0., 1., 1.], &[Crossing(0.0)]),
            ([-1., 0., 1.00001], [1., 0., 0.], &[]),
        ],
    );
}

#[test]
fn on_a_torus() {
    let root = 3f64.sqrt();
    check(
        torus,
        &[
            (
                [-4., 0., 0.],
                [1., 0., 0.],
                &[Crossing(1.0), Crossing(3.0), Crossing(5.0), Crossing(7.0)],
            ),
            ([-2.4, -3.2, 1.], [0.6, 0.8, 0.], &[Tangent(2.0), Tangent(6.0)]),
            (
                [1., -4., 0.],
                [0., 1., 0.],
                &[Crossing(4.0 - 8f64.sqrt()), Tangent(4.0), Crossing(4.0 + 8f64.sqrt())],
            ),
            (
                [-2. * root, 0., -2.],
                [0.5 * root, 0., 0.5],
                &[Tangent(4.0 - root), Tangent(4.0 + root)],
            ),
        ],
    );
}

#[test]
fn a_contact_of_fourth_order_is_one_tangent_hit() {
    for motion in Motion::all() {
        let hits = motion.cast(&torus(&motion), [1.2 + 0.8, 1.6 - 0.6, 1.0], [-0.8, 0.6, 0.0]);
        assert_hits(&hits, &[Tangent(1.0)], 1e-6 + 1e3 * motion.noise());
    }
}

#[test]
fn along_a_cylinder_and_a_cone() {
    check(
        cylinder,
        &[
            ([0.6, 0.8, -1.], [0., 0., 1.], &[Overlap(1.0, 3.0)]),
            ([1., 0., -1.], [0., 0., 1.], &[Overlap(1.0, 3.0)]),
            ([0.6, 0.8, 0.5], [0., 0., 1.], &[Overlap(0.0, 1.5)]),
            ([0.6, 0.800001, -1.], [0., 0., 1.], &[]),
            ([0., 0., -1.], [0., 0., 1.], &[]),
        ],
    );
    check(
        cone,
        &[
            ([-0.6, -0.8, -1.], [0.6, 0.8, 1.], &[Overlap(1.0, 2.0)]),
            ([0., 0., -1.], [0., 0., 1.], &[Crossing(1.0)]),
        ],
    );
}

#[test]
fn in_the_plane_of_a_disc() {
    check(
        disc,
        &[
            ([-2., 0.6, 0.], [1., 0., 0.], &[Overlap(1.2, 2.8)]),
            ([-1.2, -1.6, 0.], [0.6, 0.8, 0.], &[Overlap(1.0, 3.0)]),
            ([-2., 0., 0.], [1., 0., 0.], &[Overlap(1.0, 3.0)]),
            ([1.4, 0.2, 0.], [-0.8, 0.6, 0.], &[Tangent(1.0)]),
            ([-2., 0.6, 1e-6], [1., 0., 0.], &[]),
            ([-1., 0., -0.1], [1., 0., 0.1], &[Crossing(1.0)]),
        ],
    );
}

#[test]
fn along_the_lines_of_a_saddle() {
    check(
        saddle,
        &[
            ([-2., -2., 0.], [1., 1., 0.], &[Overlap(1.0, 3.0)]),
            ([-1.7, -2., -1.11], [1., 1., 0.6], &[Overlap(1.0, 2.7)]),
            ([-2., -2., 1e-6], [1., 1., 0.], &[]),
        ],
    );
    let saddle = saddle(&Motion::NONE);
    assert_hits(&cast(&saddle, &[-2.0, -2.0, 1e-12], &[1.0, 1.0, 0.0]), &[], 0.0);
    assert_hits(
        &cast(&saddle, &[-2.0, -2.0, -2.25e-10], &[1.0, 1.0, 1e-10]),
        &[Crossing(2.25)],
        1e-4,
    );
}

#[test]
fn over_the_edges_of_a_cube() {
    check(
        cube,
        &[
            ([-1., -1., -1.], [1., 1., 1.], &[Crossing(1.0), Crossing(2.0)]),
            ([-1., -1., 0.5], [1., 1., 0.], &[Crossing(1.0), Crossing(2.0)]),
            ([-1., 1., 0.4], [1., -1., 0.1], &[Tangent(1.0)]),
            ([-1., 0.3, 1.], [1., 0.1, 0.], &[Overlap(1.0, 2.0)]),
            ([-1., 0., 0.], [1., 0., 0.], &[Overlap(1.0, 2.0)]),
        ],
    );
}

#[test]
fn a_line_in_the_surface_is_an_overlap() {
    let line = one_ray(&[2.0, 0.0, 0.0], &[0.0, 1.0, 2.0])
        .within(f64::NEG_INFINITY, f64::INFINITY)
        .unwrap();
    for (domain, end) in [(&[[-3.0, 3.0]; 2][..], 3.0), (&[], f64::INFINITY)] {
        let hits = prepared(&formulas(&["u", "v", "u*v"], domain))
            .intersect_rays(&line, &CONTROL)
            .unwrap();
        assert_hits(&hits, &[Overlap(-end, end)], 1e-14);
        assert_near(hits[0].at.parameters[0], 2.0, 1e-14);
    }
}

#[test]
fn collapsed_patches_are_met() {
    let point = bezier(&[[1.0, 2.0, 3.0]; 4], &[1, 1]);
    assert_hits(&cast(&point, &[0.0; 3], &[1.0, 2.0, 3.0]), &[Tangent(1.0)], 1e-15);
    let line = bezier(&[[0., 0., 0.], [1., 0., 0.], [2., 0., 0.], [4., 0., 0.]], &[1, 1]);
    assert_hits(&cast(&line, &[1.5, -1.0, 0.0], &[0.0, 1.0, 0.0]), &[Tangent(1.0)], 1e-15);
    assert_hits(&cast(&line, &[-1.0, 0.0, 0.0], &[1.0, 0.0, 0.0]), &[Overlap(1.0, 5.0)], 1e-15);
    assert_hits(&cast(&line, &[1.5, -1.0, 1e-9], &[0.0, 1.0, 0.0]), &[], 0.0);
}

#[test]
fn a_tangent_on_a_line_of_subdivision_touches_once() {
    let mut rng = Rng::with_seed(9);
    let bowl = formulas(&["u+u*v/3", "v", "(u+u*v/3)^2+v^2"], &[[0.0, 1.0]; 2]);
    for _ in 0..300 {
        let target = point_at(&bowl, 0, [rng.f64(), 0.25 * f64::from(rng.u8(..5))]);
        let direction = cross([2.0 * target[0], 2.0 * target[1], -1.0], random_point(&mut rng));
        let direction = unit(direction);
        assert_hits(
            &cast(&bowl, &step(target, -2.0, direction), &direction),
            &[Tangent(2.0)],
            1e-12,
        );
    }
}

#[test]
fn every_tangent_of_a_sphere_touches_once() {
    let (mut rng, sphere) = (Rng::with_seed(1), sphere(&Motion::NONE));
    for _ in 0..300 {
        let target = unit(random_point(&mut rng));
        let direction = unit(cross(target, random_point(&mut rng)));
        let at = |height: f64| {
            cast(&sphere, &step(target.map(|x| x * height), -2.0, direction), &direction)
        };
        assert_hits(&at(1.0), &[Tangent(2.0)], 1e-12);
        let depth = 10f64.powf(-4.0 - 8.0 * rng.f64());
        let half = (depth * (2.0 - depth)).sqrt();
        assert_hits(&at(1.0 - depth), &[Crossing(2.0 - half), Crossing(2.0 + half)], 2e-15 / half);
        assert_hits(&at(1.0 + depth), &[], 0.0);
    }
}
