//! Standard deviations against theory and against repeated scans, and the warnings.

use std::f64::consts::TAU;

use zerolocus::PrimitiveKind::*;
use zerolocus::{Cloud, FitOptions, Implicit, Loss, Point, Points, Primitive, PrimitiveFit};

use crate::common::{CONTROL, assert_near};
use crate::data::*;

const NOISE: f64 = 1e-3;
/// The spread of 150 values is known to 6%, so this is over four standard errors.
const TRIALS: usize = 150;
const AGREEMENT: f64 = 0.25;

fn shaken(points: &[Point], random: &mut Random) -> Vec<Point> {
    points.iter().map(|point| point.map(|x| x + NOISE * random.normal())).collect()
}

/// Asserts that values spread as far as the standard deviations that came with them say.
#[track_caller]
fn assert_calibrated(pairs: &[[f64; 2]], what: &str) {
    let count = pairs.len() as f64;
    let mean = pairs.iter().map(|pair| pair[0]).sum::<f64>() / count;
    let seen = pairs.iter().map(|pair| (pair[0] - mean).powi(2)).sum::<f64>() / (count - 1.0);
    let claimed = pairs.iter().map(|pair| pair[1].powi(2)).sum::<f64>() / count;
    let ratio = (seen / claimed).sqrt();
    assert!((ratio - 1.0).abs() < AGREEMENT, "{what} spreads {ratio} times as far as claimed");
}

fn warns(found: &PrimitiveFit, words: &str) -> bool {
    found.warnings.iter().any(|warning| warning.contains(words))
}

#[test]
fn an_evenly_probed_circle_has_the_textbook_covariance() {
    let count = 24;
    let lobed = |step: u8| {
        let turn = TAU * f64::from(step) / f64::from(count);
        [turn.cos(), turn.sin()].map(|x| x * (1.0 + 1e-6 * (5.0 * turn).cos()))
    };
    let points: Vec<f64> = (0..count).flat_map(lobed).collect();
    let found = fit_with(&points, 2, &options(Some(Circle), |_| ())).unwrap();
    let n = f64::from(count);
    let variance = 0.5e-12 * n / (n - 3.0);
    let covariance = found.covariance.unwrap();
    assert_near(covariance[6][6] / variance, 1.0 / n, 1e-6);
    assert_near(covariance[0][0] / variance, 2.0 / n, 1e-6);
    assert_near(covariance[0][6] / variance, 0.0, 1e-6);
    assert_near(found.deviations[6].unwrap().powi(2) / covariance[6][6], 1.0, 1e-12);
    assert_eq!(found.deviations[3], None);
}

#[test]
fn sizes_and_axes_spread_as_their_deviations_say() {
    let mut random = Random::new(1);
    for kind in SURFACES {
        let layout = scan(kind, 60, 2.5, 0.0, &mut random);
        let fits: Vec<_> = (0..TRIALS).map(|_| fit(&shaken(&layout, &mut random), kind)).collect();
        for k in [3, 6, 7, 8] {
            let pair = |it: &PrimitiveFit| Some([it.primitive.parameters()[k]?, it.deviations[k]?]);
            if let Some(pairs) = fits.iter().map(pair).collect::<Option<Vec<_>>>() {
                assert_calibrated(&pairs, &format!("parameter {k} of the {kind:?}"));
            }
        }
        assert!(fits.iter().all(|found| found.warnings.is_empty()), "{kind:?}");
    }
}

#[test]
fn a_robust_deviation_leaves_out_the_outliers() {
    let mut random = Random::new(2);
    let layout = scan(Sphere, 100, TAU, 0.0, &mut random);
    let mut trial = |_| {
        let mut points = shaken(&layout, &mut random);
        points.extend((0..25).map(|_| random.point(1.5)));
        let robust = options(Some(Sphere), |it| it.loss = Loss::Cauchy);
        let found = fit_with(points.as_flattened(), 3, &robust).unwrap();
        [found.primitive.radius().unwrap(), found.deviations[6].unwrap()]
    };
    assert_calibrated(&(0..TRIALS).map(&mut trial).collect::<Vec<_>>(), "the radius");
}

