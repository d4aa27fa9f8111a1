//! Membership and preimages.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use fastrand::Rng;
use zerolocus::{Parametric, Points, Representation};

use crate::common::CONTROL;
use crate::shapes::{Sort::*, *};

const INFINITY: f64 = f64::INFINITY;

#[track_caller]
fn assert_preimages(shape: &Parametric, point: &[f64], expected: &[&[f64]], tolerance: f64) {
    let found = invert(&represent(shape), point);
    assert_eq!(found.len(), expected.len(), "{found:?}");
    for expected in expected {
        let near = |got: [f64; 2]| {
            expected.iter().zip(got).all(|(a, b)| *a == b || (a - b).abs() <= tolerance)
        };
        assert!(found.iter().any(|found| found.isolated && near(found.parameters)), "{found:?}");
    }
}

#[test]
fn nodes_cusps_and_infinity() {
    assert_preimages(&formulas(&FOLIUM), &[0.0, 0.0], &[&[0.0], &[INFINITY]], 1e-14);
    assert_preimages(&formulas(&["t^2-1", "t^3-t"]), &[0.0, 0.0], &[&[-1.0], &[1.0]], 1e-14);
    assert_preimages(&formulas(&["t^2", "t^3"]), &[0.0, 0.0], &[&[0.0]], 1e-7);
    assert_preimages(&formulas(&["t^4", "t^5"]), &[0.0, 0.0], &[&[0.0]], 1e-3);
    assert_preimages(&formulas(&["t", "t^2", "t^3"]), &[100.0, 1e4, 1e6], &[&[100.0]], 1e-8);
    let rose = formulas(&["cos(2*t)*cos(t)", "cos(2*t)*sin(t)"]);
    assert_preimages(
        &rose,
        &[0.0, 0.0],
        &[&[PI / 4.0], &[0.75 * PI], &[1.25 * PI], &[1.75 * PI]],
        1e-13,
    );
    assert_preimages(&rose, &[1.0, 0.0], &[&[0.0]], 1e-13);
    assert_preimages(&rose, &[-1.0, 0.0], &[&[PI]], 1e-13);
}

#[test]
fn a_real_point_with_complex_parameters_drops_the_rank_but_has_no_preimage() {
    let representation = represent(&formulas(&["t^2+1", "t^3+t"]));
    assert_eq!(rank(&representation, &[0.0, 0.0]).corank, 2);
    assert_eq!(invert(&representation, &[0.0, 0.0]), []);
    assert!(!contains(&representation, &[0.0, 0.0]));
    assert!(contains(&representation, &[2.0, 2.0]));
}

#[test]
fn a_three_to_one_cubic_has_two_preimages_in_its_domain() {
    let net = [1.0, 1.0, 0.0, 0.0, 3.0, 3.0, 2.0, 2.0];
    let shape = Parametric::from_bezier(Points::new(&net, 2).unwrap(), None, &[3]).unwrap();
    let found = invert(&represent(&shape), &[0.9, 0.9]);
    assert_eq!(found.iter().map(|found| found.in_domain).collect::<Vec<_>>(), [true, true, false]);
    assert!(
        distance(&[found[0].parameters[0], found[1].parameters[0]], &[0.0393708, 0.265701]) < 1e-6
    );
}

#[test]
fn surfaces_that_meet_themselves() {
    let umbrella = formulas(&["u*v", "u", "v^2"]);
    assert_preimages(&umbrella, &[0.0, 0.0, 4.0], &[&[0.0, -2.0], &[0.0, 2.0]], 1e-13);
    assert_preimages(&umbrella, &[0.0, 0.0, 0.0], &[&[0.0, 0.0]], 1e-7);
    assert_preimages(&umbrella, &[0.0, 0.0, -1.0], &[], 0.0);
    let folded = formulas(&["u^2", "v^2", "u^2*v^2"]);
    assert_preimages(
        &folded,
        &[1.0, 4.0, 4.0],
        &[&[1.0, 2.0], &[1.0, -2.0], &[-1.0, 2.0], &[-1.0, -2.0]],
        1e-13,
    );
    let steiner = formulas(&["u*v/(1+u^2+v^2)", "u/(1+u^2+v^2)", "v/(1+u^2+v^2)"]);
    assert_eq!(invert(&represent(&steiner), &[0.0; 3]).len(), 3);
    let torus = formulas(&["(3+cos(v))*cos(u)", "(3+cos(v))*sin(u)", "sin(v)"]);
    assert_preimages(&torus, &[-2.0, 0.0, 0.0], &[&[PI, PI]], 1e-13);
    assert_preimages(&torus, &at(&torus, &[5.0, 0.5]), &[&[5.0, 0.5]], 1e-13);
}

