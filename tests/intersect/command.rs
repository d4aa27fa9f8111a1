//! The commands `intersect`, `invert` and `nearest`.

use crate::common::{Scratch, assert_near, column};

/// The patch z = xy over the unit square.
const SADDLE: &str = "1\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 1\n";

#[track_caller]
fn assert_column(table: &str, name: &str, expected: &[f64]) {
    let values = column(table, name);
    assert_eq!(values.len(), expected.len(), "{table}");
    values.iter().zip(expected).for_each(|(&value, &expected)| assert_near(value, expected, 1e-13));
}

#[test]
fn intersect_prints_hits_on_a_surface() {
    let scratch = Scratch::new();
    scratch.write("saddle.bpt", SADDLE);
    scratch.write(
        "rays.csv",
        "ox,oy,oz,dx,dy,dz\n5,5,5,1,0,0\n0.5,0.25,1,0,0,-1\n0.5,-1,-0.5,0,1,0.5\n",
    );
    let table = scratch.run("intersect saddle.bpt rays.csv");
    assert!(
        table.starts_with("ray,patch,t,u,v,kind,x,y,z,patch_end,t_end,u_end,v_end\n"),
        "{table}"
    );
    assert_column(&table, "ray", &[1.0, 2.0]);
    assert_column(&table, "t", &[0.875, 1.0]);
    assert_column(&table, "v", &[0.25, 0.0]);
    assert_column(&table, "kind", &[0.0, 2.0]);
    assert_column(&table, "t_end", &[0.875, 2.0]);
}

#[test]
fn intersect_takes_lines_first_hits_and_curves() {
    let scratch = Scratch::new();
    scratch.write("rays.csv", "ox,oy,dx,dy\n0,4,1,0\n");
    let table = scratch.run("intersect t t^2 rays.csv --t-min -inf");
    assert!(table.starts_with("ray,patch,t,u,kind,x,y,"), "{table}");
    assert_column(&table, "u", &[-2.0, 2.0]);
    assert_column(&scratch.run("intersect t t^2 rays.csv --t-min -5 --first"), "t", &[-2.0]);
    assert_column(&scratch.run("intersect t t^2 rays.csv --t-max 1"), "t", &[]);
    assert_column(&scratch.run("intersect t t^2 --curve -t,2-t^2"), "u", &[1.0, -1.0]);
}

#[test]
fn invert_and_nearest_print_parameters() {
    let scratch = Scratch::new();
    scratch.write("points.csv", "x,y\n-3,0\n0,0\n");
    let table = scratch.run("invert t^2-1 t^3-t points.csv");
    assert!(table.starts_with("point,patch,u,kind,distance,u_end\n"), "{table}");
    assert_column(&table, "point", &[1.0, 1.0]);
    assert_column(&table, "u", &[-1.0, 1.0]);
    assert_column(&scratch.run("nearest t^2-1 t^3-t points.csv"), "distance", &[2.0, 0.0]);
}

#[test]
fn mistakes_are_named() {
    let scratch = Scratch::new();
    scratch.write("space.csv", "ox,oy,oz,dx,dy,dz\n0,0,0,0,0,0\n");
    assert!(scratch.run_failing("intersect t t^2 space.csv").contains("in the plane"));
    assert!(scratch.run_failing("intersect u v u*v space.csv").contains("ray 0"));
    assert!(scratch.run_failing("intersect t t^2 missing.csv").contains("missing.csv"));
}
