//! Intersections at a modelling tolerance.

use std::array::from_fn;

use fastrand::Rng;
use zerolocus::{ErrorKind, Hit, HitKind, Parametric, Point};

use crate::common::CONTROL;
use crate::shapes::Expected::*;
use crate::shapes::*;

fn meet(shape: &Parametric, curve: &Parametric, tolerance: f64) -> Vec<Hit> {
    prepared(shape).with_tolerance(tolerance).unwrap().intersect_curve(curve, &CONTROL).unwrap()
}

fn cast_at(shape: &Parametric, origin: Point, direction: Point, tolerance: f64) -> Vec<Hit> {
    let shape = prepared(shape).with_tolerance(tolerance).unwrap();
    shape.intersect_rays(&one_ray(&origin, &direction), &CONTROL).unwrap()
}

/// A curve lies in the hull of its control points, so it moves no farther than they do.
#[test]
fn an_edge_within_the_tolerance_of_its_face_overlaps_it() {
    let mut rng = Rng::with_seed(8);
    for tolerance in [1e-9, 1e-7, 1e-5, 1e-3, 1e-2] {
        for share in [1e-3, 0.3, 0.9] {
            let net: [Point; 16] = from_fn(|k| {
                step([(k / 4) as f64, (k % 4) as f64, 0.], 0.3, random_point(&mut rng))
            });
            let face = bezier(&net, &[3, 3]);
            // A border, and the line u = 1/2.
            let halfway = |j: usize| {
                let weights = [0.125, 0.375, 0.375, 0.125];
                (0..4).fold([0.0; 3], |sum, i| step(sum, weights[i], net[4 * i + j]))
            };
            for exact in [from_fn(|j| net[j]), from_fn(halfway)] {
                let moved: [Point; 4] =
                    exact.map(|point| step(point, share * tolerance, unit(random_point(&mut rng))));
                println!("tolerance {tolerance}, share {share}");
                let hits = meet(&face, &curve(&moved), tolerance);
                assert_hits(&hits, &[Overlap(0.0, 1.0)], 10.0 * tolerance);
                let without = meet(&face, &curve(&moved), 0.0);
                assert!(without.iter().all(|hit| hit.kind != HitKind::Overlap), "{without:?}");
            }
        }
    }
}

#[test]
fn a_ray_beside_a_ruling_overlaps_only_within_the_tolerance() {
    let cylinder = cylinder(&Motion::NONE);
    let beside = |gap: f64| [0.6 * (1.0 + gap), 0.8 * (1.0 + gap), -1.0];
    for gap in [5e-7, -5e-7] {
        let hits = cast_at(&cylinder, beside(gap), [0., 0., 1.], 1e-6);
        assert_hits(&hits, &[Overlap(1.0, 3.0)], 1e-5);
        assert_hits(&cast_at(&cylinder, beside(gap), [0., 0., 1.], 0.0), &[], 0.0);
        assert_hits(&cast_at(&cylinder, beside(8.0 * gap), [0., 0., 1.], 1e-6), &[], 0.0);
    }
}

#[test]
fn a_near_miss_is_a_tangent_and_a_crossing_stays_exact() {
    let sphere = sphere(&Motion::NONE);
    let above = 1.0 + 5e-7;
    let grazing = cast_at(&sphere, [0.6 * above, 0.8 * above, -2.], [0., 0., 1.], 1e-6);
    assert_hits(&grazing, &[Tangent(2.0)], 2e-3);
    let through = cast_at(&sphere, [0.36, 0.48, -2.], [0., 0., 1.], 1e-6);
    assert_hits(&through, &[Crossing(1.2), Crossing(2.8)], 1e-13);
}

#[test]
fn a_gap_between_patches_is_closed() {
    let square =
        |x: f64| bezier(&[[x, 0., 0.], [x, 1., 0.], [x + 1., 0., 0.], [x + 1., 1., 0.]], &[1, 1]);
    let both = Parametric::join(&[square(-1.0 - 4e-7), square(4e-7)]).unwrap();
    assert_hits(&cast_at(&both, [0., 0.5, -1.], [0., 0., 1.], 0.0), &[], 0.0);
    assert_hits(&cast_at(&both, [0., 0.5, -1.], [0., 0., 1.], 1e-6), &[Crossing(1.0)], 1e-12);
}

#[test]
fn bad_tolerances_are_refused() {
    let sphere = prepared(&sphere(&Motion::NONE));
    let kind = |tolerance: f64| sphere.with_tolerance(tolerance).unwrap_err().kind();
    assert_eq!(kind(f64::NAN), ErrorKind::NotFinite);
    assert_eq!(kind(-1e-9), ErrorKind::InvalidArgument);
    assert_eq!(kind(1.0), ErrorKind::InvalidArgument);
}

#[test]
fn the_short_edge_of_a_long_face_overlaps_it() {
    let strip = bezier(&[[0., 0., 0.], [0., 0.2, 0.], [45., 0., 0.], [45., 0.2, 0.]], &[1, 1]);
    let edge = curve(&[[0., 0., 5e-5], [0., 0.2, -5e-5]]);
    assert_hits(&meet(&strip, &edge, 1e-4), &[Overlap(0.0, 1.0)], 2e-3);
}
