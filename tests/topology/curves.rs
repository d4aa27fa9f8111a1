use zerolocus::{Bounds, DoubtReason, ErrorKind};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::shapes::*;

#[test]
fn nested_ovals_know_their_parents() {
    let rings = circle(0.0, 0.0, 3.0) * circle(-1.0, 0.0, 1.5) * circle(-1.0, 0.5, 0.5);
    let model = (rings * circle(2.0, 0.0, 0.5) * circle(3.5, 3.5, 0.25)).model(2);
    assert_eq!(census(&model, cube(4.0)), [OVAL, OVAL, [0, 1, 0], [0, 1, 0], [0, 2, 0]]);
    let pieces = pieces(&model, cube(4.0));
    let radius = |[x, y, _]: [f64; 3], centre_y: f64| (x + 1.0).hypot(y - centre_y);
    let inner = pieces.iter().find(|piece| (radius(piece.point, 0.5) - 0.5).abs() < 1e-9).unwrap();
    assert_near(radius(pieces[inner.parent.unwrap()].point, 0.0), 1.5, 1e-9);
}

#[test]
fn the_trott_quartic_has_four_ovals() {
    let (x, y) = (X * X, Y * Y);
    let trott = (x * x + y * y) * 144.0 - (x + y) * 225.0 + x * y * 350.0 + 81.0;
    assert_eq!(census(&trott.model(2), None), [OVAL; 4]);
}

#[test]
fn ovals_a_millionth_apart_are_told_apart() {
    for angle in [0.0_f64, 0.3, std::f64::consts::FRAC_PI_4] {
        let at =
            |distance: f64, radius| circle(distance * angle.cos(), distance * angle.sin(), radius);
        let beside = at(0.0, 1.0) * at(2.0 + 1e-6, 1.0);
        assert_eq!(census(&beside.model(2), cube(4.0)), [OVAL; 2]);
        let within = at(0.0, 1.0) * at(0.5 - 1e-6, 0.5);
        assert_eq!(census(&within.model(2), cube(4.0)), [OVAL, [0, 1, 0]]);
    }
}

#[test]
fn a_lemniscate_opens_either_way() {
    let lemniscate = circle(0.0, 0.0, 0.0).square() - X * X + Y * Y;
    assert_eq!(census(&(lemniscate + 1e-13).model(2), None), [OVAL; 2]);
    assert_eq!(census(&(lemniscate - 1e-13).model(2), None), [OVAL]);
}

#[test]
fn a_speck_is_not_lost() {
    let model = (circle(0.0, 0.0, 1.0) * circle(0.25, 0.5, 1e-6)).model(2);
    assert_eq!(census(&model, cube(1e6)), [OVAL, [0, 1, 0]]);
}

#[test]
fn singular_points_are_undecided_and_located() {
    for (x, y) in [(0.0, 0.0), (0.3, -0.7)] {
        let (u, v) = (X - x, Y - y);
        let (node, cusp) = (v * v - u * u * (u + 1.0), v * v - u * u * u);
        let (point, tacnode) = (u * u + v * v, v * v - u.square().square());
        for (curve, tolerance) in [(node, 1e-12), (point, 1e-12), (cusp, 1e-6), (tacnode, 1e-4)] {
            let places = doubts(&curve.model(2), cube(2.0), DoubtReason::Singular);
            assert_eq!(places.len(), 1);
            assert_near((places[0][0] - x).hypot(places[0][1] - y), 0.0, tolerance);
        }
    }
}

#[test]
fn a_doubled_curve_is_undecided() {
    for [x, y, _] in doubts(&circle(0.0, 0.0, 1.0).square().model(2), None, DoubtReason::Singular) {
        assert_near(x.hypot(y), 1.0, 1e-6);
    }
}

#[test]
fn a_box_clips_curves_and_may_leave_a_node_out() {
    assert_eq!(census(&circle(0.0, 0.0, 1.2).model(2), cube(1.0)), [ARC; 4]);
    assert_eq!(census(&(X * Y - 0.01).model(2), cube(1.0)), [ARC; 2]);
    assert_eq!(census(&(X - 0.5).model(2), cube(1.0)), [ARC]);
    assert!(pieces(&(circle(0.0, 0.0, 0.0) + 1.0).model(2), None).is_empty());
    let beside = Bounds { lower: [0.1, -2.0, 0.0], upper: [1.0, 2.0, 0.0] };
    assert_eq!(census(&(Y * Y - X * X).model(2), Some(beside)), [ARC; 2]);
}

#[test]
fn a_box_grows_only_if_the_curve_is_tangent_to_it_or_meets_a_corner() {
    let reach =
        |curve: Sum| curve.model(2).topology(cube(1.0), &CONTROL).unwrap().bounds().upper[0];
    assert_eq!(reach(circle(0.0, 0.0, 1.0 - 1e-9)), 1.0);
    for (curve, piece) in
        [(circle(0.0, 0.0, 1.0), OVAL), (X - Y, ARC), (X - 1.0, ARC), (X + Y - 2.0, ARC)]
    {
        assert_eq!(census(&curve.model(2), cube(1.0)), [piece]);
        assert!(reach(curve) > 1.0 && reach(curve) < 1.001);
    }
}

#[test]
fn bad_boxes_and_high_degrees_are_refused() {
    let model = circle(0.0, 0.0, 1.0).model(2);
    assert_fails(model.topology(cube(-1.0), &CONTROL), ErrorKind::InvalidArgument, "lower corner");
    assert_fails(model.topology(cube(0.0), &CONTROL), ErrorKind::InvalidArgument, "bounds");
    assert_fails(model.topology(cube(f64::NAN), &CONTROL), ErrorKind::NotFinite, "bounds");
    assert_fails(model.topology(cube(f64::MAX), &CONTROL), ErrorKind::NotFinite, "bounds");
    let steep = (0..7).fold(X, |power, _| power.square()) + Y;
    assert_fails(steep.model(2).topology(None, &CONTROL), ErrorKind::LimitExceeded, "degree 128");
    assert!(pieces(&model, cube(1e-300)).is_empty());
    assert!(model.topology(cube(1e300), &CONTROL).unwrap().pieces().is_err());
}
