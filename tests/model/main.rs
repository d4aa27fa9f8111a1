//! What every model can do: evaluation, sides, transforms, files and text.

#[path = "../common/mod.rs"]
mod common;

mod evaluation;
mod files;
mod text;
mod transform;

use common::CONTROL;
use zerolocus::{Frame, Implicit, Outline, OutlineMethod, Points, Polynomial};

const SKEW: [[f64; 3]; 3] = [[0.9, 0.3, -0.1], [-0.2, 1.1, 0.4], [0.3, 0.0, 0.7]];

/// The unit circle, with its exact equation.
const CIRCLE: &str = r#"{"format": "zerolocus", "version": 1,
 "frame": {"origin": [0.0, 0.0], "matrix": [[1.0, 0.0], [0.0, 1.0]]},
 "exponents": [[0, 0], [2, 0], [0, 2]], "coefficients": [-1.0, 1.0, 1.0],
 "exact": {"exponents": [[0, 0], [2, 0], [0, 2]], "coefficients": ["-1", "1", "1"]}}"#;

/// The twisted cubic (t, t², t³).
const TWISTED_CUBIC: &str = r#"{"format": "zerolocus", "version": 1,
 "frame": {"origin": [0, 0, 0], "matrix": [[1, 0, 0], [0, 1, 0], [0, 0, 1]]},
 "equations": [{"exponents": [[2, 0, 0], [0, 1, 0]], "coefficients": [1, -1]},
               {"exponents": [[1, 1, 0], [0, 0, 1]], "coefficients": [1, -1]}]}"#;

fn parse(text: &str) -> Implicit {
    Implicit::from_bytes(text.as_bytes()).unwrap()
}

fn random_numbers(count: usize, seed: u64) -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| 2.0 * random.f64() - 1.0).collect()
}

fn random_model(dimension: usize, degree: usize, seed: u64) -> Implicit {
    let count = (1..=dimension).fold(1, |count, k| count * (degree + k) / k);
    let polynomial = Polynomial::new(dimension, degree, random_numbers(count, seed)).unwrap();
    Implicit::new(Frame::new(dimension, [0.1, -0.3, 0.2], SKEW).unwrap(), polynomial).unwrap()
}

fn fourier_model(harmonics: usize, seed: u64) -> Implicit {
    let numbers = random_numbers(4 * harmonics, seed);
    let rows = numbers
        .as_chunks::<4>()
        .0
        .iter()
        .zip(1..)
        .map(|(row, k)| row.map(|v| v / f64::from(k * k)));
    let outline = Outline::new([0.1, 0.2], rows.collect()).unwrap();
    Implicit::from_outline(&outline, OutlineMethod::Determinant, &CONTROL).unwrap()
}

fn every_kind() -> Vec<Implicit> {
    vec![
        random_model(2, 7, 1),
        random_model(3, 4, 2),
        fourier_model(6, 3),
        parse(CIRCLE),
        parse(TWISTED_CUBIC),
    ]
}

fn points<'a>(model: &Implicit, coordinates: &'a [f64]) -> Points<'a> {
    Points::new(coordinates, model.dimension()).unwrap()
}

fn values(model: &Implicit, coordinates: &[f64]) -> Vec<f64> {
    model.evaluate(points(model, coordinates), &CONTROL).unwrap()
}

fn sides(model: &Implicit, coordinates: &[f64]) -> Vec<i8> {
    model.sides(points(model, coordinates), &CONTROL).unwrap()
}
