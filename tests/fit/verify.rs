//! The exact proof, on fits and on certificates written out here.

use serde_json::{Value, json};
use zerolocus::{ErrorKind, Implicit, Result, Shape};

use crate::common::{CONTROL, assert_fails};
use crate::data::*;

fn verified(file: &Value) -> Result<Shape> {
    Implicit::from_bytes(file.to_string().as_bytes())?.verify(&CONTROL)
}

fn edited(model: &Implicit, edit: impl FnOnce(&mut Value)) -> Result<Shape> {
    let mut file = serde_json::from_slice(&model.to_bytes().unwrap()).unwrap();
    edit(&mut file);
    verified(&file)
}

fn coefficient(file: &mut Value, exponent: [usize; 2]) -> &mut Value {
    let exponents = file["exponents"].as_array_mut().unwrap();
    let at = exponents.iter().position(|it| *it == json!(exponent)).unwrap_or(exponents.len());
    if at == exponents.len() {
        // Files leave out terms that are zero.
        exponents.push(json!(exponent));
        file["coefficients"].as_array_mut().unwrap().push(json!(0.0));
    }
    &mut file["coefficients"][at]
}

/// `scale · (x² + middle·xy + y² − 1)`, which claims to be a star.
fn conic(scale: f64, middle: f64, gram: [[f64; 2]; 2]) -> Value {
    json!({
        "format": "zerolocus", "version": 1,
        "frame": {"origin": [0, 0], "matrix": [[1, 0], [0, 1]]},
        "exponents": [[0, 0], [2, 0], [1, 1], [0, 2]],
        "coefficients": [-scale, scale, scale * middle, scale],
        "certificate": {
            "shape": "star",
            "squares": [{"multiplier": "1", "monomials": [[1, 0], [0, 1]], "gram": gram}],
        },
    })
}

#[test]
fn the_proof_rests_on_the_coefficients_whatever_the_gram_matrix_says() {
    for scale in [1.0, 1e-310, 1e300] {
        for gram in [[[2.0, 0.0], [0.0, 2.0]], [[-1e300, 5e-324], [5e-324, 0.0]]] {
            assert_eq!(verified(&conic(scale, 2.0 - 1e-11, gram)).unwrap(), Shape::Star);
            // Two parallel lines, and a hyperbola.
            for middle in [2.0, 2f64.next_up(), -2.0] {
                assert_fails(
                    verified(&conic(scale, middle, gram)),
                    ErrorKind::NotCertified,
                    "definite",
                );
            }
        }
    }
}

#[test]
fn a_coefficient_that_breaks_the_promise_fails() {
    for shape in PROMISES {
        let model = fit(&leaf(120), 2, shape, 6);
        assert_eq!(edited(&model, |_| {}).unwrap(), shape);
        // The function then falls without bound along the x axis, and is negative at (1, 0).
        let unbounded = edited(&model, |file| *coefficient(file, [6, 0]) = json!(-1e6));
        assert_fails(unbounded, ErrorKind::NotCertified, "not proven");
        let constant = if model.focus().is_some() { 0.0 } else { -1e6 };
        let emptied = edited(&model, |file| *coefficient(file, [0, 0]) = json!(constant));
        assert_fails(emptied, ErrorKind::NotCertified, "not proven");
    }
    let star = fit(&leaf(120), 2, Shape::Star, 4);
    let tilted = edited(&star, |file| *coefficient(file, [1, 0]) = json!(5e-324));
    assert_fails(tilted, ErrorKind::NotCertified, "no sum of squares");
}

#[test]
fn a_stronger_claim_than_the_truth_fails() {
    let clover = polar(200, |t| 1.0 + 0.4 * (4.0 * t).cos());
    let claim =
        |shape: &'static str| move |file: &mut Value| file["certificate"]["shape"] = json!(shape);
    let star = fit(&clover, 2, Shape::Star, 8);
    assert_fails(edited(&star, claim("line-convex")), ErrorKind::NotCertified, "line-convex");
    let rings = [ellipse(100, 1.0, 1.0), ellipse(100, 0.5, 0.5)].concat();
    let both = fit(&rings, 2, Shape::Bounded, 4);
    assert_fails(edited(&both, claim("connected")), ErrorKind::NotCertified, "piece");
}

#[test]
fn a_negative_multiplier_of_the_sphere_fails() {
    let model = fit(&leaf(120), 2, Shape::Bounded, 4);
    let edit = |file: &mut Value| file["certificate"]["squares"][1]["gram"][0][0] = json!(-1e-9);
    assert_fails(edited(&model, edit), ErrorKind::NotCertified, "definite");
}

#[test]
fn a_malformed_certificate_does_not_load() {
    let model = fit(&leaf(120), 2, Shape::Bounded, 4);
    for (pointer, value) in [
        ("/shape", json!("star")),
        ("/shape", json!("free")),
        ("/squares", json!([])),
        ("/squares/0/gram", json!([[1.0]])),
        ("/squares/0/gram/0/1", json!(12.5)),
        ("/squares/0/monomials/1", json!([u64::MAX, 0])),
        ("/squares/1/multiplier", json!("1")),
    ] {
        let edit = |file: &mut Value| *file["certificate"].pointer_mut(pointer).unwrap() = value;
        assert_fails(edited(&model, edit), ErrorKind::Parse, "certificate");
    }
}

#[test]
fn a_model_with_no_certificate_does_not_pass() {
    let free = fit(&ellipse(20, 2.0, 1.0), 2, Shape::Free, 2);
    assert_fails(free.verify(&CONTROL), ErrorKind::NotCertified, "no certificate");
}
