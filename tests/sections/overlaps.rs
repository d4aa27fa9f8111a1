//! Surfaces that coincide, or nearly do.

use std::f64::consts::{PI, TAU};

use zerolocus::{BranchKind, Control, SectionOptions};

use crate::checks::{expect, meet, posed};
use crate::shapes::{Nurbs, formulas, graph};

#[test]
fn squares_in_one_plane_share_a_polygon() {
    let square = Nurbs::plane(1.0);
    let cases = [
        (square.clone(), "#?", 8.0),
        (square.shift([0.5, 1.0, 0.0]), "#?", 5.0),
        (square.shift([1.99, 1.99, 0.0]), "#?", 0.04),
        (square.turn(2, PI / 4.0), "#?", 16.0 * (PI / 8.0).tan()),
        (Nurbs::plane(0.01), "#?", 0.08),
        (square.shift([2.0, 0.5, 0.0]), "C?", 1.5),
        (square.shift([2.0, 2.0, 0.0]), ".?", 0.0),
        (square.shift([2.01, 0.0, 0.0]), "", 0.0),
    ];
    for (other, letters, length) in cases {
        posed(&square, &other, 1e-6).iter().for_each(|section| expect(section, letters, length));
    }
}

#[test]
fn the_parameters_need_not_agree() {
    let part = formulas(["u + v", "u - v", "(u + v)^2"], [[-0.25, 0.25]; 2]);
    let section = meet(&graph("u^2"), &part, 1e-6);
    let side = |x: f64| (x * (2.0 + 4.0 * x * x).sqrt() + (2f64.sqrt() * x).asinh()) / 2.0;
    expect(&section, "#?", 4.0 * side(0.5));
}

#[test]
fn an_outline_leaves_out_knot_lines_but_follows_seams() {
    for section in posed(&Nurbs::cylinder(1.0), &Nurbs::cylinder(1.0).lift(1.0), 1e-6) {
        expect(&section, "#?", 2.0 * TAU + 6.0);
    }
    for section in posed(&Nurbs::cylinder(1.0), &Nurbs::cylinder(1.0).turn(2, 0.3).lift(1.0), 1e-6)
    {
        expect(&section, "##?", 2.0 * TAU + 12.0);
    }
    for section in posed(&Nurbs::cylinder(1.0), &Nurbs::cylinder(1.0).turn(2, 0.3).lift(4.0), 1e-6)
    {
        expect(&section, "O?", TAU);
    }
}

#[test]
fn closed_surfaces_overlap_everywhere() {
    let turned = Nurbs::sphere(1.0).turn(0, 0.5).turn(2, 0.4);
    for (a, b) in [
        (Nurbs::sphere(1.0), Nurbs::sphere(1.0)),
        (Nurbs::sphere(1.0), turned),
        (Nurbs::torus(), Nurbs::torus()),
    ] {
        let section = meet(&a.shape(), &b.shape(), 1e-5);
        let kinds: Vec<_> =
            section.branches.iter().map(|branch| (branch.kind, branch.closed)).collect();
        assert!(
            !kinds.is_empty() && kinds.iter().all(|&kind| kind == (BranchKind::Overlap, true)),
            "{kinds:?}"
        );
    }
}

#[test]
fn what_stays_within_the_tolerance_overlaps() {
    for height in ["u^2 + 1e-7", "u^2 + u*v/1e7"] {
        let section = graph("u^2").intersect_surface(
            &graph(height),
            &SectionOptions::new(1e-6),
            &Control::new(),
        );
        expect(&section.unwrap(), "#?", 4.0 + 2.0 * (5f64.sqrt() + 2f64.asinh() / 2.0));
    }
}

#[test]
fn an_equation_parts_surfaces_that_all_but_coincide() {
    let outer = Nurbs::sphere(1.0 + 1e-8).turn(0, 0.5);
    expect(&meet(&Nurbs::sphere(1.0).shape(), &outer.shape(), 1e-10), "", 0.0);
}
