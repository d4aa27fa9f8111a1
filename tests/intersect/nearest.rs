//! Nearest points.

use fastrand::Rng;

use crate::common::{CONTROL, assert_near};
use crate::shapes::*;

#[test]
fn a_wrong_local_minimum_is_passed_over() {
    let net =
        [[3.98743, 5.29979], [-8.21663, -2.76544], [-5.4184, -5.00586], [8.26971, -0.0435725]];
    let hit = nearest(&curve(&net), &[0.0, 0.0]);
    assert_near(hit.at.parameters[0], 0.18387374, 1e-8);
    assert_near(hit.distance, 1.91359119, 1e-8);
}

#[test]
fn an_end_can_be_nearest() {
    let hit = nearest(
        &curve(&[[52.44, 122.36], [0.0, 471.95], [506.91, 192.28], [349.59, 174.8]]),
        &[319.0, 171.0],
    );
    assert_eq!(hit.at.parameters[0], 1.0);
    assert_near(hit.distance, 30.82512125, 1e-8);
}

#[test]
fn edges_and_corners_can_be_nearest() {
    for motion in Motion::all() {
        let cube = cube(&motion);
        for point in [[2.0, 0.3, 0.6], [2.0, -1.0, 0.25], [3.0, 4.0, -5.0]] {
            let foot = motion.point(point.map(|x: f64| x.clamp(0.0, 1.0)));
            let hit = nearest(&cube, &motion.point(point));
            assert_near(distance(hit.at.point, foot) / motion.scale, 0.0, 100.0 * motion.noise());
        }
    }
}

#[test]
fn the_foot_on_a_sphere_is_exact_from_any_distance() {
    let mut rng = Rng::with_seed(7);
    for motion in Motion::all() {
        let sphere = sphere(&motion);
        let special =
            [[0., 0., 1.], [1e-8, 2e-8, 1.], [1e-4, -1e-5, -1.], [1., 0., 0.], [1., 1e-9, 1e-9]];
        for foot in special.into_iter().chain((0..10).map(|_| random_point(&mut rng))).map(unit) {
            for radius in [0.5, 1.0, 1.5, 1e3, 1e20] {
                let hit = nearest(&sphere, &motion.point(foot.map(|x| x * radius)));
                let error = distance(hit.at.point, motion.point(foot)) / motion.scale;
                // The normal of a rounded net is uncertain beside a pole.
                let near_pole =
                    (motion.noise() / foot[0].hypot(foot[1])).min(0.01 * motion.noise().sqrt());
                assert!(
                    error < 1e3 * (motion.noise() + near_pole),
                    "{error:e} at {foot:?} times {radius}"
                );
                assert_near(
                    hit.distance / motion.scale,
                    (radius - 1.0).abs(),
                    50.0 * motion.noise() * radius.max(1.0),
                );
            }
        }
    }
}

#[test]
fn equally_near_points_end_the_search() {
    for motion in Motion::all() {
        let check = |shape, point, expected| {
            let distance = nearest(&shape, &motion.point(point)).distance / motion.scale;
            assert_near(distance, expected, 100.0 * motion.noise());
        };
        check(sphere(&motion), [0.0; 3], 1.0);
        check(sphere(&motion), [1e-12, 0.0, 0.0], 1.0 - 1e-12);
        check(cylinder(&motion), [0.0, 0.0, 1.3], 1.0);
        check(torus(&motion), [0.0, 0.0, 1.5], 1.5);
        check(torus(&motion), [1.2, 1.6, 0.0], 1.0);
    }
    for domain in [&[[-2.0, 2.3]; 2][..], &[]] {
        let bowl = formulas(&["u", "v", "u^2+v^2"], domain);
        assert_near(nearest(&bowl, &[0.0, 0.0, 2.0]).distance, 1.75f64.sqrt(), 1e-14);
        assert_near(nearest(&bowl, &[0.0, 0.0, 0.5]).distance, 0.5, 1e-14);
    }
}

#[test]
fn unbounded_curves_have_a_nearest_point() {
    let hyperbola = formulas(&["t", "1/t"], &[]);
    assert_near(nearest(&hyperbola, &[0.0, 0.0]).distance, 2f64.sqrt(), 1e-15);
    let hit = nearest(&formulas(&["t", "t^2"], &[]), &[30.0 + 60.0, 900.0 - 1.0]);
    assert_near(hit.at.parameters[0], 30.0, 1e-10);
}

/// No sample of a tangled patch is nearer than the answer, from afar or from right beside it.
#[test]
fn no_sample_is_nearer_on_patches_that_fold() {
    let mut rng = Rng::with_seed(21);
    for (degrees, rational) in [([3, 3], false), ([2, 2], true), ([2, 1], true), ([5, 3], true)] {
        let shape = tangle(&mut rng, 3, &degrees, rational);
        let grid = (0..41 * 41).map(|k| [(k / 41) as f64 / 40.0, (k % 41) as f64 / 40.0]);
        let samples: Vec<_> = grid.map(|at| point_at(&shape, 0, at)).collect();
        let intersector = prepared(&shape);
        for offset in [0.0, 1e-9, 1e-5, 0.01, 0.3, 5.0] {
            for _ in 0..40 {
                let sample = samples[rng.usize(..samples.len())];
                let point = step(sample, offset, random_point(&mut rng));
                let hit = intersector.nearest(points(&point, 3), &CONTROL).unwrap()[0];
                let least = samples.iter().map(|&on| distance(on, point)).fold(f64::MAX, f64::min);
                assert!(hit.distance <= least + 1e-14, "{hit:?} against {least}");
            }
        }
    }
}
