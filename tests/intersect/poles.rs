//! Overlaps that end in an apex or pass through a pole.

use std::f64::consts::TAU;

use fastrand::Rng;
use zerolocus::Parametric;

use crate::common::CONTROL;
use crate::shapes::Expected::*;
use crate::shapes::*;

/// A quarter of a cone on the unit circle, with one span and its apex at (0, 0, height).
fn quarter_cone(height: f64, apex_first: bool, motion: &Motion) -> Parametric {
    let rulings = [[1., 0., 0.], [1., 1., 0.], [0., 1., 0.]].map(|rim| {
        let ends = [rim, [0., 0., height]].map(|end| motion.point(end));
        if apex_first { [ends[1], ends[0]] } else { ends }
    });
    let net = points(rulings.as_flattened().as_flattened(), 3);
    Parametric::from_bezier(net, Some(&[1., 1., 1., 1., 2., 2.]), &[2, 1]).unwrap()
}

#[test]
fn a_ruling_overlaps_a_cone_up_to_its_apex() {
    for motion in Motion::all() {
        for (height, apex_first) in [(1.0, false), (1.0, true), (0.05, false), (20.0, true)] {
            let cone = quarter_cone(height, apex_first, &motion);
            for [x, y] in [[1., 0.], [0., 1.], [0.6, 0.8], [0.28, 0.96]] {
                let tolerance = 1e4 * motion.noise();
                let inwards = motion.cast(&cone, [2. * x, 2. * y, -height], [-x, -y, height]);
                assert_hits(&inwards, &[Overlap(1.0, 2.0)], tolerance);
                let outwards = motion.cast(&cone, [-x, -y, 2. * height], [x, y, -height]);
                assert_hits(&outwards, &[Overlap(1.0, 2.0)], tolerance);
            }
        }
    }
}

#[test]
fn a_line_overlaps_a_whole_cone_and_a_disc_at_any_angle() {
    let mut rng = Rng::with_seed(3);
    for motion in Motion::all() {
        for _ in 0..4 {
            let (y, x) = (TAU * rng.f64()).sin_cos();
            let tolerance = 1e4 * motion.noise();
            let on_cone = motion.cast(&cone(&motion), [-x, -y, -1.], [x, y, 1.]);
            assert_hits(&on_cone, &[Overlap(1.0, 2.0)], tolerance);
            let on_disc = motion.cast(&disc(&motion), [-2. * x, -2. * y, 0.], [x, y, 0.]);
            assert_hits(&on_disc, &[Overlap(1.0, 3.0)], tolerance);
        }
    }
}

#[test]
fn a_meridian_overlaps_a_sphere_from_pole_to_pole() {
    // The quarter circle (1 − t², 2t)/(1 + t²) in the plane through (0.6, 0.8, 0).
    let texts = ["0.6*(1-t^2)/(1+t^2)", "0.8*(1-t^2)/(1+t^2)", "2*t/(1+t^2)"];
    let meridian = formulas(&texts, &[[-1.0, 1.0]]);
    let hits = prepared(&sphere(&Motion::NONE)).intersect_curve(&meridian, &CONTROL).unwrap();
    assert_hits(&hits, &[Overlap(-1.0, 1.0)], 1e-12);
}
