//! Fits with no promise.

use zerolocus::{ErrorKind, FitMethod, Implicit, Shape};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::data::*;

const METHODS: [FitMethod; 4] =
    [FitMethod::GradientOne, FitMethod::ThreeLevel, FitMethod::Algebraic, FitMethod::Taubin];

fn fit_by(points: &[f64], degree: usize, method: FitMethod) -> zerolocus::Result<Implicit> {
    fit_with(points, 2, &options(Shape::Free, degree, |it| it.method = method))
}

#[test]
fn every_method_finds_an_exact_cubic_and_follows_a_noisy_one() {
    // The oval of y² = x³ − x.
    let oval = |count| {
        curve(count, |t| {
            let x = 0.5 * (t.cos() - 1.0);
            [x, 0.5 * t.sin() * (1.0 - x).sqrt()]
        })
    };
    for method in METHODS {
        for degree in [3, 5] {
            let exact = fit_by(&oval(60), degree, method).unwrap();
            assert_eq!(exact.degree(), 3);
            assert!(deviation(&exact, &[2.0, 6f64.sqrt()]) < 1e-9);
        }
        let model = fit_by(&noisy(&oval(400), 1e-4), 3, method).unwrap();
        assert!(deviation(&model, &oval(37)) < 5e-3, "{method:?}");
        assert!(values(&model, &[-0.5, 0.0])[0] < 0.0);
    }
}

#[test]
fn points_with_no_unique_conic_are_degenerate_unless_there_is_a_ridge() {
    let points = [0.0, 1.0, 0.0, 2.0, 0.0, 3.0, 2.0, 3.0, 0.0, 4.0];
    for method in METHODS {
        assert_fails(fit_by(&points, 2, method), ErrorKind::Degenerate, "more than one shape");
        let ridged = options(Shape::Free, 2, |it| (it.method, it.ridge) = (method, 1e-6));
        assert!(rms(&fit_with(&points, 2, &ridged).unwrap()) < 0.2);
    }
    assert_fails(
        fit_by(&leaf(20), 8, FitMethod::Taubin),
        ErrorKind::Degenerate,
        "lower the degree",
    );
    assert!(warns(&fit_by(&leaf(30), 8, FitMethod::GradientOne).unwrap(), "do not determine"));
}

#[test]
fn a_ridge_shrinks_the_coefficients() {
    let size = |ridge: f64| {
        let model =
            fit_with(&leaf(200), 2, &options(Shape::Free, 8, |it| it.ridge = ridge)).unwrap();
        model.polynomial(&CONTROL).unwrap().coefficients().iter().map(|c| c * c).sum::<f64>()
    };
    assert!(size(1e-4) < size(1e-7) && size(1e-7) < size(0.0));
}

#[test]
fn degree_one_is_the_total_least_squares_line() {
    // Pairs of points lie 0.1 to each side of a line.
    let pairs: Vec<f64> = (0..30).flat_map(|k| [f64::from(k), 0.1, f64::from(k), -0.1]).collect();
    let model = fit(&moved(&pairs, 2, 0.7, 1.0, 3.0), 2, Shape::Free, 1);
    assert_near(rms(&model), 0.1, 1e-9);
    assert_fails(model.ellipsoid(), ErrorKind::Unavailable, "degree 2");
}

#[test]
fn a_body_given_in_slices_is_not_mistaken_for_their_planes() {
    let slice = |k: i32| {
        let z = f64::from(k) / 4.0;
        let ring = moved(&leaf(120), 2, 0.0, (1.0 - z * z).sqrt(), 0.0);
        ring.chunks(2).flat_map(|p| [p[0], p[1], z]).collect::<Vec<_>>()
    };
    let model = fit(&(-3..=3).flat_map(slice).collect::<Vec<_>>(), 3, Shape::Free, 7);
    let probes = values(&model, &[0.0, 0.0, 0.125, 0.0, 0.0, -0.125, 0.0, 0.0, 0.375]);
    assert!(probes.iter().all(|&value| value < 0.0), "{probes:?}");
}

#[test]
fn a_hyperbola_has_no_semi_axes() {
    let model = fit(&curve(20, |t| [t + 1.0, 1.0 / (t + 1.0)]), 2, Shape::Free, 2);
    assert_fails(model.ellipsoid(), ErrorKind::Unavailable, "no ellipse");
}
