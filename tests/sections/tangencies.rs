//! Touching points, tangent curves, junctions and the modelling tolerance.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_6, TAU};

use zerolocus::{Control, Parametric, SectionOptions};

use crate::checks::{distance, expect, meet, meet_with_gap, perimeter, posed, summary};
use crate::shapes::{Nurbs, formulas, graph};

#[test]
fn a_plane_rests_on_a_torus() {
    for section in posed(&Nurbs::torus(), &Nurbs::plane(4.0).lift(1.0), 1e-6) {
        expect(&section, "O?", 2.0 * TAU);
    }
}

#[test]
fn a_sphere_fills_a_cylinder() {
    for tilt in [0.0, 0.4, FRAC_PI_2] {
        for section in posed(
            &Nurbs::sphere(1.0).turn(2, tilt.sin()).turn(0, tilt),
            &Nurbs::cylinder(1.0),
            1e-5,
        ) {
            expect(&section, "O?", TAU);
        }
    }
}

#[test]
fn cylinders_touch_along_a_line() {
    for (radius, offset) in [(1.0, 2.0), (0.5, 0.5), (0.99, 0.01)] {
        let other = Nurbs::cylinder(radius).turn(2, 0.3).shift([offset, 0.0, 1.0]);
        for section in posed(&Nurbs::cylinder(1.0), &other, 1e-7) {
            expect(&section, "C?", 3.0);
        }
    }
}

#[test]
fn spheres_touch_anywhere() {
    for tilts in [[0.0, 0.0], [0.0, 0.5], [0.7, 0.5], [FRAC_PI_2, FRAC_PI_2], [1e-3, 0.5]] {
        for height in [1.5, 0.5] {
            let small = Nurbs::sphere(0.5).turn(0, tilts[1]).lift(height);
            let sections = posed(&Nurbs::sphere(1.0).turn(1, tilts[0]), &small, 1e-6);
            sections.iter().for_each(|section| expect(section, ".?", 0.0));
            assert!(distance(sections[0].branches[0].vertices[0].point, [0.0, 0.0, 1.0]) < 1e-9);
        }
    }
}

#[test]
fn equal_cylinders_cross_in_two_ellipses() {
    let ellipse = perimeter(|t| [t.sin(), t.cos(), t.sin()]);
    for twist in [0.0, 0.3] {
        let other = Nurbs::cylinder(1.0).turn(2, twist).turn(1, FRAC_PI_2);
        for section in posed(&Nurbs::cylinder(1.0).turn(2, 2.0 * twist), &other, 1e-7) {
            expect(&section, "cccc++?", 2.0 * ellipse);
            let marks = section
                .branches
                .iter()
                .flat_map(|branch| &branch.vertices)
                .filter(|v| v.is_junction);
            assert_eq!(marks.count(), 8);
        }
    }
}

#[test]
fn a_torus_has_villarceau_circles() {
    for section in posed(&Nurbs::torus(), &Nurbs::plane(4.0).turn(1, FRAC_PI_6), 1e-6) {
        expect(&section, "cccc++?", 4.0 * TAU);
    }
}

#[test]
fn contacts_of_higher_order_are_found() {
    let plane = Nurbs::plane(2.0).turn(2, 0.2).shape();
    let cases = [
        ("(u - 0.1)^3", "C?", 2.0),
        ("(u - 0.1)^4", "C?", 2.0),
        ("u^4 + v^4", ".?", 0.0),
        ("u^2 + v^4", ".?", 0.0),
        ("(u^2 + v^2 - 0.25)^2", "O?", TAU / 2.0),
        ("u^2*(u - 0.01)", "Cc?", 4.0),
        ("u^2 - v^3", "cc+?", 2.0 * (13f64.powf(1.5) - 8.0) / 27.0),
        ("u*(u^2 - 3*v^2)", "cccccc+?", 2.0 + 8.0 / 3f64.sqrt()),
    ];
    for (height, letters, length) in cases {
        println!("{height}");
        expect(&meet(&graph(height), &plane, 1e-4), letters, length);
    }
}

#[test]
fn a_shallow_cut_is_two_circles_unless_a_gap_is_allowed() {
    let torus = Nurbs::torus().shape();
    let plane = |depth: f64| Nurbs::plane(4.0).lift(1.0 - depth).shape();
    expect(&meet(&torus, &plane(1e-4), 1e-5), "oo", 4.0 * TAU);
    expect(&meet_with_gap(&torus, &plane(1e-6), 1e-5, 1e-5), "O?", 2.0 * TAU);
    let tilted = Nurbs::plane(4.0).turn(0, 1e-6).lift(1.0).shape();
    expect(&meet_with_gap(&torus, &tilted, 1e-5, 1e-5), "O?", 2.0 * TAU);
}

#[test]
fn what_misses_by_less_than_the_tolerance_meets() {
    let near = |a: &Parametric, b: &Parametric, tolerance| {
        a.intersect_surface(b, &SectionOptions::new(tolerance), &Control::new()).unwrap()
    };
    for tilt in [0.0, 0.6] {
        let [ball, plane] = [Nurbs::sphere(1.0).turn(0, tilt), Nurbs::plane(2.0).lift(1.0 + 1e-6)]
            .map(|s| s.shape());
        expect(&near(&ball, &plane, 1e-5), ".?", 0.0);
        expect(&near(&ball, &plane, 1e-7), "", 0.0);
    }
    let [torus, plane] = [Nurbs::torus(), Nurbs::plane(4.0).lift(1.0 + 1e-6)].map(|s| s.shape());
    expect(&near(&torus, &plane, 1e-5), "O?", 2.0 * TAU);

    let wall = formulas(["0.2", "u", "v"], [[-0.5, 0.5], [1e-6, 1.0]]);
    expect(&near(&graph("0"), &wall, 1e-5), "c", 1.0);
    assert_eq!(summary(&near(&graph("0"), &wall, 1e-7)), "");
}

#[test]
fn a_tangency_that_wobbles_within_the_tolerance_is_one_curve() {
    let wobbly = graph("(u - 0.1)^2 + (4*v^3 - 3*v)/1e7");
    let section =
        wobbly.intersect_surface(&graph("0"), &SectionOptions::new(1e-6), &Control::new());
    expect(&section.unwrap(), "C?", 2.0);
    let [torus, tilted] =
        [Nurbs::torus(), Nurbs::plane(4.0).turn(0, 1e-7).lift(1.0)].map(|s| s.shape());
    let section = torus.intersect_surface(&tilted, &SectionOptions::new(1e-6), &Control::new());
    expect(&section.unwrap(), "O?", 2.0 * TAU);
}

#[test]
fn a_fillet_is_tangent_along_its_edge() {
    let fillet = formulas(["sin(u)", "v", "1 - cos(u)"], [[0.0, FRAC_PI_2], [-0.5, 0.5]]);
    expect(&meet(&fillet, &graph("0"), 1e-7), "C?", 1.0);
    expect(&meet(&formulas(["u", "v", "0"], [[-1.0, 0.0], [-1.0, 1.0]]), &fillet, 1e-7), "C?", 1.0);
}
