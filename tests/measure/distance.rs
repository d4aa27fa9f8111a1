use std::f64::consts::TAU;

use fastrand::Rng;
use zerolocus::{Control, ErrorKind, Foot, Implicit, Point};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::shapes::*;

fn feet(model: &Implicit, coordinates: &[f64]) -> Vec<Foot> {
    model.distances(points(coordinates, model.dimension()), &CONTROL).unwrap()
}

/// No sample of the zero set is nearer than the foot, and some sample is nearly as near.
fn check_against(model: &Implicit, queries: &[f64], samples: &[Point], spacing: f64) {
    for (query, foot) in points(queries, model.dimension()).iter().zip(feet(model, queries)) {
        let sampled = samples
            .iter()
            .map(|&sample| sub(sample, query))
            .map(|step| dot(step, step))
            .fold(f64::MAX, f64::min)
            .sqrt();
        assert!(foot.distance.abs() <= sampled + 1e-9, "{query:?}: {foot:?} against {sampled}");
        assert!(foot.distance.abs() >= sampled - spacing, "{query:?}: {foot:?} against {sampled}");
        assert_near(gap(query, foot.point), foot.distance.abs(), 1e-12);
        assert!(foot.uncertainty < 1e-6, "{query:?}: {foot:?}");
    }
}

#[test]
fn sphere_and_torus_match_their_closed_forms() {
    let mut queries = random_points(&mut Rng::with_seed(1), 3, 200, 3.0);
    queries.extend([0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 2.0, 0.0, 0.0, 1e3, -2e3, 5e2]);
    let both = feet(&sphere(), &queries).into_iter().zip(feet(&torus(), &queries));
    for ([x, y, z], (ball, ring)) in points(&queries, 3).iter().zip(both) {
        assert_near(ball.distance, x.hypot(y).hypot(z) - 1.0, 1e-11);
        assert_near(ring.distance, (x.hypot(y) - 2.0).hypot(z) - 0.5, 1e-11);
    }
}

#[test]
fn feet_of_an_ellipse_lie_along_its_normals() {
    let models = [
        ellipse(3.0, 1.0),
        fourier(vec![[3.0, 0.0, 0.0, 1.0]]).1,
        Motion::stretch([3.0, 1.0, 1.0]).model(&ellipse(1.0, 1.0)),
    ];
    for (k, height) in (0..60).flat_map(|k| [-0.3, 0.0, 1e-7, 0.5, 40.0].map(|height| (k, height)))
    {
        let (sine, cosine) = (TAU * f64::from(k) / 60.0).sin_cos();
        let (foot, step) = ([3.0 * cosine, sine, 0.0], height / cosine.hypot(3.0 * sine));
        for model in &models {
            let found = feet(model, &[foot[0] + step * cosine, foot[1] + step * 3.0 * sine])[0];
            assert_near(found.distance, height, 1e-12);
            assert_near(gap(found.point, foot), 0.0, 1e-10);
        }
    }
}

#[test]
fn random_models_agree_with_dense_sampling() {
    let mut rng = Rng::with_seed(2);
    for (dimension, degree) in [(2, 4), (2, 6), (2, 8), (2, 12), (3, 4), (3, 6), (3, 8)] {
        let model =
            Motion::stretch([1.0, 0.3, 2.0]).model(&random_model(&mut rng, dimension, degree));
        let samples = match dimension {
            2 => model
                .contours(&options(Some(1e-7), None), &CONTROL)
                .unwrap()
                .polylines
                .into_iter()
                .flat_map(|line| line.points)
                .collect(),
            _ => model.mesh(&options(None, None), &CONTROL).unwrap().vertices,
        };
        check_against(
            &model,
            &random_points(&mut rng, dimension, 50, 2.0),
            &samples,
            if dimension == 2 { 0.02 } else { 0.3 },
        );
    }
}

#[test]
fn fifty_harmonics_agree_with_dense_sampling() {
    let mut rng = Rng::with_seed(3);
    let (outline, model) = random_outline(&mut rng, 50);
    let samples: Vec<Point> =
        (0..10_000).map(|k| outline_point(&outline, TAU * f64::from(k) / 1e4)).collect();
    check_against(&model, &random_points(&mut rng, 2, 100, 1.5), &samples, 1e-3);
}

