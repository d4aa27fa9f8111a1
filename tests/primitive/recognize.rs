//! Patches that are named as primitives, and those that must not be.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use zerolocus::PrimitiveKind::*;
use zerolocus::{
    Control, ErrorKind, Parametric, Points, Primitive, PrimitiveKind, Recognition, TorusSheet,
};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::data::*;

/// The recognition of a shape's one patch, whose error is checked on a fine grid.
#[track_caller]
fn recognized(shape: &Parametric, tolerance: f64) -> Option<Recognition> {
    let found = shape.recognize(Some(tolerance), &CONTROL).unwrap()[0]?;
    let largest = largest_distance(shape, &found.primitive);
    assert!(largest <= found.error && found.error <= tolerance, "{largest:e} for {found:?}");
    Some(found)
}

fn kind_of(shape: &Parametric, tolerance: f64) -> Option<PrimitiveKind> {
    recognized(shape, tolerance).map(|found| found.primitive.kind())
}

fn largest_distance(shape: &Parametric, primitive: &Primitive) -> f64 {
    const STEPS: usize = 41;
    let domain = shape.domain(0).unwrap();
    let mut parameters = Vec::new();
    for node in 0..STEPS.pow(domain.len() as u32) {
        for (&[low, high], step) in domain.iter().zip([node % STEPS, node / STEPS]) {
            parameters.push(low + (high - low) * step as f64 / (STEPS - 1) as f64);
        }
    }
    let coordinates = shape.evaluate(0, &parameters, &CONTROL).unwrap();
    let points = Points::new(&coordinates, shape.dimension()).unwrap();
    points.iter().map(|point| primitive.distance(point).abs()).fold(0.0, f64::max)
}

fn placed(kind: PrimitiveKind, pose: &Pose) -> Primitive {
    standard(kind).moved(pose.rows, pose.shift).unwrap()
}

#[test]
fn whole_turns_and_parts_give_their_parameters_in_any_pose() {
    let mut random = Random::new(1);
    for kind in SURFACES {
        for sweep in [TAU, 2.0, 0.3] {
            let pose = Pose::random(&mut random, 10.0);
            let found = recognized(&profile(kind).revolved(sweep, &pose), 1e-9).unwrap();
            assert_same(&found.primitive, &placed(kind, &pose), 1e-9);
            assert!(!found.reversed);
        }
    }
}

#[test]
fn a_hole_is_reversed_and_a_plane_follows_its_patch() {
    let downwards = Profile::segment([RADIUS, 3.0], [RADIUS, 0.0]);
    assert!(recognized(&downwards.revolved(TAU, &Pose::NONE), 1e-9).unwrap().reversed);
    let outwards = Profile::segment([1.0, 0.0], [2.0, 0.0]);
    let underside = recognized(&outwards.revolved(1.0, &Pose::NONE), 1e-9).unwrap();
    assert_eq!(underside.primitive.axis(), Some([0.0, 0.0, -1.0]));
}

#[test]
fn rounded_digits_and_far_offsets_change_no_kind() {
    let mut random = Random::new(2);
    let ring = Profile::arc([0.0; 2], 1.0, [0.0, 2.5]);
    for kind in SURFACES {
        let pose = Pose::random(&mut random, 1e6);
        let shape = profile(kind).swept(&ring, &pose, |number| (number * 1e7).round() / 1e7);
        assert_same(&recognized(&shape, 1e-6).unwrap().primitive, &placed(kind, &pose), 1e-4);
        let by_default = shape.recognize(None, &CONTROL).unwrap()[0].unwrap();
        assert_eq!(by_default.primitive.kind(), kind);
    }
}

#[test]
fn a_sliver_is_the_simplest_kind_that_holds_it() {
    let mut random = Random::new(3);
    for (rank, kind) in SURFACES.into_iter().enumerate() {
        for sweep in [1e-1, 1e-2, 1e-3, 1e-5] {
            let shape = profile(kind).revolved(sweep, &Pose::random(&mut random, 100.0));
            let found = kind_of(&shape, 1e-7).unwrap_or_else(|| panic!("{kind:?} of {sweep}"));
            assert!(SURFACES[..=rank].contains(&found), "{kind:?} of {sweep} is {found:?}");
        }
    }
    // An arc of θ is R·(1 − cos(θ/2)) deep, so a plane through its middle is half of that away.
    let strip = profile(Cylinder).revolved(0.01, &Pose::NONE);
    let half_depth = 0.5 * RADIUS * (1.0 - f64::cos(0.005));
    assert_eq!(kind_of(&strip, 1.05 * half_depth), Some(Plane));
    assert_eq!(kind_of(&strip, 0.95 * half_depth), Some(Cylinder));
}

