//! The least-squares primitive is found with no guess.

use std::f64::consts::{FRAC_PI_3, TAU};

use zerolocus::PrimitiveKind::*;
use zerolocus::{Cloud, Control, ErrorKind, Loss, Point, Points, Primitive};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::data::*;

const NOISE: f64 = 1e-3;

/// Asserts that no small change of one parameter brings the primitive nearer to the points.
#[track_caller]
fn assert_stationary(found: &Primitive, points: &[Point]) {
    let least = rms(found, points);
    for k in 0..9 {
        for step in [-1e-6, 1e-6] {
            let mut parameters = found.parameters().map(Option::unwrap_or_default);
            parameters[k] += step;
            let other = Primitive::new(found.kind(), found.dimension(), parameters).unwrap();
            let other = other.with_sheet(found.sheet().unwrap_or_default()).unwrap();
            assert!(rms(&other, points) >= least * (1.0 - 1e-9), "parameter {k} of {found:?}");
        }
    }
}

#[test]
fn exact_points_give_the_primitive_to_rounding() {
    let mut random = Random::new(1);
    for kind in SURFACES {
        let pose = Pose::random(&mut random, 10.0);
        let found = fit(&moved(&scan(kind, 50, 3.0, 0.0, &mut random), &pose), kind);
        assert_same(&found.primitive, &standard(kind).moved(pose.rows, pose.shift).unwrap(), 1e-11);
        assert!(found.converged && found.form_error < 1e-12, "{found:?}");
        assert_eq!(found.warnings, [""; 0]);
    }
}

#[test]
fn a_sixth_of_a_turn_or_nine_points_reach_the_optimum() {
    let mut random = Random::new(2);
    for kind in SURFACES {
        for (count, sweep) in [(200, FRAC_PI_3), (30, FRAC_PI_3), (9, TAU), (9, FRAC_PI_3)] {
            for _ in 0..3 {
                let points = scan(kind, count, sweep, NOISE, &mut random);
                let placed = moved(&points, &Pose::random(&mut random, 100.0));
                let found = fit(&placed, kind);
                assert!(found.rms_distance <= rms(&standard(kind), &points), "{found:?}");
                assert_near(found.rms_distance, rms(&found.primitive, &placed), 1e-9);
                assert_stationary(&found.primitive, &placed);
            }
        }
    }
}

#[test]
fn the_unit_and_the_place_of_the_points_do_not_matter() {
    let points = scan(Cylinder, 100, 2.0, NOISE, &mut Random::new(3));
    let plain = fit(&points, Cylinder);
    for (unit, offset) in [(1e-100, 0.0), (1e100, 0.0), (1.0, 1e6)] {
        let changed: Vec<_> = points.iter().map(|at| at.map(|x| unit * (x + offset))).collect();
        let found = fit(&changed, Cylinder);
        assert_near(
            found.primitive.radius().unwrap() / unit,
            plain.primitive.radius().unwrap(),
            1e-8,
        );
        assert_near(found.deviations[6].unwrap() / unit, plain.deviations[6].unwrap(), 1e-8);
    }
}

#[test]
fn a_lobed_circle_has_its_mean_radius_and_its_form_error() {
    // Three lobes are orthogonal to a shift and to the radius, so they are the residuals.
    let lobed = |step: u8| {
        let turn = TAU * f64::from(step) / 60.0;
        let radius = 10.0 + 0.02 * (3.0 * turn).cos();
        [radius * turn.cos() + 5.0, radius * turn.sin(), 0.0]
    };
    let points: Vec<Point> = (0..60).map(lobed).collect();
    let flat: Vec<f64> = points.iter().flat_map(|point| [point[0], point[1]]).collect();
    let in_plane = fit_with(&flat, 2, &options(Some(Circle), |_| ())).unwrap();
    let in_space = fit(&moved(&points, &Pose::random(&mut Random::new(4), 100.0)), Circle);
    assert!(gap(in_plane.primitive.origin(), [5.0, 0.0, 0.0]) < 1e-12);
    for found in [in_plane, in_space] {
        assert_near(found.primitive.radius().unwrap(), 10.0, 1e-12);
        assert_near(found.form_error, 0.04, 1e-12);
        assert_near(found.max_distance, 0.02, 1e-12);
        assert_near(found.rms_distance, 0.02 / f64::sqrt(2.0), 1e-12);
    }
}

