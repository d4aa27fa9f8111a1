//! Surfaces that pass through each other: every branch, once, with a proof.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use zerolocus::{Control, Intersector, Parametric, Points, Rays};

use crate::checks::{de_boor, distance, expect, meet, perimeter, point_of, posed};
use crate::shapes::{Nurbs, Random, formulas, graph, in_patches};

#[test]
fn no_loop_is_too_small() {
    for radius in [0.5, 1e-2, 1e-4, 1e-5] {
        let bowl = graph("(u - 0.3)^2 + (v + 0.2)^2");
        let section = meet(&bowl, &Nurbs::plane(1.5).lift(radius * radius).shape(), radius / 1e3);
        expect(&section, "o", TAU * radius);
    }
}

#[test]
fn a_loop_far_below_the_tolerance_is_a_point() {
    expect(&meet(&graph("u^2 + v^2"), &graph("1e-10"), 1e-3), ".?", 0.0);
}

#[test]
fn splines_and_chords_keep_to_the_tolerance() {
    let section =
        meet(&Nurbs::sphere(1.0).turn(0, 0.4).shape(), &Nurbs::plane(2.0).lift(0.6).shape(), 1e-8);
    expect(&section, "o", TAU * 0.8);
    let error = |[x, y, z]: [f64; 3]| (x.hypot(y) - 0.8).hypot(z - 0.6);
    let branch = &section.branches[0];
    for two in branch.vertices.windows(2) {
        assert!(error([0, 1, 2].map(|k| 0.5 * (two[0].point[k] + two[1].point[k]))) <= 1e-8);
    }
    for spline in &branch.splines {
        let [start, end] = [spline.knots[0], spline.knots[spline.knots.len() - 1]];
        let at = |k: usize| {
            de_boor(&spline.knots, &spline.points, start + (end - start) * k as f64 / 999.0)
        };
        assert!((0..1000).all(|k| error(at(k)) <= 1e-8));
    }
    let controls: usize = branch.splines.iter().map(|spline| spline.points.len()).sum();
    assert!(controls < 1000, "{controls} control points");
}

#[test]
fn a_curve_along_knot_lines_appears_once() {
    for section in posed(&Nurbs::sphere(1.0), &Nurbs::plane(2.0), 1e-6) {
        expect(&section, "o", TAU);
    }
    for section in posed(&Nurbs::torus(), &Nurbs::plane(4.0), 1e-6) {
        expect(&section, "oo", 4.0 * TAU);
    }
    for section in posed(&Nurbs::cylinder(1.0), &Nurbs::plane(3.0).turn(0, FRAC_PI_2), 1e-6) {
        expect(&section, "cc", 8.0);
    }
}

#[test]
fn a_curve_goes_through_poles() {
    for angle in [0.0, 0.3] {
        for section in
            posed(&Nurbs::sphere(1.0).turn(2, angle), &Nurbs::plane(2.0).turn(0, FRAC_PI_2), 1e-6)
        {
            expect(&section, "o?", TAU);
        }
    }
    let cone = Nurbs::frustum([0.0, 0.0], [1.0, 1.0]).turn(2, 0.3);
    for section in posed(&cone, &Nurbs::plane(2.0).turn(0, FRAC_PI_2), 1e-6) {
        expect(&section, "c?", 8f64.sqrt());
    }
    for section in posed(&cone, &Nurbs::plane(2.0), 1e-6) {
        expect(&section, ".?", 0.0);
    }
}

#[test]
fn a_curve_passes_close_to_a_pole() {
    for offset in [1e-3, 1e-6, 1e-9] {
        let plane = Nurbs::plane(2.0).lift(offset).turn(0, FRAC_PI_2).turn(2, 0.3);
        for section in posed(&Nurbs::sphere(1.0), &plane, 1e-6) {
            expect(&section, "o", TAU * (1.0 - offset * offset).sqrt());
        }
    }
}

#[test]
fn a_loop_may_graze_or_just_cross_the_border() {
    let bowl = formulas(["u", "v", "u^2 + v^2"], [[-2.0, 2.0]; 2]);
    let cut = |radius: f64| {
        meet(&bowl, &Nurbs::plane(1.0).lift(radius * radius).turn(2, 0.2).shape(), 1e-7)
    };
    expect(&cut(1.0), "o", TAU);
    let radius: f64 = 1.0 + 1e-8;
    expect(&cut(radius), "cccc", radius * (TAU - 8.0 * radius.recip().acos()));
    let radius: f64 = 1.414;
    expect(&cut(radius), "cccc", radius * (TAU - 8.0 * radius.recip().acos()));
    expect(&cut(2f64.sqrt()), "....", 0.0);
}

#[test]
fn a_hairpin_against_a_much_larger_plane_is_whole() {
    let ridge = formulas(["u^3 + u", "v", "5*(1 - u^2)"], [[-1.0, 1.0]; 2]);
    let section = meet(&ridge, &Nurbs::plane(1e3).turn(0, FRAC_PI_2).shape(), 1e-6);
    let half = perimeter(|t| [t.sin().powi(3) + t.sin(), 0.0, 5.0 * t.cos().powi(2)]) / 2.0;
    expect(&section, "c", half);
}

#[test]
fn nearly_equal_cylinders_have_two_loops() {
    let radius = 1.0 - 1e-7;
    let one = perimeter(|t| {
        [(1.0 - (radius * t.cos()).powi(2)).sqrt(), radius * t.cos(), radius * t.sin()]
    });
    for section in
        posed(&Nurbs::cylinder(1.0), &Nurbs::cylinder(radius).turn(2, 0.3).turn(1, FRAC_PI_2), 1e-6)
    {
        expect(&section, "oo", 2.0 * one);
    }
}

