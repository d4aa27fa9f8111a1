use std::f64::consts::PI;

use crate::common::{Scratch, assert_near, column};
use crate::shapes::*;

fn with_models() -> Scratch {
    let scratch = Scratch::new();
    let models = [
        ("ellipse", ellipse(2.0, 1.0)),
        ("upright", ellipse(1.0, 2.0)),
        ("sphere", sphere()),
        ("node", lemniscate()),
        ("open", curve("xy + -1")),
    ];
    models.iter().for_each(|(name, model)| model.save(scratch.path(name)).unwrap());
    scratch.write_table("plane.csv", "x,y", &[3.0, 0.0, 0.0, 0.0]);
    scratch.write_table("space.csv", "x,y,z", &[0.0, 0.0, 3.0]);
    scratch
}

#[test]
fn queries_print_tables() {
    let scratch = with_models();
    let table = scratch.run("distance ellipse plane.csv");
    assert_near(column(&table, "distance")[1], -1.0, 1e-12);
    assert_near(column(&table, "foot_x")[0], 2.0, 1e-12);
    assert_eq!(column(&scratch.run("curvature node plane.csv"), "singular"), [0.0, 1.0]);
    assert_near(column(&scratch.run("curvature sphere space.csv"), "gaussian")[0], 1.0, 1e-12);
    assert_near(
        column(&scratch.run("measure ellipse --bounds -3,-3,3,3"), "area")[0],
        2.0 * PI,
        1e-11,
    );
    scratch.write_table("rays.csv", "ox,oy,dx,dy", &[-4.0, 0.0, 2.0, 0.0]);
    assert_eq!(column(&scratch.run("crossings ellipse rays.csv"), "t"), [1.0, 3.0]);
}

#[test]
fn compare_prints_a_row_for_each_other_model() {
    let scratch = with_models();
    let table = scratch.run("compare ellipse upright node");
    assert!(column(&table, "distance")[0] < 1e-10 && column(&table, "distance")[1] > 0.1);
    assert_near(column(&table, "rxy")[0].abs(), 1.0, 1e-9);
    assert_near(
        column(&scratch.run("compare --invariants ellipse"), "i0")[0],
        1.25f64.sqrt(),
        1e-11,
    );
}

#[test]
fn mesh_and_plot_write_files() {
    let scratch = with_models();
    let said = |line: &str| String::from_utf8(scratch.output(line).stderr).unwrap();
    assert!(said("mesh sphere -o a.obj --tolerance 0.01").contains("watertight, Euler number 2"));
    assert!(said("mesh node -o b.svg").contains("topology is undecided"));
    scratch.run("plot ellipse plane.csv -o c.svg --title a<b");
    assert!(
        scratch.read("a.obj").contains("\nf ")
            && scratch.read("b.svg").contains("<path")
            && scratch.read("c.svg").contains("a&lt;b")
    );
}

#[test]
fn mistakes_get_a_remedy() {
    let scratch = with_models();
    for (line, words) in [
        ("mesh open -o a.obj", "give bounds"),
        ("mesh open -o a.obj --bounds 0,0,1", "give 4"),
        ("mesh ellipse -o a.obj --bounds 5,5,6,6", "nothing to save"),
        ("mesh sphere -o a.step", ".stl"),
        ("plot sphere -o a.png", ".svg"),
        ("plot sphere plane.csv -o a.svg", "coordinates"),
        ("measure open", "unbounded"),
    ] {
        assert!(scratch.run_failing(line).contains(words), "{line}");
    }
    assert!(!scratch.path("a.obj").exists());
}
