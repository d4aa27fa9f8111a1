//! Curves against curves and surfaces.

use std::f64::consts::{FRAC_PI_2, PI};

use zerolocus::{Hit, Parametric};

use crate::common::{CONTROL, assert_near};
use crate::shapes::Expected::*;
use crate::shapes::*;

fn meet(shape: &Parametric, curve: &Parametric) -> Vec<Hit> {
    prepared(shape).intersect_curve(curve, &CONTROL).unwrap()
}

#[test]
fn tangent_parabolas_touch_once() {
    for (scale, shift) in [(1.0, 0.0), (1e-6, 0.0), (1e6, 0.0), (1.0, 1e6)] {
        let place = |net: [[f64; 2]; 3]| curve(&net.map(|point| point.map(|x| scale * x + shift)));
        let first = place([[0.5, 0.125], [1.25, -0.25], [2.0, 0.5]]);
        let second = place([[0.5, -0.125], [1.0, 0.125], [1.5, -0.125]]);
        let hits = meet(&second, &first);
        assert_hits(&hits, &[Tangent(1.0 / 3.0)], 1e-13);
        assert_near(hits[0].at.parameters[0], 0.5, 1e-13);
        assert_near(hits[0].at.point[0], scale + shift, 1e-13 * (scale + shift));
    }
}

#[test]
fn two_cubics_cross_nine_times() {
    let wave = formulas(&["t", "4*t^3-3*t"], &[[-1.1, 1.1]]);
    let hits = meet(&formulas(&["4*t^3-3*t", "t"], &[[-1.2, 1.2]]), &wave);
    // T₉(cos θ) = cos θ where θ is a multiple of π/4 or of π/5.
    let turns = [1.0, 0.8, 0.75, 0.6, 0.5, 0.4, 0.25, 0.2, 0.0];
    assert_hits(&hits, &turns.map(|turn| Crossing((PI * turn).cos())), 1e-14);
}

#[test]
fn circles_cross_touch_and_coincide() {
    let unit = circle([0.0, 0.0], 1.0);
    assert_hits(&meet(&circle([1.0, 1.0], 1.0), &unit)[..1], &[Crossing(0.0)], 1e-15);
    assert_eq!(meet(&circle([1.0, 1.0], 1.0), &unit).len(), 2);
    assert_hits(&meet(&circle([0.0, 3.0], 2.0), &unit), &[Tangent(1.0)], 1e-13);
    let inner = 0.5 * 0.5f64.sqrt();
    assert_hits(&meet(&circle([inner, inner], 0.5), &unit), &[Tangent(0.5)], 1e-13);
    assert_hits(&meet(&unit, &unit), &[Overlap(0.0, 4.0)], 1e-13);
    assert_hits(&meet(&circle([0.0, 0.0], 1.0 + 1e-12), &unit), &[], 0.0);
    let arc = formulas(&["cos(t)", "sin(t)"], &[[0.3, 2.0]]);
    assert_hits(&meet(&unit, &arc), &[Overlap(0.3, 2.0)], 1e-13);
}

#[test]
fn parts_of_one_curve_overlap_where_they_share_parameters() {
    let part = |domain| formulas(&["t^3-t", "t^2"], &[domain]);
    let hits = meet(&part([0.2, 2.0]), &part([-1.5, 0.7]));
    assert_hits(&hits, &[Crossing(-1.0), Overlap(0.2, 0.7)], 1e-13);
    assert_near(hits[1].end.unwrap().parameters[0], 0.7, 1e-13);
    assert_hits(&meet(&part([0.5, 0.9]), &part([0.0, 0.5])), &[Tangent(0.5)], 1e-13);
}

#[test]
fn an_osculating_pair_is_one_tangent_hit() {
    let parabola = formulas(&["t", "t^2"], &[[-1.0, 1.3]]);
    for order in 3..=6 {
        let other = formulas(&["t", &format!("t^2+(t-0.2)^{order}")], &[[-0.9, 1.0]]);
        assert_hits(&meet(&parabola, &other), &[Tangent(0.2)], 1e-4);
    }
}

#[test]
fn a_corner_of_the_curve_touches_or_crosses() {
    let floor = curve(&[[-5.0, 0.0], [5.0, 0.0]]);
    let path = polyline(&[[0., 1.], [1., 0.], [2., 1.], [3., 0.], [3., -1.]]);
    assert_hits(&meet(&floor, &path), &[Tangent(1.0), Crossing(3.0)], 1e-15);
    let two =
        Parametric::join(&[curve(&[[0., 1.], [1., 0.]]), curve(&[[1., 0.], [1., -1.], [4., 3.]])])
            .unwrap();
    let hits = meet(&floor, &two);
    assert_eq!(hits.len(), 2);
    assert_eq!(hits[1].query, 1);
    assert_near(hits[1].at.t, 0.4, 1e-15);
}

#[test]
fn curves_on_and_through_a_sphere() {
    let sphere = sphere(&Motion::NONE);
    let viviani = formulas(&["cos(t)^2", "cos(t)*sin(t)", "sin(t)"], &[[0.2, 2.5]]);
    assert_hits(&meet(&sphere, &viviani), &[Overlap(0.2, 2.5)], 1e-13);
    let seam = formulas(&["cos(t)", "0", "sin(t)"], &[[-1.0, 1.0]]);
    assert_hits(&meet(&sphere, &seam), &[Overlap(-1.0, 1.0)], 1e-13);
    let through_poles = formulas(&["t^2-1", "t^3-t", "t"], &[[-1.5, 2.0]]);
    let hits = meet(&sphere, &through_poles);
    assert_hits(&[hits[0], hits[hits.len() - 1]], &[Crossing(-1.0), Crossing(1.0)], 1e-13);
    let ellipse = formulas(&["0.3*cos(t)", "0.4*cos(t)", "sin(t)"], &[[0.1, 6.0]]);
    assert_hits(&meet(&sphere, &ellipse), &[Tangent(FRAC_PI_2), Tangent(3.0 * FRAC_PI_2)], 1e-12);
    let grazing = formulas(&["0.36-0.8*t", "0.48+0.6*t", "0.8+t^2"], &[[-0.7, 1.0]]);
    assert_hits(&meet(&sphere, &grazing), &[Tangent(0.0)], 1e-12);
}

#[test]
fn space_curves_meet() {
    let twisted = formulas(&["t", "t^2", "t^3"], &[[-2.0, 2.0]]);
    let parabola = formulas(&["t", "t^2", "t"], &[[-3.0, 2.0]]);
    assert_hits(&meet(&twisted, &parabola), &[Crossing(-1.0), Crossing(0.0), Crossing(1.0)], 1e-14);
}