#[test]
fn a_raised_degree_changes_nothing() {
    let pose = Pose::random(&mut Random::new(4), 10.0);
    let ring = Profile::arc([0.0; 2], 1.0, [0.0, 1.2]).elevated(7);
    for kind in SURFACES {
        let shape = profile(kind).elevated(5).swept(&ring, &pose, |number| number);
        assert_same(&recognized(&shape, 1e-9).unwrap().primitive, &placed(kind, &pose), 1e-8);
    }
}

#[test]
fn a_cubic_quarter_circle_is_round_only_to_its_error() {
    // This cubic lies from 0 to 2.7e-4 outside the unit circle.
    let k = 4.0 / 3.0 * (PI / 8.0).tan();
    let cubic =
        Profile::bezier(vec![[1.0, 0.0, 1.0], [1.0, k, 1.0], [k, 1.0, 1.0], [0.0, 1.0, 1.0]]);
    let shape = profile(Cylinder).swept(&cubic, &Pose::NONE, |number| number);
    let found = recognized(&shape, 2.8e-4 * RADIUS).unwrap();
    assert_same(&found.primitive, &standard(Cylinder), 5e-3);
    assert!(found.error > 1e-4 * RADIUS);
    assert_eq!(kind_of(&shape, 5e-5), None);
    assert_eq!(kind_of(&cubic.curve(None), 2.8e-4), Some(Circle));
}

#[test]
fn each_sheet_of_a_torus_that_crosses_itself_is_told() {
    let pose = Pose::random(&mut Random::new(5), 10.0);
    let expected = Primitive::torus(pose.shift, pose.turn(Z), 3.0, 5.0).unwrap();
    let pole = f64::atan2(4.0, -3.0);
    let stretches = [
        ([-1.0, pole], TorusSheet::Outer),
        ([pole, TAU - pole], TorusSheet::Inner),
        ([0.0, TAU], TorusSheet::Both),
        ([1.5, pole + 0.3], TorusSheet::Both),
    ];
    for (stretch, sheet) in stretches {
        let shape = Profile::arc([3.0, 0.0], 5.0, stretch).revolved(2.0, &pose);
        let found = recognized(&shape, 1e-6).unwrap().primitive;
        assert_same(&found, &expected, 1e-7);
        assert_eq!(found.sheet(), Some(sheet));
    }
    let horn = Profile::arc([1.0, 0.0], 1.0, [0.0, TAU]).revolved(TAU, &pose);
    let found = recognized(&horn, 1e-6).unwrap().primitive;
    assert_eq!((found.kind(), found.sheet()), (Torus, None));
}

#[test]
fn the_bound_holds_where_a_torus_barely_crosses_itself() {
    // The inner sheet is 3e-3 long, and within 1e-6 of the axis and of the outer sheet's circle.
    let barely = Profile::arc([1.0, 0.0], 1.0 + 1e-6, [0.0, TAU]).revolved(TAU, &Pose::NONE);
    let found = recognized(&barely, 1e-5).unwrap();
    assert!(found.primitive.distance([1e-6, 0.0, 0.0]).abs() <= found.error);
    // The same, where no corner of a span shows it.
    let unseen = Profile::arc([1.0, 0.0], 1.0 + 1e-6, [0.1, 6.0]).revolved(TAU, &Pose::NONE);
    let found = recognized(&unseen, 1e-5).unwrap();
    assert!(found.primitive.distance([1e-6, 0.0, 0.0]).abs() <= found.error);
}

#[test]
fn a_rounded_sliver_that_ends_at_a_pole_is_a_torus() {
    let mut random = Random::new(7);
    for tube in [60.0, 100.0, 600.0] {
        for sweep in [0.003, 0.01, 0.1] {
            let meridian = Profile::arc([60.0, 0.0], tube, [0.1, f64::acos(-60.0 / tube)]);
            let ring = Profile::arc([0.0; 2], 1.0, [0.0, sweep]);
            let pose = Pose::random(&mut random, 100.0);
            let shape = meridian.swept(&ring, &pose, |number| (number * 1e9).round() / 1e9);
            assert_eq!(kind_of(&shape, 1e-6), Some(Torus), "{tube} and {sweep}");
        }
    }
}

#[test]
fn a_bump_between_all_samples_is_found() {
    // One of 3,000 control points leaves the cylinder, over a 1,500th of its height.
    let count = 3000;
    let point = |k: usize| [RADIUS + if k == 1234 { 1e-4 } else { 0.0 }, k as f64 * 1e-3, 1.0];
    let knots = (0..count + 2).map(|k| k.clamp(1, count) as f64).collect();
    let wall = Profile { degree: 1, knots, points: (0..count).map(point).collect() };
    let shape = wall.revolved(1.0, &Pose::NONE);
    assert_eq!(kind_of(&shape, 1e-5), None);
    let found = recognized(&shape, 2e-4).unwrap();
    assert!(found.primitive.kind() == Cylinder && found.error >= 0.5e-4);
}

