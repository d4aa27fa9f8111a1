//! Solid files.

use std::f64::consts::PI;
use std::path::Path;

use zerolocus::{ErrorKind, Solid};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::parts::{self, close, in_space, scattered};

#[test]
fn a_saved_solid_gives_the_same_bits() {
    let points = scattered(50, 1);
    for part in parts::all() {
        let bytes = part.solid.to_bytes().unwrap();
        let loaded = Solid::from_bytes(&bytes, &CONTROL).unwrap();
        let feet = |solid: &Solid| solid.distances(in_space(&points), &CONTROL).unwrap();
        assert_eq!(feet(&loaded), feet(&part.solid), "{}", part.name);
        assert_eq!(loaded.to_bytes().unwrap(), bytes, "{}", part.name);
    }
}

/// The samples are never rewritten.
#[test]
fn the_samples_of_version_1_open_whole() {
    let samples = [
        ("turned", 6, 5.0 * PI + (1.0 / 3.0 - 0.125) * PI),
        ("hollow-ring", 2, 0.75 * PI * PI - 0.032 * PI / 3.0),
        ("ellipsoid", 1, 8.0 * PI),
    ];
    for (name, faces, volume) in samples {
        let path =
            Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/saved/solids/{name}.json"));
        let solid = Solid::load(&path, &CONTROL).unwrap();
        assert_eq!(solid.faces().len(), faces);
        assert_near(solid.measures(&CONTROL).unwrap().volume.unwrap(), volume, 1e-9);
        let json = |bytes: Vec<u8>| serde_json::from_slice::<serde_json::Value>(&bytes).unwrap();
        assert_eq!(json(solid.to_bytes().unwrap()), json(std::fs::read(path).unwrap()), "{name}");
    }
}

#[test]
fn a_file_is_checked_as_faces_are() {
    let bytes = close(parts::cuboid([0.0; 3], [1.0; 3])).to_bytes().unwrap();
    let mut file: serde_json::Value = serde_json::from_slice(&bytes).unwrap();
    file["faces"][2]["reversed"] = false.into();
    let load = |file: &serde_json::Value| Solid::from_bytes(file.to_string().as_bytes(), &CONTROL);
    assert_fails(load(&file), ErrorKind::InvalidArgument, "face 2 is reversed");
    file["faces"][1]["primitive"].take();
    assert_fails(load(&file), ErrorKind::Parse, "face 1");
    assert_fails(
        Solid::from_bytes(b"ISO-10303-21;\nHEADER;", &CONTROL),
        ErrorKind::Parse,
        "zerolocus-import",
    );
}
