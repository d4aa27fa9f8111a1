//! `zerolocus implicitize`.

use crate::common::{Scratch, column};
use crate::*;

#[test]
fn formulas_may_start_with_a_minus_sign() {
    let scratch = Scratch::new();
    assert_eq!(scratch.run("implicitize -o model.json -t -t^2"), "");
    assert_eq!(terms(&Implicit::load(scratch.path("model.json")).unwrap()), parse("x^2 + y"));
    assert_eq!(scratch.run("implicitize -cos(t) -sin(t)").trim(), "x^2 + y^2 - 1");
}

#[test]
fn a_patch_is_chosen_from_a_file() {
    let scratch = Scratch::new();
    scratch.write(
        "two.bpt",
        "2\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 0\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 0.84\n",
    );
    assert!(scratch.run_failing("implicitize -o model.json two.bpt").contains("--patch"));
    scratch.run("implicitize -o model.json two.bpt --patch 1");
    assert_eq!(terms(&Implicit::load(scratch.path("model.json")).unwrap()), parse("21 x y - 25 z"));
}

#[test]
fn supports_are_read_and_predicted() {
    let scratch = Scratch::new();
    let table = scratch.run("implicitize --predict t^2 t^3");
    assert_eq!((column(&table, "x"), column(&table, "y")), (vec![0.0, 3.0], vec![2.0, 0.0]));
    assert_eq!(scratch.run("implicitize --support 1,x*y t 2/t").trim(), "x*y - 2");
    assert!(scratch.run_failing("implicitize --support 1,x t 2/t").contains("holds no equation"));
    assert!(scratch.run_failing("implicitize --support 1,w t 2/t").contains("x, y and z"));
}

#[test]
fn a_cloud_gives_a_numeric_model() {
    let scratch = Scratch::new();
    let torus = points_on(&shape(&TORUS), 0.0, 6.3, 100).concat();
    scratch.write_table("torus.csv", "x,y,z", &torus);
    scratch.run("implicitize --points torus.csv -o model.json");
    let model = Implicit::load(scratch.path("model.json")).unwrap();
    assert!(model.degree() == 4 && model.report().max_distance.unwrap() < 1e-12);
    assert!(scratch.run_failing("implicitize --points torus.csv t t").contains("not both"));
}

#[test]
fn a_failure_writes_no_model() {
    let scratch = Scratch::new();
    assert!(scratch.run_failing("implicitize -o model.json u+v u+v 1").contains("collapses"));
    assert!(
        scratch.run_failing("implicitize -o model.json --tolerance -1 t t").contains("tolerance")
    );
    assert!(!scratch.path("model.json").exists());
}