#[test]
fn other_quadrics_and_free_forms_are_none() {
    let surfaces = [
        ["u", "v", "u*v"],
        ["1.001*cos(u)", "sin(u)", "v"],
        ["cos(u)*cos(v)", "sin(u)*cos(v)", "1.001*sin(v)"],
        ["v*cos(u)", "v*sin(u)", "v^2"],
    ];
    for formulas in surfaces {
        let shape = Parametric::from_formulas(&formulas).unwrap();
        let patch = shape.with_domain(&[[0.0, 3.0], [0.0, 1.0]]).unwrap();
        assert_eq!(kind_of(&patch, 1e-6), None, "{formulas:?}");
    }
    // Both nappes are not one cone.
    let hourglass = Profile::segment([-1.0, -2.0], [1.0, 2.0]).revolved(TAU, &Pose::NONE);
    assert_eq!(kind_of(&hourglass, 1e-6), None);
}

#[test]
fn formulas_and_triangles_are_recognized() {
    let torus = ["(2+0.6*cos(v))*cos(u)", "(2+0.6*cos(v))*sin(u)", "0.6*sin(v)"];
    let found = recognized(&Parametric::from_formulas(&torus).unwrap(), 1e-9).unwrap();
    assert_same(&found.primitive, &standard(Torus), 1e-10);

    // The stereographic image of a triangle on the unit sphere.
    let corners = [
        [0.0, 0.0, -1.0],
        [0.0, 1.0, -1.0],
        [0.0, 1.0, 0.0],
        [1.0, 0.0, -1.0],
        [1.0, 1.0, -1.0],
        [1.0, 0.0, 0.0],
    ];
    let net = Points::new(corners.as_flattened(), 3).unwrap();
    let triangle =
        Parametric::from_triangle(net, Some(&[1.0, 1.0, 2.0, 1.0, 1.0, 2.0]), 2).unwrap();
    let found = triangle.recognize(None, &CONTROL).unwrap()[0].unwrap();
    assert_same(&found.primitive, &Primitive::sphere([0.0; 3], 1.0).unwrap(), 1e-12);
}

#[test]
fn curves_are_lines_circles_and_ellipses() {
    let pose = Pose::random(&mut Random::new(6), 10.0);
    let arc = Profile::arc([0.0; 2], RADIUS, [0.3, 4.0]);
    let circle = recognized(&arc.curve(Some(&pose)), 1e-9).unwrap().primitive;
    assert_same(&circle, &placed(Circle, &pose), 1e-10);
    assert_near(dot(circle.axis().unwrap(), pose.turn(Z)), 1.0, 1e-12);
    assert_near(
        recognized(&arc.curve(None), 1e-9).unwrap().primitive.radius().unwrap(),
        2.0,
        1e-12,
    );
    assert_eq!(kind_of(&profile(Cone).elevated(3).curve(Some(&pose)), 1e-9), Some(Line));

    let oval =
        Parametric::from_formulas(&["1+3*cos(t)-0.4*sin(t)", "4*cos(t)+0.3*sin(t)"]).unwrap();
    let expected =
        Primitive::new(Ellipse, 2, [1.0, 0.0, 0.0, 3.0, 4.0, 0.0, 5.0, 0.5, 0.0]).unwrap();
    for domain in [[0.0, TAU], [0.0, FRAC_PI_2]] {
        let found = recognized(&oval.with_domain(&[domain]).unwrap(), 1e-9).unwrap();
        assert_same(&found.primitive, &expected, 1e-9);
    }
    let wave = Parametric::from_formulas(&["t", "t^3"]).unwrap().with_domain(&[[-1.0, 1.0]]);
    assert_eq!(kind_of(&wave.unwrap(), 1e-3), None);
}

#[test]
fn each_patch_has_its_row_on_any_number_of_threads() {
    let model = Parametric::join(&SURFACES.map(|kind| profile(kind).revolved(4.0, &Pose::NONE)));
    let model = model.unwrap();
    let found = model.recognize(None, &CONTROL).unwrap();
    let kinds: Vec<_> = found.iter().map(|patch| patch.unwrap().primitive.kind()).collect();
    assert_eq!(kinds, SURFACES);
    assert_eq!(found, model.recognize(None, &Control::new().with_threads(3)).unwrap());
}

#[test]
fn a_tolerance_that_cannot_hold_is_refused() {
    let far = profile(Sphere).revolved(1.0, &Pose { shift: [1e9; 3], ..Pose::NONE });
    let refused = |tolerance: f64| far.recognize(Some(tolerance), &CONTROL);
    assert_fails(refused(1e-9), ErrorKind::InvalidArgument, "below the rounding");
    assert_fails(refused(-1.0), ErrorKind::InvalidArgument, "make it positive");
    assert_fails(refused(f64::NAN), ErrorKind::NotFinite, "tolerance");
}
