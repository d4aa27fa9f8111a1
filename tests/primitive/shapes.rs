//! Distances, implicit models, motions and pictures of primitives that are given.

use std::f64::consts::{FRAC_PI_4, SQRT_2, TAU};

use zerolocus::PrimitiveKind::*;
use zerolocus::{Bounds, ErrorKind, PlotOptions, Point, Points, Primitive, TorusSheet};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::data::*;

fn in_the_plane(kind: zerolocus::PrimitiveKind) -> Primitive {
    Primitive::new(kind, 2, [1.0, -2.0, 0.0, 3.0, 4.0, 0.0, 2.0, 0.5, 0.0]).unwrap()
}

#[test]
fn distances_have_their_known_values() {
    let cone = Primitive::cone([0.0; 3], Z, FRAC_PI_4).unwrap();
    let spindle = Primitive::torus([0.0; 3], Z, 3.0, 5.0).unwrap();
    let lemon = spindle.with_sheet(TorusSheet::Inner).unwrap();
    let cases = [
        (standard(Plane), [7.0, 1.0, -3.0], -3.0),
        (standard(Sphere), [0.0; 3], -RADIUS),
        (standard(Cylinder), [3.0, 4.0, 9.0], 5.0 - RADIUS),
        (standard(Torus), [0.0, 0.0, 1.5], 2.5 - TUBE),
        (standard(Circle), [0.0, 5.0, 4.0], 5.0),
        (standard(Line), [3.0, 4.0, 9.0], 5.0),
        (cone, [0.0, 0.0, 2.0], -SQRT_2),
        // Behind the apex the other nappe does not count.
        (cone, [3.0, 0.0, -4.0], 5.0),
        // The sheets meet at z = ±4.
        (spindle, [0.0, 0.0, 1.0], -3.0),
        (lemon, [0.0; 3], -2.0),
        (lemon, [0.0, 0.0, 6.0], 2.0),
        (spindle.with_sheet(TorusSheet::Both).unwrap(), [0.0; 3], 2.0),
    ];
    for (primitive, point, expected) in cases {
        assert_near(primitive.distance(point), expected, 1e-14);
    }
}

#[test]
fn no_point_of_an_ellipse_is_nearer_than_the_foot() {
    let ellipse =
        Primitive::new(Ellipse, 2, [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 3.0, 0.5, 0.0]).unwrap();
    let mut random = Random::new(1);
    let mut probes: Vec<Point> = (0..50).map(|_| random.point(2.0)).collect();
    // The centre, the major axis, and the cusp of the evolute.
    probes.extend([[0.0; 3], [1.0, 0.0, 0.0], [3.0 - 0.25 / 3.0, 1e-12, 0.0]]);
    for [x, y, _] in probes {
        let foot = ellipse.foot([x, y, 0.0]);
        assert_near((foot.point[0] / 3.0).hypot(foot.point[1] / 0.5), 1.0, 1e-12);
        assert_eq!(foot.distance < 0.0, (x / 3.0).hypot(y / 0.5) < 1.0);
        for turn in (0..2000).map(|step| TAU * f64::from(step) / 2000.0) {
            let distance = (x - 3.0 * turn.cos()).hypot(y - 0.5 * turn.sin());
            assert!(foot.distance.abs() <= distance + 1e-12);
        }
    }
}

#[test]
fn the_implicit_model_vanishes_at_feet_and_has_the_same_inside() {
    let mut random = Random::new(2);
    let pose = Pose::random(&mut random, 1e3);
    let surfaces = SURFACES.map(|kind| standard(kind).moved(pose.rows, pose.shift).unwrap());
    for primitive in surfaces.into_iter().chain([Line, Circle, Ellipse].map(in_the_plane)) {
        let dimension = primitive.dimension();
        let model = primitive.implicit().unwrap();
        let side = |point: Point| {
            model.sides(Points::new(&point[..dimension], dimension).unwrap(), &CONTROL).unwrap()[0]
        };
        for _ in 0..40 {
            // Above the apex, since the polynomial of a cone has both nappes.
            let [x, y, z] = random.point(1.5);
            let near = [x, y, z.abs()];
            let probe = if dimension == 3 { pose.place(near) } else { [x + 1.0, y - 2.0, 0.0] };
            let foot = primitive.foot(probe);
            assert_eq!(f64::from(side(probe)), foot.distance.signum(), "{primitive:?}");
            for step in [-1e-9, 1e-9] {
                let beside = std::array::from_fn(|k| foot.point[k] + step * foot.normal[k]);
                assert_eq!(f64::from(side(beside)), f64::signum(step), "{primitive:?}");
            }
        }
    }
}

