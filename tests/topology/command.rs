use crate::common::{Scratch, assert_near, column};
use crate::shapes::*;

#[test]
fn the_command_lists_pieces() {
    let scratch = Scratch::new();
    let rings = circle(0.0, 0.0, 1.0) * circle(0.0, 0.0, 2.0);
    rings.model(2).save(scratch.path("rings.json")).unwrap();
    let table = scratch.run("topology rings.json");
    let (x, y, parents) = (column(&table, "x"), column(&table, "y"), column(&table, "parent"));
    let outer = parents.iter().position(|&parent| parent == -1.0).unwrap();
    assert_eq!(parents[1 - outer], outer as f64);
    assert_near(x[outer].hypot(y[outer]), 2.0, 1e-12);
    let clipped = scratch.run("topology rings.json --bounds -3,0.1,3,3");
    assert_eq!(column(&clipped, "boundaries"), [2.0, 2.0]);
    assert!(scratch.run_failing("topology rings.json --bounds 0,0,1").contains("give 4"));

    torus().model(3).save(scratch.path("torus.json")).unwrap();
    assert_eq!(column(&scratch.run("topology torus.json"), "genus"), [1.0]);
}

#[test]
fn the_command_fails_when_undecided_and_says_where() {
    let scratch = Scratch::new();
    ((X - 0.5) * (Y - 0.25)).model(2).save(scratch.path("node.json")).unwrap();
    let message = scratch.run_failing("topology node.json");
    assert!(message.contains("undecided") && message.contains("singular"), "{message}");
    assert!(message.contains("[0.5") || message.contains("[0.49999"), "{message}");
}
