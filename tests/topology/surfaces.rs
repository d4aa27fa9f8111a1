use zerolocus::{Bounds, DoubtReason};

use crate::common::assert_near;
use crate::shapes::*;

#[test]
fn a_torus_has_genus_one_even_in_its_own_bounding_box() {
    let tight = Bounds { lower: [-1.5, -1.5, -0.5], upper: [1.5, 1.5, 0.5] };
    for bounds in [None, cube(2.0), Some(tight)] {
        assert_eq!(census(&torus().model(3), bounds), [[0, 0, 1]]);
    }
}

#[test]
fn two_spheres_lie_side_by_side_or_nest() {
    let with = |other| (sphere([0.0; 3], 1.0) * other).model(3);
    assert_eq!(census(&with(sphere([1.5, 1.5, 1.0], 1.0)), cube(4.0)), [OVAL; 2]);
    assert_eq!(census(&with(sphere([2.0 + 1e-6, 0.0, 0.0], 1.0)), cube(4.0)), [OVAL; 2]);
    assert_eq!(census(&with(sphere([0.2, 0.1, 0.3], 0.5)), cube(4.0)), [OVAL, [0, 1, 0]]);
}

#[test]
fn the_tanglecube_changes_genus_at_its_critical_values() {
    let well = |t: Sum| (t * t - 1.0).square();
    let level = |height: f64| census(&(well(X) + well(Y) + well(Z) - height).model(3), cube(2.0));
    assert_eq!(level(0.999), [OVAL; 8]);
    assert_eq!(level(1.001), [[0, 0, 5]]);
    assert_eq!(level(2.5), [OVAL, [0, 1, 0]]);
    assert_eq!(level(3.001), [OVAL]);
}

#[test]
fn a_thickened_figure_eight_has_genus_two() {
    let eight = circle(0.0, 0.0, 0.0).square() - X * X + Y * Y;
    assert_eq!(census(&(eight.square() + Z * Z - 0.01).model(3), cube(2.0)), [[0, 0, 2]]);
}

#[test]
fn clipped_surfaces_count_their_rims() {
    let rims = |surface: Sum, half| census(&surface.model(3), cube(half));
    assert_eq!(rims(X + Y + Z, 1.0), [[1, 0, 0]]);
    assert_eq!(rims(X - Y, 1.0), [[1, 0, 0]]);
    assert_eq!(rims(circle(0.0, 0.0, 0.5), 1.0), [[2, 0, 0]]);
    assert_eq!(rims(sphere([0.0; 3], 1.2), 1.0), [[6, 0, 0]]);
    assert_eq!(rims(sphere([0.0; 3], 1.6), 1.0), [[1, 0, 0]; 8]);
    assert_eq!(rims(torus(), 1.3), [[4, 0, 1]]);
}

#[test]
fn singular_points_and_curves_are_undecided() {
    let cone = circle(0.5, 0.25, 0.0) - Z * Z;
    let apex = doubts(&cone.model(3), cube(1.0), DoubtReason::Singular);
    assert_eq!(apex.len(), 1);
    (0..3).for_each(|axis| assert_near(apex[0][axis], [0.5, 0.25, 0.0][axis], 1e-12));
    let crossing = sphere([-0.6, 0.0, 0.0], 1.0) * sphere([0.6, 0.0, 0.0], 1.0);
    for [x, y, z] in doubts(&crossing.model(3), cube(2.0), DoubtReason::Singular) {
        assert_near(x.hypot(y.hypot(z) - 0.8), 0.0, 1e-6);
    }
}

#[test]
fn a_thin_shell_reaches_the_work_limit() {
    let shell = sphere([0.0; 3], 1.0) * sphere([0.0; 3], 1.0 + 1e-5);
    let [[x, y, z]] = doubts(&shell.model(3), cube(2.0), DoubtReason::WorkLimit)[..] else {
        panic!()
    };
    assert_near(x.hypot(y).hypot(z), 1.0, 0.05);
}
