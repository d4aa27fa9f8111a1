//! Saving and loading.

use fastrand::Rng;
use zerolocus::{ErrorKind, Representation, SyzygyBasis};

use crate::common::{Scratch, assert_fails};
use crate::shapes::{Sort::*, *};

/// The line `(t, 2t)`, in version 1 of the format.
const LINE: &str = r#"{"format": "zerolocus-representation", "version": 1,
    "kind": "curve", "degree": [1, 0], "nu": [0, 0], "origin": [0, 0], "scale": 0.5,
    "parameters": [{"interval": [-1, 1], "frequency": null, "domain": [null, null]},
                   {"interval": [0, 1], "frequency": null, "domain": [0, 1]}],
    "triangular_domain": false, "precision": 3e-16, "gap": 1e15, "samples": null,
    "net": [[-0.5, -1, 0, 1], [0.5, 1, 0, 1]],
    "syzygies": [[0.8944271909999159, -0.4472135954999579, 0]]}"#;

#[test]
fn saving_and_loading_loses_no_bit() {
    let (scratch, random) = (Scratch::new(), &mut Rng::with_seed(1));
    let shapes = [
        formulas(&FOLIUM),
        formulas(&["cos(t)", "sin(2*t)", "sin(t)"]),
        Triangle(3).bezier(random),
        Tensor(2, 3).bezier(random),
    ];
    let mut all: Vec<_> = shapes.iter().map(|shape| (represent(shape), shape)).collect();
    all.push((
        recover(&shapes[0], &uniform(random, 80, 0.0, 3.0), 1e-7, &with_nu(&[0])).unwrap(),
        &shapes[0],
    ));
    for (original, shape) in all {
        original.save(scratch.path("saved.json")).unwrap();
        let loaded = Representation::load(scratch.path("saved.json")).unwrap();
        assert_eq!((loaded.info(), loaded.to_bytes()), (original.info(), original.to_bytes()));
        assert_eq!(
            loaded.matrices(SyzygyBasis::Bernstein),
            original.matrices(SyzygyBasis::Bernstein)
        );
        let point = at(shape, &[0.3, 0.4][..shape.parameter_count()]);
        assert!(contains(&loaded, &point));
        assert_eq!(invert(&loaded, &point), invert(&original, &point));
    }
}

#[test]
fn version_one_stays_readable() {
    let line = Representation::from_bytes(LINE.as_bytes()).unwrap();
    assert!((invert(&line, &[3.0, 6.0])[0].parameters[0] - 3.0).abs() < 1e-14);
}

#[test]
fn damaged_files_are_named_as_such() {
    let changed = |old, new| Representation::from_bytes(LINE.replace(old, new).as_bytes());
    assert_fails(
        Representation::from_bytes(&LINE.as_bytes()[..200]),
        ErrorKind::Parse,
        "truncated",
    );
    assert_fails(changed("\"version\": 1", "\"version\": 2"), ErrorKind::NewerFormat, "version 2");
    assert_fails(changed("-representation", ""), ErrorKind::Parse, "not a representation");
    assert_fails(changed("-0.447", "0.447"), ErrorKind::Parse, "damaged");
    assert_fails(
        changed("\"degree\": [1", "\"degree\": [18446744073709551615"),
        ErrorKind::LimitExceeded,
        "rows",
    );
    assert_fails(changed("\"nu\": [0", "\"nu\": [1"), ErrorKind::Parse, "syzygies");
    assert_fails(changed("[-1, 1]", "[1, 1]"), ErrorKind::Parse, "interval");
    assert_fails(changed(", [0.5, 1, 0, 1]", ""), ErrorKind::Parse, "net");
}