#[test]
fn the_inner_sheet_of_a_torus_is_negative_within() {
    let spindle = Primitive::torus([0.0; 3], Z, 3.0, 5.0).unwrap();
    let model = spindle.with_sheet(TorusSheet::Inner).unwrap().implicit().unwrap();
    let probes = Points::new(&[1.9, 0.0, 0.0, 2.1, 0.0, 0.0], 3).unwrap();
    assert_eq!(model.sides(probes, &CONTROL).unwrap(), [-1, 1]);
    assert!(model.report().warnings[0].contains("both sheets"));
}

#[test]
fn a_motion_keeps_distances_and_a_reflection_keeps_the_inside() {
    let mut random = Random::new(3);
    let pose = Pose::random(&mut random, 10.0);
    for kind in SURFACES {
        let image = standard(kind).moved(pose.rows, pose.shift).unwrap();
        let probe = random.point(2.0);
        assert_near(image.distance(pose.place(probe)), standard(kind).distance(probe), 1e-13);
    }
    let line = in_the_plane(Line);
    let mirrored = line.moved([[-1.0, 0.0, 0.0], [0.0, 1.0, 0.0], Z], [0.0; 3]).unwrap();
    assert_near(mirrored.distance([-5.0, 1.0, 0.0]), line.distance([5.0, 1.0, 0.0]), 1e-14);
    let stretch = [[2.0, 0.0, 0.0], [0.0, 1.0, 0.0], Z];
    assert_fails(line.moved(stretch, [0.0; 3]), ErrorKind::InvalidArgument, "not a rotation");
}

#[test]
fn bad_parameters_are_refused_by_name() {
    let origin = [0.0; 3];
    assert_fails(Primitive::sphere(origin, -1.0), ErrorKind::InvalidArgument, "radius is -1");
    assert_fails(Primitive::sphere([f64::NAN; 3], 1.0), ErrorKind::NotFinite, "x is NaN");
    assert_fails(Primitive::plane(origin, origin), ErrorKind::InvalidArgument, "no direction");
    assert_fails(Primitive::cone(origin, Z, 30.0), ErrorKind::InvalidArgument, "radians");
    assert_fails(Primitive::new(Torus, 2, [1.0; 9]), ErrorKind::InvalidArgument, "3 coordinates");
    let no_sheet = standard(Torus).with_sheet(TorusSheet::Inner);
    assert_fails(no_sheet, ErrorKind::InvalidArgument, "inner sheet");
}

#[test]
fn every_kind_is_drawn_with_its_points_and_its_sizes() {
    let options = PlotOptions::default();
    for kind in SURFACES {
        let points = scan(kind, 30, 2.0, 0.01, &mut Random::new(4));
        let data = Points::new(points.as_flattened(), 3).unwrap();
        let picture = standard(kind).plot(Some(data), &options, &CONTROL).unwrap();
        assert!(picture.contains("<image") && picture.contains(">data<"), "{kind:?}");
        assert_eq!(picture.contains("radius 2"), standard(kind).radius().is_some());
    }
    let curves = [Line, Circle, Ellipse].map(in_the_plane);
    for curve in curves.into_iter().chain([Line, Circle].map(standard)) {
        let picture = curve.plot(None, &options, &CONTROL).unwrap();
        assert!(picture.contains(curve.kind().name()) && picture.contains("<path"));
    }
}

#[test]
fn a_picture_of_a_cone_has_one_nappe() {
    let within = |lower: Point, upper: Point, cone: &Primitive| {
        let mut options = PlotOptions::default();
        options.bounds = Some(Bounds { lower, upper });
        cone.plot(None, &options, &CONTROL).unwrap()
    };
    // The opposite nappe runs through this box, and a cone far above does not.
    let [lower, upper] = [[-2.0, -2.0, -2.0], [2.0, 2.0, -1.0]];
    let far = Primitive::cone([0.0, 0.0, 50.0], Z, ANGLE).unwrap();
    assert!(within(lower, upper, &standard(Cone)) == within(lower, upper, &far));
}