#[test]
fn an_arc_of_an_ellipse_reaches_the_optimum() {
    let mut random = Random::new(5);
    let truth = Primitive::new(Ellipse, 2, [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 3.0, 1.0, 0.0]).unwrap();
    for sweep in [TAU, 3.0, 1.5] {
        let mut noisy = |_| {
            let turn = random.between(0.0, sweep);
            [3.0 * turn.cos() + NOISE * random.normal(), turn.sin() + NOISE * random.normal(), 0.0]
        };
        let points: Vec<Point> = (0..60).map(&mut noisy).collect();
        let flat: Vec<f64> = points.iter().flat_map(|point| [point[0], point[1]]).collect();
        let found = fit_with(&flat, 2, &options(None, |_| ())).unwrap();
        assert_same(&found.primitive, &truth, 0.2);
        assert!(found.rms_distance <= rms(&truth, &points));
        assert_stationary(&found.primitive, &points);
    }
}

#[test]
fn auto_takes_the_simplest_kind_that_the_noise_allows() {
    let mut random = Random::new(6);
    let automatic = |points: &[Point], tolerance: Option<f64>| {
        fit_with(points.as_flattened(), 3, &options(None, |it| it.tolerance = tolerance))
    };
    for kind in SURFACES {
        for (count, noise) in [(300, NOISE), (25, NOISE), (40, 0.0)] {
            let points = scan(kind, count, 3.0, noise, &mut random);
            let placed = moved(&points, &Pose::random(&mut random, 100.0));
            assert_eq!(automatic(&placed, None).unwrap().primitive.kind(), kind, "{count} points");
        }
    }
    // This strip is 2.5e-3 deep.
    let strip = |noise: f64| scan(Cylinder, 200, 0.1, noise, &mut Random::new(7));
    assert_eq!(automatic(&strip(1e-2), None).unwrap().primitive.kind(), Plane);
    assert_eq!(automatic(&strip(1e-5), None).unwrap().primitive.kind(), Cylinder);
    assert_eq!(automatic(&strip(1e-5), Some(1e-2)).unwrap().primitive.kind(), Plane);
    assert_fails(automatic(&strip(1e-5), Some(1e-7)), ErrorKind::NotConverged, "tolerance");
}

#[test]
fn auto_sees_a_circle_in_four_points_and_doubts_where_it_cannot_tell() {
    let automatic = |points: &[f64]| fit_with(points, 2, &options(None, |_| ())).unwrap();
    let probed = automatic(&[5.001, 0.0, 0.0, 5.0, -5.0, 0.0, 0.0, -4.998]);
    assert_eq!((probed.primitive.kind(), probed.warnings.len()), (Circle, 0));
    let shallow = automatic(&[-3.0, 0.009, -1.0, 0.001, 1.0, 0.0011, 3.0, 0.009]);
    assert_eq!(shallow.primitive.kind(), Line);
    assert!(shallow.warnings[0].contains("does not determine the kind"), "{shallow:?}");
    let corner = automatic(&[0.0, 0.0, 1.0, 0.0, 0.0, 1.0]);
    assert!(corner.warnings[0].contains("far from any line"), "{corner:?}");
}

#[test]
fn auto_takes_scatter_round_a_curve_for_that_curve() {
    let mut random = Random::new(12);
    let ring: fn(f64) -> Point = |turn| on_surface(Cylinder, turn, 0.0);
    for (curve, tube, place) in
        [(Circle, Torus, ring), (Line, Cylinder, |height| [0.0, 0.0, height])]
    {
        let mut noisy = |k: u8| place(0.1 * f64::from(k)).map(|x| x + NOISE * random.normal());
        let points: Vec<Point> = (0..100).map(&mut noisy).collect();
        let found = fit_with(points.as_flattened(), 3, &options(None, |_| ())).unwrap();
        assert_same(&found.primitive, &standard(curve), NOISE);
        let warnings = fit(&points, tube).warnings;
        assert!(warnings.iter().any(|it| it.contains("only the scatter")), "{warnings:?}");
    }
}