#[test]
fn a_sphere_patch_is_two_to_one_and_its_pole_is_a_whole_edge() {
    let arc = [([1.0, 0.0], 1.0), ([1.0, 1.0], FRAC_1_SQRT_2), ([0.0, 1.0], 1.0)];
    let net = arc.iter().flat_map(|&([x, y], a)| arc.map(|([r, z], b)| ([r * x, r * y, z], a * b)));
    let (points, weights): (Vec<[f64; 3]>, Vec<f64>) = net.unzip();
    let shape = Parametric::from_bezier(
        Points::new(points.as_flattened(), 3).unwrap(),
        Some(&weights),
        &[2, 2],
    )
    .unwrap();
    let representation = represent(&shape);
    let found = invert(&representation, &at(&shape, &[0.3, 0.6]));
    let inside: Vec<_> = found.iter().filter(|found| found.in_domain).collect();
    assert!(found.len() == 2 && inside.len() == 1 && inside[0].isolated, "{found:?}");
    assert!(distance(&inside[0].parameters, &[0.3, 0.6]) < 1e-13);
    let pole = invert(&representation, &[0.0, 0.0, 1.0]);
    assert!(pole.len() == 1 && pole[0].in_domain && !pole[0].isolated, "{pole:?}");
    assert!((pole[0].parameters[1] - 1.0).abs() < 1e-12);
    assert!(contains(&representation, &at(&shape, &[0.3, 1.0 - 1e-7])));
    assert!(!contains(&representation, &[-0.6, 0.8, 0.0]));
}

#[test]
fn planted_points_invert_whatever_nu_was_chosen() {
    let random = &mut Rng::with_seed(7);
    let sorts = [
        Plane(1),
        Plane(4),
        Plane(20),
        Plane(40),
        Space(12),
        Triangle(1),
        Triangle(4),
        Tensor(1, 1),
        Tensor(3, 3),
        Tensor(5, 4),
    ];
    for sort in sorts {
        let shape = sort.bezier(random);
        let representation =
            Representation::from_parametric(&shape, &with_nu(&[0]), &CONTROL).unwrap();
        let width = shape.parameter_count();
        let corners = [0.0, 0.0, 1.0, 0.0, 0.0, 1.0];
        for planted in [&sort.parameters(random, 20)[..], &corners].concat().chunks(width) {
            let found = invert(&representation, &at(&shape, planted));
            let is_planted = |found: &zerolocus::Preimage| {
                found.in_domain && distance(&found.parameters, planted) < 1e-11
            };
            assert!(found.iter().any(is_planted), "{sort:?} at {planted:?}: {found:?}");
        }
    }
}

#[test]
fn the_tolerance_and_the_domain_decide_membership() {
    let arc = formulas(&["cos(t)", "sin(t)"]).with_domain(&[[-1.0, 1.0]]).unwrap();
    let representation = represent(&arc);
    let within = |point: &[f64], tolerance| {
        representation.contains(one(point), Some(tolerance), &CONTROL).unwrap()[0]
    };
    assert!(within(&[1.001, 0.0], 0.0011) && !within(&[1.001, 0.0], 0.0009));
    assert!(
        contains(&representation, &at(&arc, &[-1.0]))
            && !contains(&representation, &at(&arc, &[-1.001]))
    );
    let triangle = Triangle(2).bezier(&mut Rng::with_seed(8));
    assert!(!contains(&represent(&triangle), &at(&triangle, &[0.6, 0.6])));
}
