//! The commands `primitive` and `recognize`.

use std::f64::consts::TAU;

use zerolocus::PrimitiveKind::*;

use crate::common::{Scratch, assert_near, column};
use crate::data::*;

const HEADING: &str = "kind,x,y,z,ax,ay,az,radius,minor_radius,angle,error";

#[test]
fn a_fit_is_printed_saved_and_drawn() {
    let scratch = Scratch::new();
    let points = scan(Cylinder, 80, 2.0, 1e-3, &mut Random::new(1));
    scratch.write_table("bore.csv", "x,y,z", points.as_flattened());
    let files = "-o m.json --plot m.svg --covariance c.csv --distances d.csv";
    let table = scratch.run(&format!("primitive bore.csv {files}"));
    assert!(table.starts_with(HEADING) && table.contains("\ncylinder,"));

    let expected = fit(&points, Cylinder);
    assert_eq!(column(&table, "radius"), [expected.primitive.radius().unwrap()]);
    assert_eq!(column(&table, "radius_sd"), [expected.deviations[6].unwrap()]);
    assert_eq!(column(&scratch.read("c.csv"), "radius"), expected.covariance.unwrap()[6]);
    let distances = column(&scratch.read("d.csv"), "distance");
    let [lowest, highest] =
        [f64::min, f64::max].map(|pick| distances.iter().copied().fold(0.0, pick));
    assert_near(column(&table, "form_error")[0], highest - lowest, 1e-12);
    assert!(scratch.read("m.svg").contains("cylinder"));
    let by_model = column(&scratch.run("distance m.json bore.csv"), "distance");
    assert_near(by_model[7], distances[7], 1e-9);
}

#[test]
fn warnings_go_to_standard_error_and_failures_print_no_row() {
    let scratch = Scratch::new();
    let points = scan(Plane, 50, TAU, 1e-3, &mut Random::new(2));
    scratch.write_table("flat.csv", "x,y,z", points.as_flattened());
    let output = scratch.output("primitive flat.csv --kind sphere");
    assert!(output.status.success());
    assert!(output.stderr.starts_with(b"warning: the data does not determine the radius"));
    assert!(scratch.run_failing("primitive flat.csv --kind ellipse").contains("2 coordinates"));
    assert!(scratch.output("primitive flat.csv --plot flat.png").stdout.is_empty());
}

#[test]
fn each_patch_gets_a_row_with_empty_cells_for_what_it_lacks() {
    let scratch = Scratch::new();
    let square = "1 1\n0 0 2\n0 1 2\n1 0 2\n1 1 2\n";
    let saddle = "1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 1\n";
    scratch.write("two.bpt", format!("2\n{square}{saddle}"));
    let table = scratch.run("recognize two.bpt --row 0 -o m.json --plot m.svg");
    let lines: Vec<_> = table.lines().collect();
    assert_eq!(lines[0], format!("patch,{HEADING},sheet,reversed"));
    assert!(lines[1].starts_with("0,plane,") && lines[1].contains(",2,0,0,1,,,,"), "{table}");
    assert_eq!(lines[2], "1,none,,,,,,,,,,,,");
    scratch.write("probe.csv", "x,y,z\n5,5,0\n");
    assert_near(column(&scratch.run("distance m.json probe.csv"), "distance")[0], -2.0, 1e-12);
    assert!(scratch.run_failing("recognize two.bpt -o m.json").contains("--row"));
    assert!(scratch.run_failing("recognize two.bpt --row 1 -o m.json").contains("no primitive"));
    assert!(scratch.run("recognize two.bpt --tolerance 0.3").contains("\n1,plane,"));
}

#[test]
fn formulas_are_recognized() {
    let table = Scratch::new().run("recognize 3*cos(u) 3*sin(u) v --domain 0,2,0,5");
    assert!(table.contains("\n0,cylinder,"));
    assert_near(column(&table, "radius")[0], 3.0, 1e-12);
}
