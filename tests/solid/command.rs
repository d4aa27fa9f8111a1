//! The commands, given a solid.

use std::f64::consts::PI;

use crate::common::{Scratch, assert_near, column};
use crate::parts::{self, close};

fn with_plate() -> Scratch {
    let scratch = Scratch::new();
    close(parts::plate(1)).save(scratch.path("plate.json")).unwrap();
    scratch.write("points.csv", "x,y,z\n0.5,0.5,0.5\n0.125,0.5,0.5\n0,0,0\n");
    scratch.write("rays.csv", "ox,oy,oz,dx,dy,dz\n0.5,0.5,2,0,0,-1\n-1,0.5,0.5,1,0,0\n");
    scratch
}

#[test]
fn each_query() {
    let scratch = with_plate();
    assert_eq!(scratch.run("classify plate.json points.csv"), "side\n1\n-1\n0\n");
    assert_eq!(
        column(&scratch.run("distance plate.json points.csv"), "distance"),
        [0.25, -0.125, 0.0]
    );
    let first = scratch.run("intersect plate.json rays.csv --first");
    assert_eq!([column(&first, "ray"), column(&first, "t")], [[1.0], [1.0]]);
    let all = scratch.run("intersect plate.json rays.csv --t-max 1.9");
    assert_eq!(column(&all, "face"), [0.0, 6.0, 6.0]);
    let measures = scratch.run("measure plate.json");
    assert_near(column(&measures, "volume")[0], 1.0 - PI / 16.0, 1e-12);
    assert!(scratch.run("info plate.json").contains("faces: 7\n"));
}

#[test]
fn a_section() {
    let scratch = with_plate();
    let table =
        scratch.run("section plate.json --point 0,0,0.5 --normal 0,0,-1 --splines loops.json");
    assert_eq!(column(&table, "branch").last(), Some(&1.0));
    assert!(column(&table, "z").iter().all(|z| (z - 0.5).abs() < 1e-15));
    assert!(scratch.read("loops.json").contains("control_points"));
    assert!(scratch.run_failing("section plate.json --point 0,0 --normal 0,0,1").contains("three"));
}

#[test]
fn moving_and_drawing() {
    let scratch = with_plate();
    scratch.run("transform plate.json --shift 0,0,2 -o high.json");
    assert_near(column(&scratch.run("measure high.json"), "centroid_z")[0], 2.5, 1e-12);
    scratch.run("plot plate.json -o plate.svg");
    assert!(scratch.read("plate.svg").contains("7 faces"));
}

#[test]
fn a_step_file_is_sent_to_the_importer() {
    let scratch = with_plate();
    scratch.write("part.step", "ISO-10303-21;\nHEADER;\nENDSEC;\n");
    for rest in [
        "classify # points.csv",
        "distance # points.csv",
        "intersect # rays.csv",
        "measure #",
        "info #",
    ] {
        let message = scratch.run_failing(&rest.replace('#', "part.step"));
        assert!(message.contains("zerolocus-import"), "{rest}: {message}");
    }
}
