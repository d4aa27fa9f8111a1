//! The checks of the fuzz targets, on fixed inputs. Add a test here for each input that breaks one.

mod checks;
#[path = "../common/mod.rs"]
mod common;

use std::path::Path;

use common::assert_fails;
use serde_json::{Value, json};
use zerolocus::{ErrorKind, Result};

type Check = fn(&[u8]) -> Result<()>;

fn saved(name: &str) -> Value {
    saved_in("v1", name)
}

fn saved_in(folder: &str, name: &str) -> Value {
    let path =
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/saved/{folder}/{name}.json"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

fn bytes(file: &Value) -> Vec<u8> {
    file.to_string().into_bytes()
}

/// The JSON pointers of the numbers under `at`, taking only the last entry of each list.
fn last_numbers(value: &Value, at: String) -> Vec<String> {
    match value {
        Value::Number(_) => vec![at],
        Value::Array(list) if !list.is_empty() => {
            last_numbers(&list[list.len() - 1], format!("{at}/{}", list.len() - 1))
        }
        Value::Object(map) => {
            map.iter().flat_map(|(key, value)| last_numbers(value, format!("{at}/{key}"))).collect()
        }
        _ => Vec::new(),
    }
}

/// A fuzzer seldom writes such numbers without also breaking the JSON round them.
fn spoil_each_number(file: &Value, check: Check) {
    check(&bytes(file)).unwrap();
    let (mut accepted, mut refused) = (0, 0);
    for pointer in last_numbers(file, String::new()) {
        for number in [json!(0), json!(-1), json!(1e308), json!(5e-324), json!(u64::MAX)] {
            println!("{pointer} = {number}");
            let mut spoiled = file.clone();
            *spoiled.pointer_mut(&pointer).unwrap() = number;
            *if check(&bytes(&spoiled)).is_ok() { &mut accepted } else { &mut refused } += 1;
        }
    }
    assert!(accepted > 0 && refused > 0, "{accepted} were accepted and {refused} refused");
}

#[test]
fn extreme_numbers_in_a_model() {
    for name in ["ellipse-star", "ellipse-fourier", "ellipsoid-exact", "cubic-exact"] {
        spoil_each_number(&saved(name), checks::model);
    }
}

#[test]
fn extreme_numbers_in_other_files() {
    spoil_each_number(&saved("accumulator"), checks::accumulator);
    for name in ["representation-folium-samples", "representation-saddle"] {
        spoil_each_number(&saved(name), checks::representation);
    }
    let nurbs = json!({
        "degree": 2,
        "knots": [0, 0, 0, 1, 2, 2, 2],
        "control_points": [[0, 0], [1, 2], [3, 2], [4, 0]],
        "weights": [1, 2, 1, 1.5],
    });
    spoil_each_number(&nurbs, checks::shape);
}

#[test]
fn extreme_numbers_in_a_solid() {
    for name in ["turned", "hollow-ring", "ellipsoid"] {
        spoil_each_number(&saved_in("solids", name), checks::solid);
    }
}

#[test]
fn text_cut_at_any_byte() {
    let texts: [(&str, Check); 3] = [
        ("(2+cos(u))*cos(v)\n1.5e-3*sin(v)**2\ntan(u/2)^-1", checks::formulas),
        ("\u{feff}title\r\n\"x\";y\r\n1.000,5;2e-1\r\n3;4", checks::points),
        ("1\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 1e0", checks::shape),
    ];
    for (text, check) in texts {
        let verdicts: Vec<_> = (0..=text.len()).map(|end| check(&text.as_bytes()[..end])).collect();
        assert!(verdicts[0].is_err() && verdicts[text.len()].is_ok(), "{verdicts:?}");
    }
}

#[test]
fn a_short_model_cannot_claim_gigabytes() {
    let mut file = saved("cubic-numeric");
    let sparse = json!({"exponents": [[64, 0, 0]], "coefficients": [1]});
    file["equations"] = vec![sparse; 4000].into();
    assert_fails(checks::model(&bytes(&file)), ErrorKind::LimitExceeded, "equations");
}

#[test]
fn a_coefficient_of_half_a_million_bits_loads() {
    let mut file = saved("ellipse-exact");
    file["exact"]["coefficients"][0] = "7".repeat(158_000).into();
    checks::model(&bytes(&file)).unwrap();
}
