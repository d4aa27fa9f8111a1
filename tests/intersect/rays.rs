//! Rays, lines and segments against curves and plain surfaces.

use zerolocus::{HitKind, Parametric};

use crate::common::{CONTROL, assert_near};
use crate::shapes::Expected::*;
use crate::shapes::*;

const INFINITY: f64 = f64::INFINITY;

#[test]
fn the_range_makes_lines_and_segments() {
    let (circle, ray) = (circle([0.0, 0.0], 5.0), one_ray(&[0.0, 3.0], &[2.0, 0.0]));
    let within = |low, high| {
        prepared(&circle).intersect_rays(&ray.within(low, high).unwrap(), &CONTROL).unwrap()
    };
    assert_hits(&within(0.0, INFINITY), &[Crossing(2.0)], 1e-15);
    assert_hits(&within(-INFINITY, INFINITY), &[Crossing(-2.0), Crossing(2.0)], 1e-15);
    assert_hits(&within(-2.0, 2.0), &[Crossing(-2.0), Crossing(2.0)], 1e-15);
    assert_hits(&within(-1.999999, 1.999999), &[], 0.0);
    assert_hits(&within(2.0, 2.0), &[Crossing(2.0)], 0.0);
}

#[test]
fn a_knot_or_seam_is_hit_once() {
    let circle = circle([0.0, 0.0], 1.0);
    assert_hits(&cast(&circle, &[-2.0, 0.0], &[1.0, 0.0]), &[Crossing(1.0), Crossing(3.0)], 1e-15);
    assert_hits(&cast(&circle, &[1.0, -2.0], &[0.0, 1.0]), &[Tangent(2.0)], 1e-14);
}

#[test]
fn tangents_of_every_order_are_polished() {
    for order in 2..=9 {
        let shape = formulas(&["t", &format!("(t-0.3)^{order}")], &[[-1.0, 1.5]]);
        assert_hits(&cast(&shape, &[-2.0, 0.0], &[1.0, 0.0]), &[Tangent(2.3)], 1e-13);
    }
}

#[test]
fn near_tangents_are_told_apart() {
    let circle = circle([0.0, 0.0], 1.0);
    let at = |height: f64| cast(&circle, &[0.6 * height + 0.8, 0.8 * height - 0.6], &[-0.8, 0.6]);
    assert_hits(&at(1.0), &[Tangent(1.0)], 1e-14);
    assert_hits(&at(1.0 + 1e-13), &[], 0.0);
    let half_chord = 2e-12f64.sqrt();
    assert_hits(&at(1.0 - 1e-12), &[Crossing(1.0 - half_chord), Crossing(1.0 + half_chord)], 1e-9);
}

#[test]
fn a_node_is_hit_on_both_branches() {
    let hits = cast(&formulas(&["t^2-1", "t^3-t"], &[]), &[0.0, -1.0], &[0.0, 1.0]);
    assert_hits(&hits, &[Crossing(1.0), Crossing(1.0)], 1e-15);
    assert_near(hits[0].at.parameters[0] * hits[1].at.parameters[0], -1.0, 1e-15);
}

#[test]
fn corners_and_cusps_are_crossed_or_touched() {
    let diamond = polyline(&[[1., 0.], [0., 1.], [0., 1.], [-1., 0.], [0., -1.], [1., 0.]]);
    assert_hits(&cast(&diamond, &[-2.0, 0.0], &[1.0, 0.0]), &[Crossing(1.0), Crossing(3.0)], 1e-15);
    assert_hits(&cast(&diamond, &[1.0, -2.0], &[0.0, 1.0]), &[Tangent(2.0)], 1e-15);
    assert_hits(&cast(&diamond, &[0.0, 2.0], &[0.0, -1.0]), &[Crossing(1.0), Crossing(3.0)], 1e-15);
    assert_hits(&cast(&diamond, &[-2.0, 1.0], &[1.0, 0.0]), &[Tangent(2.0)], 1e-15);
    for domain in [&[[-0.7, 1.0]][..], &[]] {
        let cusp = formulas(&["t^2", "t^3"], domain);
        assert_hits(&cast(&cusp, &[0.0, -1.0], &[0.0, 1.0]), &[Tangent(1.0)], 1e-14);
    }
    let slow_start = curve(&[[0., 0.], [0., 0.], [1., 0.], [1., 1.]]);
    assert_hits(&cast(&slow_start, &[0.0, -1.0], &[0.0, 1.0]), &[Crossing(1.0)], 1e-15);
}

#[test]
fn an_overlap_reaches_to_the_folds_of_a_curve() {
    let folded = curve(&[[1., 1.], [0., 0.], [3., 3.], [2., 2.]]);
    // x = 1 − 3t + 12t² − 8t³ turns at t = (2 ∓ √2)/4.
    let turn = 0.5f64.sqrt();
    let hits = cast(&folded, &[0.0, 0.0], &[1.0, 1.0]);
    assert_hits(&hits, &[Overlap(1.5 - turn, 1.5 + turn)], 1e-14);
    assert_near(hits[0].at.parameters[0], 0.5 - 0.5 * turn, 1e-14);
    assert_eq!(cast(&folded, &[0.9, 0.0], &[0.0, 1.0]).len(), 2);
}

