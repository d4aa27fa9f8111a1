//! Exact and numeric implicitization.

#[path = "../common/mod.rs"]
mod common;

mod command;
mod exact;
mod guesses;
mod numeric;
mod patches;
mod space_curves;
mod sparse;
mod support;
mod symbolic;

use std::collections::BTreeMap;

use common::CONTROL;
use zerolocus::{Exponent, Implicit, ImplicitizeMode, ImplicitizeOptions, Parametric, Result};

const ENNEPER: [&str; 3] = ["3*u+3*u*v^2-u^3", "3*v+3*u^2*v-v^3", "3*u^2-3*v^2"];
const TORUS: [&str; 3] = ["(3+cos(v))*cos(u)", "(3+cos(v))*sin(u)", "sin(v)"];

fn shape(formulas: &[&str]) -> Parametric {
    Parametric::from_formulas(formulas).unwrap()
}

fn options(change: impl FnOnce(&mut ImplicitizeOptions)) -> ImplicitizeOptions {
    let mut options = ImplicitizeOptions::default();
    change(&mut options);
    options
}

fn numeric_mode() -> ImplicitizeOptions {
    options(|options| options.mode = ImplicitizeMode::Numeric)
}

fn implicitize_with(formulas: &[&str], options: &ImplicitizeOptions) -> Result<Implicit> {
    Implicit::from_parametric(&shape(formulas), options, &CONTROL)
}

fn implicitize(formulas: &[&str]) -> Implicit {
    implicitize_with(formulas, &Default::default()).unwrap()
}

fn terms(model: &Implicit) -> BTreeMap<Exponent, String> {
    model.exact().unwrap().decimal_terms().collect()
}

/// Reads terms such as `4 x^4 - 4 x^2 + y^2`.
fn parse(equation: &str) -> BTreeMap<Exponent, String> {
    let term = |text: &str| {
        let (mut exponent, mut sign, mut digits) = ([0; 3], "", "1");
        for word in text.split_whitespace() {
            let (name, power) = word.split_once('^').unwrap_or((word, "1"));
            match "xyz".find(name) {
                Some(axis) => exponent[axis] = power.parse().unwrap(),
                None if word == "-" => sign = word,
                None => digits = word,
            }
        }
        (exponent, format!("{sign}{digits}"))
    };
    equation.replace(" - ", " + - ").split('+').map(term).collect()
}

#[track_caller]
fn assert_equation(formulas: &[&str], expected: &str) {
    assert_eq!(terms(&implicitize(formulas)), parse(expected), "{formulas:?}");
}

/// Points of a shape at seeded parameters between `lower` and `upper`.
fn points_on(shape: &Parametric, lower: f64, upper: f64, count: usize) -> Vec<[f64; 3]> {
    let mut generator = fastrand::Rng::with_seed(7);
    let draws = 0..count * shape.parameter_count();
    let parameters: Vec<f64> = draws.map(|_| lower + (upper - lower) * generator.f64()).collect();
    let points = shape.evaluate(0, &parameters, &CONTROL).unwrap();
    let padded = |point: &[f64]| [point[0], point[1], point.get(2).copied().unwrap_or(0.0)];
    points.chunks(shape.dimension()).map(padded).collect()
}

/// The value of one equation of a model, and the length of its gradient in the caller's units.
fn value_and_slope(model: &Implicit, point: [f64; 3]) -> (f64, f64) {
    let polynomial = model.polynomial(&CONTROL).unwrap();
    let (value, [x, y, z]) = polynomial.value_and_gradient(model.frame().to_local(point));
    (value, x.hypot(y).hypot(z) * model.frame().matrix()[0][0])
}

/// The largest distance, to first order, from the points to any of the model's equations.
fn largest_distance(model: &Implicit, points: &[[f64; 3]]) -> f64 {
    let equations = (0..model.equation_count()).map(|index| model.equation(index).unwrap());
    let distances = equations
        .flat_map(|equation| points.iter().map(move |&point| value_and_slope(&equation, point)));
    distances.map(|(value, slope)| value.abs() / slope).fold(0.0, f64::max)
}