#[test]
fn a_weight_counts_like_repeated_points() {
    let points = scan(Cone, 40, 3.0, 1e-2, &mut Random::new(8));
    let weights: Vec<f64> = (0..40).map(|index| f64::from(index % 4)).collect();
    let copies = points.iter().zip(&weights).flat_map(|(&at, &times)| vec![at; times as usize]);
    let repeated = fit(&copies.collect::<Vec<_>>(), Cone);
    let cloud = Cloud::new(Points::new(points.as_flattened(), 3).unwrap());
    let cloud = cloud.with_weights(&weights).unwrap();
    let weighted = Primitive::fit(cloud, &options(Some(Cone), |_| ()), &CONTROL).unwrap();
    assert_same(&weighted.primitive, &repeated.primitive, 1e-9);
    assert_near(weighted.rms_distance, repeated.rms_distance, 1e-12);
}

#[test]
fn a_robust_loss_finds_each_kind_among_outliers() {
    let mut random = Random::new(9);
    for kind in SURFACES {
        let clean = scan(kind, 280, 2.0, NOISE, &mut random);
        let strays = clean[..120].iter().map(|at| at.map(|x| x + random.between(-1.0, 1.0)));
        let all: Vec<Point> = strays.chain(clean.iter().copied()).collect();
        for asked in [Some(kind), None] {
            let robust = options(asked, |it| it.loss = Loss::Cauchy);
            let found = fit_with(all.as_flattened(), 3, &robust).unwrap();
            assert_eq!(found.primitive.kind(), kind);
            assert!(rms(&found.primitive, &clean) <= 1.02 * fit(&clean, kind).rms_distance);
            assert!((110..=120).contains(&found.outliers), "{found:?}");
            assert!(found.rms_distance < 1.3 * NOISE);
        }
    }
}

#[test]
fn normals_turn_a_plane_their_way() {
    let points = scan(Plane, 20, TAU, NOISE, &mut Random::new(10));
    for sign in [1.0, -1.0] {
        let normals = [[0.0, 0.0, sign]; 20];
        let cloud = Cloud::new(Points::new(points.as_flattened(), 3).unwrap());
        let cloud = cloud.with_normals(Points::new(normals.as_flattened(), 3).unwrap()).unwrap();
        let found = Primitive::fit(cloud, &options(Some(Plane), |_| ()), &CONTROL).unwrap();
        assert_near(found.primitive.distance(Z), sign, 1e-2);
    }
}

#[test]
fn many_points_give_the_same_bits_on_any_number_of_threads() {
    let points = scan(Torus, 40_000, 2.0, NOISE, &mut Random::new(11));
    let cloud = Cloud::new(Points::new(points.as_flattened(), 3).unwrap());
    let threaded = Control::new().with_threads(3);
    let found = Primitive::fit(cloud, &options(Some(Torus), |_| ()), &threaded).unwrap();
    assert_eq!(found, fit(&points, Torus));
    assert_stationary(&found.primitive, &points);
}

#[test]
fn points_that_determine_nothing_are_refused() {
    let sphere = options(Some(Sphere), |_| ());
    let in_line: Vec<f64> = (0..30).map(|k| f64::from(k / 3 * (k % 3 + 1))).collect();
    assert_fails(fit_with(&in_line, 3, &sphere), ErrorKind::Degenerate, "collinear");
    assert_fails(fit_with(&[1.0; 30], 3, &sphere), ErrorKind::Degenerate, "coincide");
    assert_fails(fit_with(&[], 3, &sphere), ErrorKind::Degenerate, "none");
    let three = Pose::NONE.rows;
    assert_fails(fit_with(three.as_flattened(), 3, &sphere), ErrorKind::Degenerate, "at least 4");
    assert_fails(fit_with(&in_line, 2, &sphere), ErrorKind::InvalidArgument, "3 coordinates");
    let scaled = options(None, |it| it.loss_scale = Some(1.0));
    assert_fails(fit_with(&in_line, 3, &scaled), ErrorKind::InvalidArgument, "loss_scale");
    assert_eq!(fit_with(&in_line, 3, &options(None, |_| ())).unwrap().primitive.kind(), Line);
}
