//! The command.

use crate::common::{Scratch, column};
use crate::scans::Scan;

#[test]
fn a_scan_is_fitted_proven_and_queried() {
    let scratch = Scratch::new();
    scratch.write_table("scan.csv", "x,y,z", &Scan::torus(1500).points);
    scratch.write("places.csv", "x,y,z\n1,0,0\n0,0,0\n");
    scratch.run("fit scan.csv --piecewise --within 0.002 -o torus.json");
    assert!(scratch.run("verify torus.json").contains("1 piece of genus 1"));
    assert_eq!(column(&scratch.run("eval torus.json places.csv"), "side"), [-1.0, 1.0]);
    let distances = column(&scratch.run("distance torus.json scan.csv"), "distance");
    assert!(distances.iter().all(|distance| distance.abs() <= 0.002));
    scratch.run("mesh torus.json -o torus.ply --tolerance 0.01");
    assert!(scratch.run_failing("equation torus.json").contains("no single formula"));
}

#[test]
fn a_distance_out_of_reach_writes_no_file() {
    let scratch = Scratch::new();
    scratch.write_table("ring.csv", "x,y", &Scan::ball(50, [0.0; 2], 1.0).points);
    let message = scratch.run_failing("fit ring.csv --piecewise --within 1e-16 -o ring.json");
    assert!(message.contains("the best reaches"), "{message}");
    assert!(!scratch.path("ring.json").exists());
}
