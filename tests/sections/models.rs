//! A surface against an implicit model, and against itself.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_6, TAU};

use zerolocus::{Control, Implicit, Parametric, Primitive, Section, SectionOptions};

use crate::checks::{confirm, expect, perimeter};
use crate::shapes::{Nurbs, Random, formulas, graph, in_patches};

const Z: [f64; 3] = [0.0, 0.0, 1.0];

fn cut_by(shape: &Parametric, model: &Implicit) -> Section {
    let section =
        shape.intersect_implicit(model, &SectionOptions::new(1e-6), &Control::new()).unwrap();
    confirm(&section, &[shape], 0.0);
    section
}

fn cut(shape: &Nurbs, primitive: zerolocus::Result<Primitive>) -> Section {
    cut_by(&shape.shape(), &primitive.unwrap().implicit().unwrap())
}

fn itself(shape: &Parametric) -> Section {
    let section = shape.self_intersections(&SectionOptions::new(1e-5), &Control::new()).unwrap();
    confirm(&section, &[shape, shape], 0.0);
    section
}

#[test]
fn a_model_is_crossed_touched_and_overlapped() {
    let torus = || Primitive::torus([0.0; 3], Z, 2.0, 1.0);
    expect(&cut(&Nurbs::sphere(2.0).turn(0, 0.4), torus()), "oo", 2.0 * TAU * 1.75);
    expect(&cut(&Nurbs::plane(4.0).lift(1.0), torus()), "O?", 2.0 * TAU);
    expect(&cut(&Nurbs::plane(4.0).turn(1, FRAC_PI_6), torus()), "cccc++?", 4.0 * TAU);
    expect(&cut(&Nurbs::plane(4.0).lift(1.5), torus()), "", 0.0);
    expect(&cut(&Nurbs::plane(1.0), Primitive::sphere([0.1, 0.2, 1.0], 1.0)), ".?", 0.0);
    expect(&cut(&Nurbs::plane(1.0), Primitive::sphere([0.1, 0.2, 0.0], 1e-4)), "o", TAU * 1e-4);
    expect(
        &cut(&Nurbs::cylinder(1.0), Primitive::cylinder([0.0; 3], Z, 1.0)),
        "#?",
        2.0 * TAU + 8.0,
    );
    expect(&cut(&Nurbs::sphere(1.0), Primitive::plane([0.0; 3], [1.0, 2.0, 0.0])), "o?", TAU);
}

#[test]
fn a_singular_point_of_a_model_loses_no_branch() {
    let wall = Nurbs::plane(1.0).turn(0, FRAC_PI_2).shift([0.1, 0.0, 0.0]);
    let section = cut(&wall, Primitive::cone([0.0; 3], Z, 0.5));
    let length: f64 = section.branches.iter().map(crate::checks::length).sum();
    assert!((length - 4.0 / 0.5f64.cos()).abs() < 1e-5 && !section.is_proven(), "{length}");
}

#[test]
fn an_exact_equation_meets_what_its_patch_meets() {
    let control = Control::new();
    let model =
        Implicit::from_parametric(&graph("u^2 + 2*v^2"), &Default::default(), &control).unwrap();
    let ellipse = perimeter(|t| [t.cos() * 0.5f64.sqrt(), t.sin() * 0.5, 0.0]);
    expect(&cut_by(&graph("1/2"), &model), "o", ellipse);
}

#[test]
fn embedded_surfaces_have_no_self_intersection() {
    let pose = Random(3).pose();
    let torus = Nurbs::torus().map(pose).shape();
    for shape in [graph("u^3 - 3*u*v^2"), in_patches(&torus), torus, Nurbs::cylinder(1.0).shape()] {
        expect(&itself(&shape), "", 0.0);
    }
    assert!(itself(&Nurbs::sphere(1.0).map(pose).shape()).branches.is_empty());
    let faces = [["u", "v", "0"], ["0", "u", "v"], ["v", "0", "u"]]
        .map(|face| formulas(face, [[0.0, 1.0]; 2]));
    expect(&itself(&Parametric::join(&faces).unwrap()), "", 0.0);
}

#[test]
fn a_span_passes_through_itself() {
    expect(&itself(&formulas(["u^2", "u^3 - u", "v"], [[-2.0, 1.5], [0.0, 1.0]])), "c", 1.0);
    // Whitney's umbrella crosses itself along x = y = 0, from its pinch point to z = 1.
    expect(&itself(&formulas(["u*v", "u", "v^2"], [[-1.0, 0.9], [-1.0, 1.2]])), "c?", 1.0);
}

#[test]
fn patches_of_one_model_pass_through_each_other() {
    let parts = [Nurbs::cylinder(1.0).shape(), Nurbs::plane(2.0).lift(0.5).shape()];
    expect(&itself(&Parametric::join(&parts).unwrap()), "o", TAU);
    let eight =
        Parametric::from_formulas(&["(2 + sin(v))*cos(u)", "(2 + sin(v))*sin(u)", "sin(2*v)"])
            .unwrap();
    // As it stands, it crosses itself just where its spans meet.
    expect(&itself(&eight), "o", 2.0 * TAU);
    expect(&itself(&eight.with_domain(&[[0.0, TAU], [0.3, 0.3 + TAU]]).unwrap()), "o", 2.0 * TAU);
}