#[test]
fn overlaps_are_joined_and_clipped() {
    let steps = polyline(&[[0., 1.], [1., 0.], [2., 0.], [3., 0.], [4., 1.], [5., -1.]]);
    assert_hits(
        &cast(&steps, &[0.0, 0.0], &[1.0, 0.0]),
        &[Overlap(1.0, 3.0), Crossing(4.5)],
        1e-15,
    );
    let segment = one_ray(&[1.5, 0.0], &[1.25, 0.0]).within(0.0, 1.0).unwrap();
    let hits = prepared(&steps).intersect_rays(&segment, &CONTROL).unwrap();
    assert_hits(&hits, &[Overlap(0.0, 1.0)], 1e-15);
    assert_near(hits[0].at.parameters[0], 1.5, 1e-15);
    assert_near(hits[0].end.unwrap().parameters[0], 2.75, 1e-15);
}

#[test]
fn an_overlap_can_pass_through_infinity() {
    let line = one_ray(&[0.0; 3], &[1.0, 0.0, 0.0]).within(-INFINITY, INFINITY).unwrap();
    let curve = formulas(&["1/(t-0.3)", "0", "0"], &[[-0.2, 1.3]]);
    let surface = formulas(&["1/(u-0.3)", "v", "u*v"], &[[-0.2, 1.3], [-1.0, 2.0]]);
    for shape in [curve, surface] {
        let hits = prepared(&shape).intersect_rays(&line, &CONTROL).unwrap();
        assert_hits(&hits, &[Overlap(-INFINITY, -2.0), Overlap(1.0, INFINITY)], 1e-14);
    }
}

#[test]
fn a_space_curve_is_met_only_where_it_is_touched() {
    let twisted = formulas(&["t", "t^2", "t^3"], &[[-2.0, 3.0]]);
    assert_hits(
        &cast(&twisted, &[-1.0, 1.0, -1.0], &[3.0, 3.0, 9.0]),
        &[Crossing(0.0), Crossing(1.0)],
        1e-14,
    );
    assert_hits(&cast(&twisted, &[0.0, -1.0, -2.0], &[1.0, 2.0, 3.0]), &[Tangent(1.0)], 1e-14);
    assert_hits(&cast(&twisted, &[0.0, -1.0, -2.000001], &[1.0, 2.0, 3.0]), &[], 0.0);
}

#[test]
fn formulas_are_searched_over_their_whole_domain() {
    let hyperbola = formulas(&["t", "1/(t-0.3)"], &[]);
    assert_hits(&cast(&hyperbola, &[-1.0, 0.0], &[1.0, 0.0]), &[], 0.0);
    assert_hits(&cast(&hyperbola, &[0.3, 0.0], &[0.0, 1.0]), &[], 0.0);
    assert_hits(&cast(&hyperbola, &[0.3, 0.01], &[1.0, 0.0]), &[Crossing(100.0)], 1e-10);
    let paraboloid = formulas(&["u", "v", "u^2+v^2"], &[]);
    assert_hits(
        &cast(&paraboloid, &[300.0, -400.0, 0.0], &[0.0, 0.0, 1.0]),
        &[Crossing(25e4)],
        1e-6,
    );
    assert_hits(
        &cast(&paraboloid, &[-5.0, 0.0, 4.0], &[1.0, 0.0, 0.0]),
        &[Crossing(3.0), Crossing(7.0)],
        1e-14,
    );
    let hits = cast(&formulas(&["2*cos(t)", "sin(t)"], &[]), &[1.0, -2.0], &[0.0, 1.0]);
    assert_near(hits[1].at.parameters[0], std::f64::consts::FRAC_PI_3, 1e-15);
}

#[test]
fn a_hit_far_out_on_a_formula_is_finite() {
    let enneper = formulas(&["3*u+3*u*v^2-u^3", "3*v+3*u^2*v-v^3", "3*u^2-3*v^2"], &[]);
    let hits = cast(&enneper, &[0.0; 3], &point_at(&enneper, 0, [300.0, -200.0]));
    assert!(hits.iter().any(|hit| (hit.at.t - 1.0).abs() < 1e-6), "{hits:#?}");
}

#[test]
fn triangles_keep_their_own_parameters() {
    let net = [0.0, 0.0, 0.0, 0.0, 2.0, 0.0, 4.0, 0.0, 0.0];
    let triangle = Parametric::from_triangle(points(&net, 3), None, 1).unwrap();
    for (u, v) in [(0.25, 0.5), (1.0, 0.0), (0.0, 1.0), (0.5, 0.5)] {
        let hits = cast(&triangle, &[4.0 * u, 2.0 * v, 1.0], &[0.0, 0.0, -1.0]);
        assert_hits(&hits, &[Crossing(1.0)], 1e-15);
        let preimages = invert(&triangle, &[4.0 * u, 2.0 * v, 0.0]);
        assert_eq!(preimages.len(), 1);
        for hit in [hits[0], preimages[0]] {
            assert_eq!(hit.kind, HitKind::Crossing);
            assert_near(hit.at.parameters[0], u, 1e-14);
            assert_near(hit.at.parameters[1], v, 1e-14);
        }
    }
    assert_hits(&cast(&triangle, &[2.1, 1.0, 1.0], &[0.0, 0.0, -1.0]), &[], 0.0);
    assert_hits(&cast(&triangle, &[-1.0, 1.0, 0.0], &[1.0, 0.0, 0.0]), &[Overlap(1.0, 3.0)], 1e-14);
}
