//! Clouds that come in chunks.

use fastrand::Rng;
use serde_json::{Value, json};
use zerolocus::{
    Accumulator, Control, ErrorKind, FitMethod, FitOptions, Implicit, Refinement, Shape,
};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::data::*;

fn accumulated<'a>(
    chunks: impl IntoIterator<Item = &'a [f64]>,
    dimension: usize,
    degree: usize,
) -> Accumulator {
    let mut accumulator = Accumulator::new(dimension, degree).unwrap();
    chunks
        .into_iter()
        .for_each(|chunk| accumulator.add(cloud(chunk, dimension), &CONTROL).unwrap());
    accumulator
}

#[track_caller]
fn assert_same_shape(a: &Implicit, b: &Implicit, points: &[f64], tolerance: f64) {
    let size = values(a, &noisy(points, 0.1)).iter().map(|value| value.abs()).sum::<f64>();
    let pairs = values(a, points).into_iter().zip(values(b, points));
    let difference = pairs.map(|(a, b)| (a - b).abs()).sum::<f64>();
    assert!(difference <= tolerance * size, "{}", difference / size);
}

#[test]
fn chunks_give_the_linear_cost_fit_of_every_shape() {
    for (dimension, degree) in [(2, 8), (3, 4)] {
        let points = blob(&mut Rng::with_seed(2), dimension, 700);
        let accumulator = accumulated(points.chunks(90 * dimension), dimension, degree);
        assert_eq!(accumulator.count(), 700);
        for shape in PROMISES.into_iter().chain([Shape::Free]) {
            // A star's first focus depends on the order of the points.
            let mut options = unrefined(shape, degree);
            options.focus = matches!(shape, Shape::Star | Shape::LineConvex).then_some([0.0; 3]);
            let model = accumulator.fit(&options, &CONTROL).unwrap();
            assert_same_shape(
                &model,
                &fit_with(&points, dimension, &options).unwrap(),
                &points,
                1e-3,
            );
            assert_eq!(model.verify(&CONTROL).is_ok(), shape != Shape::Free);
        }
    }
}

#[test]
fn every_point_counts_however_the_cloud_is_cut_and_merged() {
    // Thin, slanted, far away and sorted: each chunk is nearly a piece of a line.
    let thin: Vec<f64> =
        noisy(&leaf(30_000), 0.01).chunks(2).flat_map(|p| [p[0], 0.01 * p[1]]).collect();
    let points = moved(&thin, 2, 0.8, 1.0, 1e3);
    let mut merged = accumulated(points[..6].chunks(2), 2, 6);
    for chunk in points[6..].chunks(1554).rev() {
        let saved = accumulated([chunk], 2, 6).to_bytes().unwrap();
        merged.merge(&Accumulator::from_bytes(&saved).unwrap()).unwrap();
    }
    // Taubin's fit needs only the moments, and does not depend on the frame.
    let taubin = options(Shape::Free, 4, |it| it.method = FitMethod::Taubin);
    let (direct, model) =
        (fit_with(&points, 2, &taubin).unwrap(), merged.fit(&taubin, &CONTROL).unwrap());
    let (a, b) = (values(&direct, &points[..200]), values(&model, &points[..200]));
    (0..100)
        .for_each(|k| assert_near(a[k] / a[0], b[k] / b[0], 1e-4 * (1.0 + (a[k] / a[0]).abs())));
    assert!(warns(&model, "sample of 4096"));
    let star = FitOptions::new(Shape::Star, 6);
    let [a, b] =
        [&merged, &accumulated([&points[..]], 2, 6)].map(|it| it.fit(&star, &CONTROL).unwrap());
    assert_near(rms(&a) / rms(&b), 1.0, 5e-3);
    assert_near(values(&a, &points[..2])[0], values(&b, &points[..2])[0], 1e-6);
    let refined = options(Shape::Star, 6, |it| it.refinement = Refinement::Distance);
    assert!(rms(&merged.fit(&refined, &CONTROL).unwrap()) < rms(&a));
}

#[test]
fn weights_keep_their_meaning_across_chunks() {
    let mut accumulator = Accumulator::new(2, 2).unwrap();
    for (radius, weight) in [(1.0, 30.0), (2.0, 10.0), (9.0, 0.0)] {
        let (points, weights) = (ellipse(50, radius, radius), [weight; 50]);
        accumulator.add(cloud(&points, 2).with_weights(&weights).unwrap(), &CONTROL).unwrap();
    }
    let taubin = options(Shape::Free, 2, |it| it.method = FitMethod::Taubin);
    let circle = accumulator.fit(&taubin, &CONTROL).unwrap().ellipsoid().unwrap();
    // Taubin's circle has the weighted mean of the squared radii.
    assert_near(circle.semi_axes()[0], 1.75f64.sqrt(), 1e-9);
}

#[test]
fn its_size_is_fixed_and_saving_or_threads_lose_nothing() {
    let points = leaf(150_000);
    let (small, large) = (accumulated([&leaf(5000)[..]], 2, 8), accumulated([&points[..]], 2, 8));
    let bytes = large.to_bytes().unwrap();
    assert_near(bytes.len() as f64 / small.to_bytes().unwrap().len() as f64, 1.0, 0.02);
    assert!(Accumulator::from_bytes(&bytes).unwrap() == large);
    let mut threaded = Accumulator::new(2, 8).unwrap();
    threaded.add(cloud(&points, 2), &Control::new().with_threads(3)).unwrap();
    assert!(threaded == large);
}

#[test]
fn a_failure_changes_nothing() {
    let mut accumulator = accumulated([&leaf(50)[..]], 2, 4);
    let (before, invalid) = (accumulator.clone(), ErrorKind::InvalidArgument);
    let cancelling = Control::new().with_progress(|_| false);
    assert_fails(
        accumulator.add(cloud(&leaf(9), 2), &cancelling),
        ErrorKind::Cancelled,
        "cancelled",
    );
    assert_fails(accumulator.add(cloud(&leaf(9), 3), &CONTROL), invalid, "3 coordinates");
    let heavy = [f64::MAX; 9];
    let added = accumulator.add(cloud(&leaf(9), 2).with_weights(&heavy).unwrap(), &CONTROL);
    assert_fails(added, ErrorKind::NotFinite, "weights");
    assert_fails(accumulator.merge(&Accumulator::new(2, 6).unwrap()), invalid, "degree");
    assert_fails(accumulator.fit(&FitOptions::new(Shape::Star, 6), &CONTROL), invalid, "at most 4");
    assert!(accumulator == before);
    let empty = Accumulator::new(3, 4).unwrap();
    assert_fails(empty.fit(&FitOptions::default(), &CONTROL), ErrorKind::Degenerate, "empty");
}

#[test]
fn a_damaged_file_is_refused() {
    let bytes = accumulated([&leaf(50)[..]], 2, 4).to_bytes().unwrap();
    assert_fails(Accumulator::from_bytes(&bytes[..900]), ErrorKind::Parse, "truncated");
    for (pointer, value) in [
        ("/degree", json!(6)),
        ("/dimension", json!(3)),
        ("/summary/count", json!(49)),
        ("/summary/weight", json!(0)),
        ("/summary/matrix/0", json!([0, 0])),
        ("/summary/moments/0", json!(-1)),
        ("/summary/sample/3", json!([])),
    ] {
        let mut file: Value = serde_json::from_slice(&bytes).unwrap();
        *file.pointer_mut(pointer).unwrap() = value;
        assert_fails(
            Accumulator::from_bytes(file.to_string().as_bytes()),
            ErrorKind::Parse,
            "inconsistent",
        );
    }
}