#[test]
fn a_size_that_the_data_leaves_open_is_warned_of() {
    let mut random = Random::new(3);
    let flat = scan(Plane, 100, TAU, NOISE, &mut random);
    assert!(warns(&fit(&flat, Sphere), "does not determine the radius"));
    assert!(warns(&fit(&flat, Cylinder), "does not determine the radius"));

    let ring: Vec<Point> = (0..40).map(|k| on_surface(Cylinder, f64::from(k), 0.0)).collect();
    for points in [shaken(&ring, &mut random), ring] {
        for kind in [Sphere, Cone, Torus] {
            assert!(warns(&fit(&points, kind), "does not determine"), "{:?}", fit(&points, kind));
        }
    }

    let four = fit(&scan(Sphere, 4, TAU, NOISE, &mut random), Sphere);
    assert!(warns(&four, "no point is to spare") && four.covariance.is_none());
}

#[test]
fn two_rings_of_four_points_are_a_tie_that_normals_break() {
    let mut random = Random::new(6);
    let turn = |k: u8| 0.25 * TAU * f64::from(k);
    let exact: Vec<Point> =
        (0..8).map(|k| on_surface(Cylinder, turn(k), 0.5 * f64::from(k / 4))).collect();
    let normals: Vec<Point> = exact.iter().map(|&[x, y, _]| [x, y, 0.0]).collect();
    for points in [shaken(&exact, &mut random), shaken(&exact, &mut random), exact] {
        assert!(warns(&fit(&points, Cylinder), "fits about as well"));
        let automatic = options(None, |_| ());
        let guessed = fit_with(points.as_flattened(), 3, &automatic).unwrap();
        assert!(warns(&guessed, "does not determine the"), "{guessed:?}");

        let cloud = Cloud::new(Points::new(points.as_flattened(), 3).unwrap());
        let cloud = cloud.with_normals(Points::new(normals.as_flattened(), 3).unwrap()).unwrap();
        let found = Primitive::fit(cloud, &automatic, &CONTROL).unwrap();
        assert_same(&found.primitive, &standard(Cylinder), 10.0 * NOISE);
        assert_eq!(found.warnings, [""; 0]);
    }
}

#[test]
fn points_of_another_shape_are_warned_of() {
    let points = scan(Torus, 300, TAU, NOISE, &mut Random::new(4));
    assert!(warns(&fit(&points, Cylinder), "far from any cylinder"));

    // A bore, with some of the face at its end.
    let mut random = Random::new(4);
    let mut bore = scan(Cylinder, 200, TAU, NOISE, &mut random);
    let on_face =
        |k: u8| on_surface(Cylinder, f64::from(k), 1.0).map(|x| x * random.between(1.0, 1.3));
    bore.extend((0..60).map(on_face));
    assert!(warns(&fit(&bore, Cylinder), "far from any cylinder"));
}

#[test]
fn a_fit_of_degree_two_gives_the_deviations_of_its_semi_axes() {
    let mut random = Random::new(5);
    let mut options = FitOptions::default();
    options.degree = Some(2);
    for dimension in [2, 3] {
        let layout: Vec<f64> = (0..60)
            .flat_map(|_| {
                let [x, y, z] = random.point(1.0);
                let direction = [x, y, if dimension == 3 { z } else { 0.0 }];
                let length = gap(direction, [0.0; 3]);
                (0..dimension).map(move |k| (3 - k) as f64 * direction[k] / length)
            })
            .collect();
        let mut trial = |_| {
            let noisy: Vec<f64> = layout.iter().map(|x| x + NOISE * random.normal()).collect();
            let cloud = Cloud::new(Points::new(&noisy, dimension).unwrap());
            Implicit::fit(cloud, &options, &CONTROL).unwrap()
        };
        let models: Vec<_> = (0..TRIALS).map(&mut trial).collect();
        for k in 0..dimension {
            let of_size = |it: &Implicit| {
                [it.ellipsoid().unwrap().semi_axes()[k], it.report().semi_axes_sd[k]]
            };
            let of_centre =
                |it: &Implicit| [it.ellipsoid().unwrap().centre()[k], it.report().centre_sd[k]];
            assert_calibrated(&models.iter().map(of_size).collect::<Vec<_>>(), "a semi-axis");
            assert_calibrated(&models.iter().map(of_centre).collect::<Vec<_>>(), "the centre");
        }
    }
}
