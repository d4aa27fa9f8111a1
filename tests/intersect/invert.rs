//! Membership and inversion.

use zerolocus::{Hit, HitKind};

use crate::common::{CONTROL, assert_near};
use crate::shapes::*;

#[track_caller]
fn assert_preimages(hits: &[Hit], kind: HitKind, expected: &[[f64; 2]], tolerance: f64) {
    assert_eq!(hits.len(), expected.len(), "{hits:#?}");
    for (hit, expected) in hits.iter().zip(expected) {
        assert_eq!(hit.kind, kind, "{hit:?}");
        (0..2).for_each(|k| assert_near(hit.at.parameters[k], expected[k], tolerance));
    }
}

#[test]
fn a_curve_traced_three_times_gives_each_parameter() {
    let folded = curve(&[[1., 1.], [0., 0.], [3., 3.], [2., 2.]]);
    assert_preimages(
        &invert(&folded, &[0.9, 0.9]),
        HitKind::Crossing,
        &[[0.0393708, 0.], [0.265701, 0.]],
        5e-7,
    );
}

#[test]
fn a_complex_parameter_is_no_preimage() {
    let shape = formulas(&["t^2+1", "t^3+t"], &[]);
    assert_eq!(
        prepared(&shape).contains(points(&[0.0, 0.0, 5.0, 10.0], 2), None, &CONTROL).unwrap(),
        [false, true]
    );
}

#[test]
fn nodes_and_cusps() {
    for domain in [&[[-1.0, 1.0]][..], &[[-1.7, 2.0]], &[]] {
        let node = formulas(&["t^2-1", "t^3-t"], domain);
        assert_preimages(
            &invert(&node, &[0.0, 0.0]),
            HitKind::Crossing,
            &[[-1., 0.], [1., 0.]],
            1e-15,
        );
        assert_eq!(invert(&node, &[1e-11, 3e-11]).len(), 2);
        let cusp = formulas(&["(t-0.3)^2", "(t-0.3)^3"], domain);
        assert_preimages(&invert(&cusp, &[0.0, 0.0]), HitKind::Tangent, &[[0.3, 0.]], 1e-14);
    }
    let folium = formulas(&["3*t/(1+t^3)", "3*t^2/(1+t^3)"], &[]);
    assert_preimages(&invert(&folium, &[1.5, 1.5]), HitKind::Crossing, &[[1., 0.]], 1e-15);
    let at_origin: Vec<f64> =
        invert(&folium, &[0.0, 0.0]).iter().map(|hit| hit.at.parameters[0]).collect();
    assert_eq!(at_origin.len(), 3, "{at_origin:?}");
    assert_near(at_origin[1], 0.0, 1e-15);
}

#[test]
fn a_two_to_one_patch_gives_both_sheets() {
    let umbrella = formulas(&["u*v", "u", "v^2"], &[[-1.0, 1.3], [-1.2, 1.0]]);
    assert_preimages(&invert(&umbrella, &[0.0, 0.0, 0.0]), HitKind::Tangent, &[[0., 0.]], 1e-12);
    let mut double = invert(&umbrella, &[0.0, 0.0, 0.25]);
    double.sort_by(|a, b| a.at.parameters[1].total_cmp(&b.at.parameters[1]));
    assert_preimages(&double, HitKind::Crossing, &[[0., -0.5], [0., 0.5]], 1e-15);
    let folded = formulas(&["u^2", "v", "u^2*v"], &[[-1.0, 1.3], [0.0, 1.0]]);
    let close = [[-1e-5, 0.5], [1e-5, 0.5]];
    assert_preimages(&invert(&folded, &[1e-10, 0.5, 0.5e-10]), HitKind::Crossing, &close, 1e-10);
}

#[test]
fn poles_knots_and_seams_of_a_sphere() {
    for motion in Motion::all() {
        let (sphere, tolerance) = (sphere(&motion), 200.0 * motion.noise());
        let at = |point| invert(&sphere, &motion.point(point));
        let pole = at([0.0, 0.0, 1.0]);
        assert_preimages(&pole, HitKind::Overlap, &[[0., 2.]], tolerance);
        assert_eq!(pole[0].end.unwrap().parameters[0], 4.0);
        assert_preimages(&at([0.0, 1.0, 0.0]), HitKind::Crossing, &[[1., 1.]], tolerance);
        assert_preimages(&at([1.0, 0.0, 0.0]), HitKind::Crossing, &[[0., 1.], [4., 1.]], tolerance);
        assert!(at([0.0, 0.6, 0.8001]).is_empty());
    }
}

#[test]
fn points_close_to_a_pole_are_told_from_it() {
    let sphere = sphere(&Motion::NONE);
    for exponent in 3..=12 {
        let x = 10f64.powi(-exponent);
        let point = [-x, x, (1.0 - 2.0 * x * x).sqrt()];
        let hits = invert(&sphere, &point);
        assert_eq!(hits.len(), 1, "{hits:#?}");
        assert_near(distance(point_at(&sphere, 0, hits[0].at.parameters), point), 0.0, 1e-14);
    }
}

#[test]
fn a_point_within_the_tolerance_is_projected() {
    let sphere = sphere(&Motion::NONE);
    let foot = point_at(&sphere, 0, [0.99, 1.3]);
    for height in [1e-12, 1e-7, 1e-3, 0.1, 5.0] {
        let point = foot.map(|x| x * (1.0 + height));
        let within = |tolerance| {
            prepared(&sphere).invert(points(&point, 3), Some(tolerance), &CONTROL).unwrap()
        };
        assert_preimages(&within(1.1 * height), HitKind::Crossing, &[[0.99, 1.3]], 1e-12);
        assert_near(within(1e9)[0].distance, height, 1e-14);
        assert!(within(0.9 * height).is_empty());
    }
}
