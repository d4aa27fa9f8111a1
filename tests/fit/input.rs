//! Points as users have them, and bad input.

use fastrand::Rng;
use zerolocus::{Ellipsoid, ErrorKind, FitMethod, FitOptions, Implicit, Loss, Points, Shape};

use crate::common::{CONTROL, assert_fails};
use crate::data::*;

/// Fits with the normals that the order gives, and with estimates from the shuffled points. No
/// refinement hides a wrong normal.
#[track_caller]
fn assert_estimates_serve(outline: &[f64]) {
    let mut options = unrefined(Shape::Bounded, 8);
    let mut points: Vec<&[f64]> = outline.chunks(2).collect();
    Rng::with_seed(1).shuffle(&mut points);
    let estimated = rms(&fit_with(&points.concat(), 2, &options).unwrap());
    options.ordered = true;
    let known = rms(&fit_with(outline, 2, &options).unwrap());
    assert!(estimated < 1.5 * known, "{estimated} against {known}");
}

#[test]
fn normals_are_estimated_on_awkward_outlines() {
    let pixels: Vec<f64> = leaf(900).iter().map(|x| (40.0 * x).round()).collect();
    let thin: Vec<f64> = leaf(300).chunks(2).flat_map(|p| [p[0], 1e-3 * p[1]]).collect();
    let repeated: Vec<f64> = leaf(150).chunks(2).flat_map(|p| p.repeat(9)).collect();
    let uneven = leaf(4000)
        .chunks(2)
        .enumerate()
        .filter(|(k, _)| *k < 800 || k % 40 == 0)
        .flat_map(|it| it.1.to_vec())
        .collect();
    let horseshoe = curve(500, |t| {
        let (angle, radius) = (2.6 * t.cos(), 1.0 + 0.15 * t.sin());
        [radius * angle.cos(), radius * angle.sin()]
    });
    for outline in [pixels, moved(&thin, 2, 1.0, 1.0, 0.0), repeated, uneven, horseshoe] {
        assert_estimates_serve(&outline);
    }
    let model = fit(&noisy(&leaf(3000), 0.03), 2, Shape::Bounded, 6);
    assert!(deviation(&model, &leaf(100)) < 0.04);
}

#[test]
fn the_wall_of_a_cavity_faces_into_it() {
    let rings = [ellipse(200, 1.0, 1.0), ellipse(100, 0.5, 0.5)].concat();
    let signs = values(&fit(&rings, 2, Shape::Bounded, 4), &[0.0, 0.0, 0.7, 0.0, 1.1, 0.0]);
    assert!(signs[0] > 0.0 && signs[1] < 0.0 && signs[2] > 0.0);
}

#[test]
fn an_outline_may_run_either_way_and_a_false_order_is_noticed() {
    let ordered = options(Shape::Star, 6, |it| it.ordered = true);
    let points = leaf(200);
    let mut rows: Vec<&[f64]> = points.chunks(2).rev().collect();
    let expected = rms(&fit_with(&points, 2, &ordered).unwrap());
    assert!((rms(&fit_with(&rows.concat(), 2, &ordered).unwrap()) / expected - 1.0).abs() < 1e-6);
    Rng::with_seed(0).shuffle(&mut rows);
    let shuffled = fit_with(&rows.concat(), 2, &ordered).unwrap();
    assert!(warns(&shuffled, "order was ignored") && rms(&shuffled) < 1.2 * expected);
}

#[test]
fn given_normals_are_repaired_with_a_warning() {
    let (points, outward) = (ellipse(200, 2.0, 1.0), ellipse(200, 1e-200, 2e-200));
    let mut random = Rng::with_seed(0);
    let mut with = |factor: fn(&mut Rng) -> f64| {
        let scale = |normal: &[f64]| {
            let factor = factor(&mut random);
            [factor * normal[0], factor * normal[1]]
        };
        let normals: Vec<f64> = outward.chunks(2).flat_map(scale).collect();
        let cloud = cloud(&points, 2).with_normals(Points::new(&normals, 2).unwrap()).unwrap();
        let model = Implicit::fit(cloud, &unrefined(Shape::Free, 4), &CONTROL).unwrap();
        assert!(values(&model, &[0.0, 0.0])[0] < 0.0);
        let model = Implicit::fit(cloud, &unrefined(Shape::Bounded, 4), &CONTROL).unwrap();
        assert!(rms(&model) < 1e-3);
        model
    };
    assert!(!warns(&with(|_| 1.0), "normals"));
    assert!(warns(&with(|_| -1.0), "reversed"));
    assert!(warns(&with(|random| random.f64() - 0.5), "one side"));
    assert!(warns(&with(|random| f64::from(random.f64() < 0.2)), "missing"));
}

#[test]
fn flat_or_empty_input_is_degenerate() {
    let fails = |points: &[f64], dimension, words| {
        assert_fails(
            fit_with(points, dimension, &FitOptions::default()),
            ErrorKind::Degenerate,
            words,
        );
    };
    fails(&[], 2, "at least 3");
    fails(&[1.0; 9], 3, "at least 4");
    fails(&[7.0; 40], 2, "collinear");
    fails(&moved(&curve(50, |t| [t, 0.0]), 2, 0.4, 1e-3, 1e6), 2, "collinear");
    let tilted: Vec<f64> =
        leaf(50).chunks(2).flat_map(|p| [p[0], p[1], 0.3 * p[0] - p[1]]).collect();
    fails(&tilted, 3, "two coordinates");
}

#[test]
fn options_that_disagree_are_refused() {
    let refused = |change: fn(&mut FitOptions), kind, words| {
        assert_fails(fit_with(&leaf(50), 2, &options(Shape::Star, 4, change)), kind, words);
    };
    let invalid = ErrorKind::InvalidArgument;
    refused(|it| it.degree = Some(5), invalid, "even");
    refused(|it| it.degree = Some(0), invalid, "degree");
    refused(|it| it.degree = Some(usize::MAX), ErrorKind::LimitExceeded, "at most 20");
    refused(|it| it.method = FitMethod::Taubin, invalid, "free fits");
    refused(|it| it.tolerance = Some(f64::NAN), ErrorKind::NotFinite, "tolerance");
    refused(|it| it.ridge = -1.0, invalid, "ridge");
    refused(|it| it.focus = Some([1e300, 0.0, 0.0]), invalid, "focus");
    refused(|it| (it.shape, it.focus) = (Shape::Bounded, Some([0.0; 3])), invalid, "focus");
    refused(|it| (it.loss, it.loss_scale) = (Loss::Huber, Some(0.0)), invalid, "loss scale");
    let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    for radius in [1e-300, 0.1, 1e300] {
        let ball = Ellipsoid::new(2, [0.0; 3], [radius; 3], axes).unwrap();
        let bounded = options(Shape::Bounded, 4, |it| it.enclosure = Some(ball));
        assert_fails(fit_with(&leaf(50), 2, &bounded), invalid, "enclosure");
    }
    assert_fails(Ellipsoid::new(2, [0.0; 3], [1.0; 3], [[1.0; 3]; 3]), invalid, "perpendicular");
    assert_fails(cloud(&leaf(3), 2).with_weights(&[1.0, -1.0, 1.0]), invalid, "point 1");
}
