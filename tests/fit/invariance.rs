//! What must not change a fit.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use zerolocus::{Control, ErrorKind, FitOptions, Implicit, Shape};

use crate::common::{assert_fails, assert_near};
use crate::data::*;

#[test]
fn moving_turning_and_rescaling_the_points_does_the_same_to_the_fit() {
    let mut random = Rng::with_seed(4);
    for dimension in [2, 3] {
        let points = blob(&mut random, dimension, 300);
        let probes = noisy(&points, 0.1);
        for shape in PROMISES.into_iter().chain([Shape::Free]) {
            let model = fit(&points, dimension, shape, 4);
            for scale in [1e-300, 1e-3, 1e300] {
                let (angle, shift) = (6.0 * random.f64(), 1e3 * scale * random.f64());
                let carry = |points| moved(points, dimension, angle, scale, shift);
                let other = fit(&carry(&points), dimension, shape, 4);
                assert_near(rms(&other) / scale / rms(&model), 1.0, 1e-5);
                for (a, b) in
                    values(&model, &probes).into_iter().zip(values(&other, &carry(&probes)))
                {
                    assert_near(a, b, 1e-5 * (1.0 + a.abs()));
                }
            }
        }
    }
}

#[test]
fn threads_change_nothing() {
    let points = blob(&mut Rng::with_seed(1), 3, 30_000);
    for options in [FitOptions::new(Shape::Star, 4), unrefined(Shape::Bounded, 4)] {
        let on = |threads| {
            Implicit::fit(cloud(&points, 3), &options, &Control::new().with_threads(threads))
        };
        assert_eq!(on(1).unwrap().to_bytes().unwrap(), on(3).unwrap().to_bytes().unwrap());
    }
}

#[test]
fn a_fit_can_be_cancelled_at_any_stage() {
    let points = leaf(1500);
    let run = |allowed: usize| {
        let calls = Arc::new(AtomicUsize::new(0));
        let counter = calls.clone();
        let control = Control::new()
            .with_progress(move |_| counter.fetch_add(1, Ordering::Relaxed) < allowed);
        let result = Implicit::fit(cloud(&points, 2), &FitOptions::new(Shape::Star, 4), &control);
        (result, calls.load(Ordering::Relaxed))
    };
    let total = run(usize::MAX).1;
    assert!(total > 10);
    for allowed in 0..total {
        assert_fails(run(allowed).0, ErrorKind::Cancelled, "cancelled");
    }
}
