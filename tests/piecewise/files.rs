//! Model files: what they keep, and that no change to one can make a false promise pass.

use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};
use zerolocus::{ErrorKind, FitOptions, Implicit, Result, Shape};

use crate::common::{CONTROL, assert_fails};
use crate::scans::{Scan, genera, sides};

fn file_of(model: &Implicit) -> Value {
    serde_json::from_slice(&model.to_bytes().unwrap()).unwrap()
}

fn with(file: &Value, key: &str, value: Value) -> Result<Implicit> {
    let mut changed = file.clone();
    changed["piecewise"][key] = value;
    Implicit::from_bytes(changed.to_string().as_bytes())
}

#[test]
fn a_file_gives_back_the_same_function() {
    let scan = Scan::torus(800);
    let model = scan.fit();
    let loaded = Implicit::from_bytes(&model.to_bytes().unwrap()).unwrap();
    assert!(loaded == model);
    let jets = |model: &Implicit| model.gradients(scan.points(), &CONTROL).unwrap();
    assert_eq!(jets(&loaded), jets(&model));
}

#[test]
fn only_a_piecewise_model_has_version_two() {
    let scan = Scan::ball(100, [0.0; 2], 1.0);
    assert_eq!(file_of(&scan.fit())["version"], 2);
    assert_eq!(file_of(&scan.fit_with(&FitOptions::new(Shape::Star, 2)))["version"], 1);
}

#[test]
fn the_saved_samples_open_whole() {
    let open = |name: &str| {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/saved/piecewise").join(name);
        let model = Implicit::load(&path).unwrap();
        let saved: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        assert_eq!(file_of(&model), saved);
        model.verify(&CONTROL).unwrap();
        model
    };
    // The ring has radii 0.5 and 1, and the torus 1 and 0.4.
    let ring = open("ring.json");
    assert_eq!(genera(&ring), [0, 0]);
    assert_eq!(sides(&ring, &[0.48, 0.0, 0.52, 0.0, 0.0, 0.98, 0.0, 1.02]), [1, -1, -1, 1]);
    let torus = open("torus.json");
    assert_eq!(genera(&torus), [1]);
    assert_eq!(sides(&torus, &[0.55, 0.0, 0.0, 0.0, 1.0, 0.35, 0.0, 1.45, 0.0]), [1, -1, 1]);
}

#[test]
fn a_false_claim_is_refuted() {
    let file = file_of(&Scan::torus(800).fit());
    let verify = |key, value| with(&file, key, value).unwrap().verify(&CONTROL);
    assert_fails(verify("genus", json!([0])), ErrorKind::NotCertified, "genus 1, not the 0");
    assert_fails(verify("genus", json!([1, 0])), ErrorKind::NotCertified, "not the 2 claimed");
    // This lifts the whole function above zero.
    assert_fails(verify("background", json!(100)), ErrorKind::NotCertified, "0 pieces");
}

#[test]
fn damaged_coefficients_are_refused() {
    let file = file_of(&Scan::ball(100, [0.0; 2], 1.0).fit());
    for key in ["blocks", "details"] {
        let bytes = STANDARD.decode(file["piecewise"][key].as_str().unwrap()).unwrap();
        let coded = |bytes: &[u8]| with(&file, key, json!(STANDARD.encode(bytes)));
        assert_fails(coded(&bytes[..bytes.len() - 1]), ErrorKind::Parse, "cut short");
        assert_fails(coded(&[&bytes[..], &[0]].concat()), ErrorKind::Parse, "goes on");
        assert_fails(with(&file, key, json!("?")), ErrorKind::Parse, "base 64");
    }
    assert_fails(with(&file, "background", json!(-1)), ErrorKind::Parse, "background");
    let chain = [vec![1; 19], vec![0]].concat();
    let too_deep = with(&file, "blocks", json!(STANDARD.encode(chain)));
    assert_fails(too_deep, ErrorKind::LimitExceeded, "levels");
}

#[test]
fn a_changed_coefficient_passes_only_if_the_pieces_stay() {
    let file = file_of(&Scan::ball(60, [0.0; 2], 1.0).fit());
    let bytes = STANDARD.decode(file["piecewise"]["details"].as_str().unwrap()).unwrap();
    let details: Vec<&[u8]> = bytes.split_inclusive(|&byte| byte < 0x80).collect();
    let mut refuted = 0;
    for at in (0..details.len()).step_by(details.len() / 40) {
        // A dent of 16 cells.
        let mut changed = details.clone();
        changed[at] = &[0xff, 0xff, 0x1f];
        let model = with(&file, "details", json!(STANDARD.encode(changed.concat()))).unwrap();
        let mut options = zerolocus::MeshOptions::default();
        options.tolerance = Some(0.01);
        let loops = model.contours(&options, &CONTROL).unwrap().polylines.len();
        assert_eq!(model.verify(&CONTROL).is_ok(), loops == 1);
        refuted += usize::from(loops != 1);
    }
    assert!(refuted > 0);
}
