//! Fourier outlines: descriptors, the determinant form and matrix annihilation.

#[path = "../common/mod.rs"]
mod common;

mod command;
mod descriptors;
mod determinant;
mod paper;

use std::f64::consts::TAU;

use common::CONTROL;
use zerolocus::{Implicit, Outline, OutlineMethod, Points};

fn plane(coordinates: &[f64]) -> Points<'_> {
    Points::new(coordinates, 2).unwrap()
}

fn determinant_form(outline: &Outline) -> Implicit {
    Implicit::from_outline(outline, OutlineMethod::Determinant, &CONTROL).unwrap()
}

/// A lobed outline with a rough edge, so that no harmonic vanishes.
fn rough_blob(count: usize, seed: u64) -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(seed);
    let vertex = |k: usize| {
        let t = TAU * k as f64 / count as f64;
        let radius = 3.0 + (3.0 * t).sin() + 0.6 * (5.0 * t + 1.0).cos() + 0.2 * random.f64();
        [10.0 + 1.5 * radius * t.cos(), -4.0 + radius * t.sin()]
    };
    (0..count).flat_map(vertex).collect()
}

/// Asserts that the model's equation is a positive multiple of `expected`, whose first term is not
/// zero, to within `tolerance(coefficient)`.
#[track_caller]
fn assert_equation(
    model: &Implicit,
    expected: &[([usize; 2], f64)],
    tolerance: impl Fn(f64) -> f64,
) {
    let polynomial = model.expanded(&CONTROL).unwrap();
    let ([i, j], first) = expected[0];
    let scale = polynomial.coefficient([i, j, 0]) / first;
    assert!(scale > 0.0);
    assert_eq!(model.degree(), expected.iter().map(|([i, j], _)| i + j).max().unwrap());
    for ([i, j, _], coefficient) in polynomial.terms() {
        let wanted = expected.iter().find(|term| term.0 == [i, j]).map_or(0.0, |term| term.1);
        common::assert_near(coefficient / scale, wanted, tolerance(wanted));
    }
}