#[test]
fn branches_join_across_patches() {
    let torus = in_patches(&Nurbs::torus().shape());
    let ball = in_patches(&Nurbs::sphere(2.0).turn(0, 0.7).shape());
    let section = meet(&torus, &ball, 1e-6);
    expect(&section, "oo", 2.0 * TAU * 1.75);
    for branch in &section.branches {
        assert!(branch.splines.len() >= 4);
        let changes = branch.vertices.windows(2).filter(|two| two[0].patches != two[1].patches);
        assert!(changes.into_iter().all(|two| distance(two[0].point, two[1].point) < 1e-9));
    }
}

#[test]
fn an_edge_that_two_smaller_patches_share_appears_once() {
    let square = |x: [f64; 2], y: [f64; 2]| formulas(["u", "v", "0"], [x, y]);
    let parts = [
        square([-1.0, 0.0], [-1.0, 0.5]),
        square([0.0, 1.0], [-0.5, 0.2]),
        square([0.0, 1.0], [0.2, 1.0]),
    ];
    let wall = formulas(["0", "u", "v"], [[-2.0, 2.0]; 2]);
    expect(&meet(&Parametric::join(&parts).unwrap(), &wall, 1e-6), "c", 2.0);
}

#[test]
fn angles_and_triangles_keep_their_parameters() {
    let torus =
        Parametric::from_formulas(&["(2 + cos(v))*cos(u)", "(2 + cos(v))*sin(u)", "sin(v)"])
            .unwrap();
    expect(&meet(&torus, &Nurbs::plane(4.0).lift(0.6).shape(), 1e-6), "oo", 4.0 * TAU);
    let corners = [[0.0, 0.0, 0.0], [0.0, 2.0, 0.0], [2.0, 0.0, 0.0]];
    let triangle =
        Parametric::from_triangle(Points::new(corners.as_flattened(), 3).unwrap(), None, 1)
            .unwrap();
    expect(&meet(&triangle, &Nurbs::cylinder(1.0).turn(2, 0.1).shape(), 1e-7), "c", PI / 2.0);
}

#[test]
fn the_unit_and_the_origin_do_not_matter() {
    for (unit, offset) in [(1e-100, 0.0), (1e100, 0.0), (1.0, 1e6)] {
        let change = |point: [f64; 3]| point.map(|x| unit * (x + offset));
        let [ball, plane] =
            [Nurbs::sphere(1.0), Nurbs::plane(2.0).lift(0.6)].map(|s| s.map(change).shape());
        expect(&meet(&ball, &plane, 1e-4 * unit), "o", TAU * 0.8 * unit);
    }
}

#[test]
fn surfaces_at_a_tiny_angle_are_traced_in_bounded_time() {
    let ball = Nurbs::sphere(1.0);
    let section = meet(&ball.shape(), &ball.shift([0.0, 0.0, 1e-2]).turn(0, 0.5).shape(), 1e-6);
    expect(&section, "o", TAU * (1.0 - 0.25e-4f64).sqrt());
    let section = meet(&graph("u^2 + v^3"), &graph("u^2 + v^3 + (u - 0.3)/1e6"), 1e-8);
    assert_eq!(section.branches.len(), 1);
    assert!(section.branches[0].vertices.iter().all(|vertex| (vertex.point[0] - 0.3).abs() < 1e-7));
    assert!((section.branches[0].vertices[0].point[1].abs() - 1.0).abs() < 1e-12);
}

/// The rulings of one surface are segments, and the library's rays find where they meet the other.
#[test]
fn random_patches_hold_every_point_that_rays_find() {
    let control = Control::new();
    let mut random = Random(7);
    let mut found = 0;
    for _ in 0..60 {
        let mut sheet = |degrees: [usize; 2]| {
            let net = Nurbs::bezier(degrees, |i, j| {
                let [x, y] = [i as f64 / degrees[0] as f64, j as f64 / degrees[1] as f64];
                [x + 0.2 * random.next(), y + 0.2 * random.next(), random.next()]
            });
            net.shape()
        };
        let [ruled, other] = [sheet([4, 1]), sheet([3, 5])];
        let section = meet(&ruled, &other, 1e-5);
        assert!(section.is_proven());

        let ends = |v: f64| -> Vec<f64> {
            (0..40).flat_map(|k| point_of(&ruled, 0, [(k as f64 + 0.5) / 40.0, v])).collect()
        };
        let origins = ends(0.0);
        let directions: Vec<f64> =
            ends(1.0).iter().zip(&origins).map(|(end, start)| end - start).collect();
        let rays =
            Rays::new(Points::new(&origins, 3).unwrap(), Points::new(&directions, 3).unwrap())
                .unwrap();
        let hits = Intersector::new(&other, &control)
            .unwrap()
            .intersect_rays(&rays.within(0.0, 1.0).unwrap(), &control)
            .unwrap();

        // Each hit is one passage of the polylines over its ruling, so none is missing or doubled.
        let ruling =
            |vertex: &zerolocus::SectionVertex| (40.0 * vertex.parameters[0][0] + 0.5).floor();
        let chords = section.branches.iter().flat_map(|branch| branch.vertices.windows(2));
        let passages: f64 = chords.map(|two| (ruling(&two[1]) - ruling(&two[0])).abs()).sum();
        assert_eq!(passages as usize, hits.len());
        found += hits.len();
    }
    assert!(found > 1000);
}