#[test]
fn a_space_curve_agrees_with_dense_sampling() {
    let samples: Vec<Point> =
        (-4000..4000).map(|k| f64::from(k) * 5e-4).map(|t| [t, t * t, t * t * t]).collect();
    check_against(
        &twisted_cubic(),
        &random_points(&mut Rng::with_seed(4), 3, 50, 1.5),
        &samples,
        1e-4,
    );
}

#[test]
fn singular_and_unbounded_sets_have_nearest_points() {
    let cases = [
        (curve("y2 + -1 x3"), vec![-1.0, 0.0], 1.0),
        (curve("y2 + x2 + -1 x3"), vec![-0.3, 0.4], 0.5),
        (curve("xy + -1"), vec![0.0, 0.0], -(2f64.sqrt())),
        (curve("x + -1e6"), vec![0.0, 5.0], -1e6),
        (curve("x2 + -2 xy + y2"), vec![1.0, -1.0], 2f64.sqrt()),
        (surface("x2 + y2 + -1 z2"), vec![1.0, 0.0, 0.0], 0.5f64.sqrt()),
        (surface("x2 + -1 y2z"), vec![0.1, 0.0, -2.0], 0.1),
    ];
    for (model, query, distance) in cases {
        assert_near(feet(&model, &query)[0].distance, distance, 1e-7);
    }
}

#[test]
fn the_uncertainty_covers_the_blur_at_a_cusp() {
    let foot = feet(&curve("y2 + x3 + -3 x2 + 3 x + -1"), &[2.0, 0.0])[0];
    assert!((foot.distance - 1.0).abs() <= foot.uncertainty && foot.uncertainty < 1e-3, "{foot:?}");
}

#[test]
fn a_speck_is_not_overlooked() {
    let model = from_terms(2, &product(&terms("x2 + y2 + -1e-8"), &terms("x2 + y2 + -4")));
    assert_near(feet(&model, &[0.6, 0.7])[0].distance, 1e-4 - 0.6f64.hypot(0.7), 1e-11);
}

#[test]
fn motion_unit_and_threads_change_nothing() {
    let mut rng = Rng::with_seed(5);
    for model in
        [random_model(&mut rng, 2, 6), torus(), random_outline(&mut rng, 8).1, twisted_cubic()]
    {
        let dimension = model.dimension();
        let queries = random_points(&mut rng, dimension, 60, 2.0);
        let plain = feet(&model, &queries);
        assert_eq!(
            model.distances(points(&queries, dimension), &Control::new().with_threads(3)).unwrap(),
            plain
        );
        for unit in [1e-100, 3.0, 1e100] {
            let motion = Motion::random(&mut rng, dimension, unit);
            for (moved, foot) in
                feet(&motion.model(&model), &motion.points(&queries, dimension)).iter().zip(&plain)
            {
                assert_near(moved.distance / unit, foot.distance, 1e-10);
            }
        }
    }
}

#[test]
fn bad_input_is_refused() {
    let distances = |model: &Implicit, point: &[f64], control| {
        model.distances(points(point, point.len()), control)
    };
    assert_fails(
        distances(&curve("x2 + y2 + 1"), &[0.0, 0.0], &CONTROL),
        ErrorKind::Degenerate,
        "no real zero",
    );
    assert_fails(
        distances(&curve("3"), &[0.0, 0.0], &CONTROL),
        ErrorKind::Degenerate,
        "no real zero",
    );
    assert_fails(
        distances(&sphere(), &[0.0, 0.0], &CONTROL),
        ErrorKind::InvalidArgument,
        "coordinates",
    );
    assert_fails(
        distances(&sphere(), &[1e300, 0.0, 0.0], &CONTROL),
        ErrorKind::LimitExceeded,
        "units",
    );
    assert_fails(
        distances(&sphere(), &[2.0, 0.0, 0.0], &Control::new().with_progress(|_| false)),
        ErrorKind::Cancelled,
        "cancelled",
    );
    assert_near(feet(&torus(), &[1e90, 0.0, 0.0])[0].distance, 1e90, 1e78);
}
