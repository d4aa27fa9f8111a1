//! Files saved by released versions open whole. Never edit one: add a folder for a new version.

#[path = "../common/mod.rs"]
mod common;

use std::path::Path;

use common::{CONTROL, assert_near};
use serde_json::Value;
use zerolocus::{Accumulator, FitOptions, Implicit, Points, Representation, Result, Shape};

/// The ellipse has centre (5, -3) and semi-axes 2 and 1; the ellipsoid has 1.5 along z besides.
const ELLIPSE_PROBES: [f64; 8] = [6.8, -3.0, 7.2, -3.0, 5.0, -3.9, 5.0, -4.1];
const ELLIPSOID_PROBES: [f64; 12] = [6.8, -3., 0., 7.2, -3., 0., 5., -3., 1.4, 5., -3., 1.6];
const PROBE_SIDES: [i8; 4] = [-1, 1, -1, 1];

/// Loads a file, and checks that saving it again keeps all that it held.
fn open<T>(name: &str, load: fn(&[u8]) -> Result<T>, save: fn(&T) -> Result<Vec<u8>>) -> T {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/saved/v1/{name}.json"));
    let bytes = std::fs::read(path).unwrap();
    let loaded = load(&bytes).unwrap();
    let json = |bytes: &[u8]| serde_json::from_slice::<Value>(bytes).unwrap();
    assert!(holds(&json(&save(&loaded).unwrap()), &json(&bytes)), "{name} lost something");
    loaded
}

/// Equality, except that `new` may have more keys.
fn holds(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (_, Value::Object(old)) => old.iter().all(|(key, value)| holds(&new[key], value)),
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| holds(new, old))
        }
        _ => new == old,
    }
}

fn model(name: &str) -> Implicit {
    open(name, Implicit::from_bytes, Implicit::to_bytes)
}

fn sides(model: &Implicit) -> Vec<i8> {
    let probes = if model.dimension() == 2 { &ELLIPSE_PROBES[..] } else { &ELLIPSOID_PROBES };
    model.sides(Points::new(probes, model.dimension()).unwrap(), &CONTROL).unwrap()
}

#[test]
fn every_promise_still_verifies() {
    for (name, shape) in [
        ("ellipse-star", Shape::Star),
        ("ellipse-line-convex", Shape::LineConvex),
        ("ellipse-convex", Shape::Convex),
        ("ellipse-separated", Shape::Separated),
        ("ellipse-bounded", Shape::Bounded),
        ("ellipse-connected", Shape::Connected),
        ("ellipsoid-convex", Shape::Convex),
        ("ellipsoid-connected", Shape::Connected),
    ] {
        let model = model(name);
        assert_eq!(model.verify(&CONTROL).unwrap(), shape);
        assert_eq!(sides(&model), PROBE_SIDES, "{name}");
    }
}

#[test]
fn models_with_no_certificate_keep_their_sides() {
    for kind in ["free", "fourier", "annihilation", "exact", "numeric"] {
        assert_eq!(sides(&model(&format!("ellipse-{kind}"))), PROBE_SIDES, "{kind}");
    }
    assert_eq!(sides(&model("ellipsoid-exact")), PROBE_SIDES);
}

#[test]
fn the_twisted_cubic_keeps_its_three_equations() {
    for name in ["cubic-exact", "cubic-numeric"] {
        let cubic = model(name);
        let on_and_off = Points::new(&[0.5, 0.25, 0.125, 0.5, 0.25, 1.0], 3).unwrap();
        let values = cubic.evaluate(on_and_off, &CONTROL).unwrap();
        assert_eq!(cubic.equation_count(), 3);
        assert!(values[0] < 1e-12 * values[1], "{name}: {values:?}");
    }
}

#[test]
fn an_accumulator_still_fits() {
    let summary = open("accumulator", Accumulator::from_bytes, Accumulator::to_bytes);
    let ellipse = summary.fit(&FitOptions::new(Shape::Free, 2), &CONTROL).unwrap();
    assert_near(ellipse.ellipsoid().unwrap().semi_axes()[0], 2.0, 1e-9);
}

#[test]
fn representations_still_know_their_points() {
    let folium: &[f64] = &[1.5, 1.5, 3.0, 3.0];
    let saddle: &[f64] = &[2.0, 3.0, 6.0, 2.0, 3.0, 5.0];
    for (name, on_and_off) in [("folium", folium), ("folium-samples", folium), ("saddle", saddle)] {
        let name = format!("representation-{name}");
        let shape = open(&name, Representation::from_bytes, Representation::to_bytes);
        let points = Points::new(on_and_off, on_and_off.len() / 2).unwrap();
        assert_eq!(shape.contains(points, None, &CONTROL).unwrap(), [true, false], "{name}");
    }
}
