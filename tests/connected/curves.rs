use std::sync::atomic::{AtomicUsize, Ordering};

use zerolocus::{Cloud, Control, ErrorKind, FitOptions, Implicit, Loss, Points, Refinement, Shape};

use crate::common::{CONTROL, Scratch, assert_fails, column};
use crate::data::*;

fn two_circles() -> Vec<f64> {
    [-1.5, 1.5].iter().flat_map(|x| outline(80, |t| [x + t.cos(), t.sin()])).collect()
}

#[test]
fn a_horseshoe_keeps_its_bay() {
    for (degree, refinement) in
        [(8, Refinement::None), (8, Refinement::Auto), (12, Refinement::Sampson)]
    {
        let mut options = ordered(degree);
        options.refinement = refinement;
        let (model, _) = fit(&horseshoe(), 2, &options);
        assert!(rms(&model) < 0.02, "{:?}", model.report());
        assert_eq!(sides(&model, &[0.0, 0.0, -1.0, 0.0, 1.0, 0.0, 0.0, -1.0]), [1, 1, -1, -1]);
    }
}

#[test]
fn an_exact_circle_is_recovered() {
    for (count, degree) in [(50, 2), (200, 4), (1000, 4), (200, 8)] {
        let (model, _) = fit(&outline(count, |t| [t.cos(), t.sin()]), 2, &ordered(degree));
        assert!(rms(&model) < 1e-7, "{count} points, degree {degree}: {:?}", model.report());
        assert_eq!(model.degree(), 2);
    }
}

#[test]
fn repeated_points_fit_like_single_ones() {
    let radius = |t: f64| 1.0 + 0.2 * (3.0 * t + 0.4).sin() + 0.05 * (7.0 * t).cos();
    let single = outline(60, |t| [radius(t) * t.cos(), radius(t) * t.sin()]);
    let options = FitOptions::new(Shape::Connected, 6);
    let expected = rms(&fit(&single, 2, &options).0);
    let mut random = fastrand::Rng::with_seed(1);
    for jitter in [0.0, 1e-4] {
        let repeats = single.chunks(2).flat_map(|point| point.repeat(20));
        let repeats: Vec<f64> = repeats.map(|value| value + jitter * random.f64()).collect();
        let (model, _) = fit(&repeats, 2, &options);
        assert!(rms(&model) < 1.5 * expected, "{:?}", model.report());
        assert_eq!(sides(&model, &[0.0, 0.0, 0.5, 0.0, 0.0, -0.5]), [-1; 3]);
    }
}

#[test]
fn two_circles_become_one_piece() {
    for degree in [4, 8] {
        let (model, _) = fit(&two_circles(), 2, &FitOptions::new(Shape::Connected, degree));
        assert_eq!(sides(&model, &[-1.5, 0.0, 1.5, 0.0, 0.0, 0.9]), [-1, -1, 1]);
    }
}

#[test]
fn verify_refuses_two_pieces_that_are_bounded() {
    let points = two_circles();
    let cloud = Cloud::new(Points::new(&points, 2).unwrap());
    let bounded = Implicit::fit(cloud, &FitOptions::new(Shape::Bounded, 4), &CONTROL).unwrap();
    let text = String::from_utf8(bounded.to_bytes().unwrap()).unwrap();
    let relabelled = Implicit::from_bytes(text.replace("\"bounded\"", "\"connected\"").as_bytes());
    assert_fails(relabelled.unwrap().verify(&CONTROL), ErrorKind::NotCertified, "2 pieces");
}

#[test]
fn any_points_give_one_proven_piece() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut fall_backs = 0;
    for case in 0..40 {
        let count = [3, 5, 12, 60, 300][case % 5];
        let points: Vec<f64> = (0..2 * count).map(|_| random.f64()).collect();
        let mut options = FitOptions::new(Shape::Connected, 2 * random.usize(1..=6));
        options.ordered = random.bool();
        fall_backs += usize::from(fell_back(&fit_or_fall_back(&points, 2, &options).0));
    }
    assert!(fall_backs <= 4, "{fall_backs} of 40");
}

#[test]
fn a_robust_loss_ignores_outliers() {
    let mut points = horseshoe();
    points.extend([0.1, 0.2, 2.0, 1.5, -2.0, 0.3, 0.4, -2.2]);
    let mut options = FitOptions::new(Shape::Connected, 8);
    options.loss = Loss::Cauchy;
    let (model, _) = fit(&points, 2, &options);
    assert_eq!(sides(&model, &[1.17, 0.0, 1.23, 0.0, 0.83, 0.0, 0.77, 0.0]), [-1, 1, -1, 1]);
}

#[test]
fn moving_turning_and_rescaling_do_the_same_to_the_fit() {
    let mut random = fastrand::Rng::with_seed(5);
    let lopsided: Vec<f64> = horseshoe()
        .chunks(2)
        .flat_map(|p| [p[0] + 0.1 * p[1].exp(), 1.5 * p[1] + 0.02 * (9.0 * p[0]).sin()])
        .collect();
    let expected = rms(&fit(&lopsided, 2, &ordered(8)).0);
    for unit in [1e-100, 1e-3, 1e7] {
        let ((sin, cos), shift) = ((6.0 * random.f64()).sin_cos(), 1e3 * random.f64());
        let turned =
            lopsided.chunks(2).flat_map(|p| [cos * p[0] - sin * p[1], sin * p[0] + cos * p[1]]);
        let moved: Vec<f64> = turned.map(|coordinate| unit * (coordinate + shift)).collect();
        let ratio = rms(&fit(&moved, 2, &ordered(8)).0) / unit / expected;
        assert!((ratio - 1.0).abs() < 1e-3, "unit {unit:e}: {ratio}");
    }
}

#[test]
fn threads_change_nothing_and_cancelling_is_no_reason_to_fall_back() {
    let points = horseshoe();
    let run = |control: &Control| {
        Implicit::fit(Cloud::new(Points::new(&points, 2)?), &ordered(8), control)
    };
    assert_eq!(run(&Control::new().with_threads(3)), run(&CONTROL));
    for stop in [0, 10, 30] {
        let calls = AtomicUsize::new(0);
        let once =
            Control::new().with_progress(move |_| calls.fetch_add(1, Ordering::Relaxed) != stop);
        assert_fails(run(&once), ErrorKind::Cancelled, "cancelled");
    }
}

#[test]
fn the_command_fits_and_verifies() {
    let scratch = Scratch::new();
    scratch.write_table("shoe.csv", "x,y", &horseshoe());
    scratch.run("fit shoe.csv --shape connected --degree 8 --ordered -o shoe.json");
    assert!(scratch.run("verify shoe.json").starts_with("proven connected"));
    assert_eq!(column(&scratch.run("topology shoe.json"), "boundaries"), [0.0]);
}
