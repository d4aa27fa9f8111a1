//! Parametric shapes: formulas, nets and files.

#[path = "../common/mod.rs"]
mod common;

mod files;
mod formulas;
mod nets;
mod spelling;

use zerolocus::{Parametric, Points, Representation};

use common::{CONTROL, assert_near};

fn at(shape: &Parametric, parameters: &[f64]) -> Vec<f64> {
    shape.evaluate(0, parameters, &CONTROL).unwrap()
}

#[track_caller]
fn assert_all_near(got: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(got.len(), expected.len());
    got.iter().zip(expected).for_each(|(&got, &expected)| assert_near(got, expected, tolerance));
}

/// Asserts that the Bézier form of a span agrees with its evaluation, by inverting a point.
#[track_caller]
fn assert_rational_form_agrees(span: &Parametric, parameters: &[f64]) {
    let representation =
        Representation::from_parametric(span, &Default::default(), &CONTROL).unwrap();
    let point = at(span, parameters);
    let found =
        representation.invert(Points::new(&point, point.len()).unwrap(), None, &CONTROL).unwrap();
    let same = |got: [f64; 2]| {
        parameters.iter().zip(got).all(|(a, b)| (a - b).abs() < 1e-10 * a.abs().max(1.0))
    };
    assert!(
        found[0].iter().any(|found| found.in_domain && same(found.parameters)),
        "{parameters:?}: {found:?}"
    );
}
