//! Sides and distances.

use std::array::from_fn;

use zerolocus::{Control, ErrorKind, Solid, SolidOptions};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::parts::{self, Part, Point, TOLERANCE, apart, close, in_space, lattice, scattered};

#[track_caller]
fn check(part: &Part, points: &[Point]) {
    let sides = part.solid.sides(in_space(points), &CONTROL).unwrap();
    let feet = part.solid.distances(in_space(points), &CONTROL).unwrap();
    for ((&point, side), foot) in points.iter().zip(sides).zip(feet) {
        let truth = (part.distance)(point);
        let expected = if truth.abs() <= TOLERANCE { 0 } else { truth.signum() as i8 };
        let context = format!("{} at {point:?}, {truth} away: {foot:?}", part.name);
        assert_eq!(side, expected, "{context}");
        // Within the tolerance, a distance may have either sign.
        let error =
            if expected == 0 { foot.distance.abs() - truth.abs() } else { foot.distance - truth };
        assert!(error.abs() < 1e-8, "{context}");
        assert!((part.distance)(foot.point).abs() < 1e-8, "{context}");
        assert!((apart(foot.point, point) - truth.abs()).abs() < 1e-8, "{context}");
    }
}

#[test]
fn on_seams_poles_axes_and_edges() {
    parts::all().iter().for_each(|part| check(part, &lattice(0.5)));
}

#[test]
fn anywhere() {
    parts::all().iter().for_each(|part| check(part, &scattered(500, 1)));
}

#[test]
fn just_within_the_tolerance_and_just_past_it() {
    for part in parts::all() {
        let starts = [lattice(1.25), scattered(100, 2)].concat();
        let feet = part.solid.distances(in_space(&starts), &CONTROL).unwrap();
        let apart = starts.iter().zip(feet).filter(|(_, foot)| foot.distance.abs() > 0.01);
        let near = apart.flat_map(|(start, foot)| {
            [-1.2, 0.8, 1.2].map(|tolerances: f64| -> Point {
                let share = tolerances * TOLERANCE / foot.distance.abs();
                from_fn(|k| foot.point[k] + share * (start[k] - foot.point[k]))
            })
        });
        let is_clear_cut =
            |&point: &Point| ((part.distance)(point).abs() / TOLERANCE - 1.0).abs() > 0.1;
        check(&part, &near.filter(is_clear_cut).collect::<Vec<_>>());
    }
}

#[test]
fn a_foot_names_its_face_and_parameters() {
    let solid = close(parts::plate(1));
    let points = [[0.5, 0.6, 0.3], [0.1, 0.2, 3.0]];
    let feet = solid.distances(in_space(&points), &CONTROL).unwrap();
    assert_eq!([feet[0].face, feet[1].face], [6, 5]);
    let expected = [std::f64::consts::FRAC_PI_2, 0.3, 0.1, 0.2];
    for (found, expected) in feet.iter().flat_map(|foot| foot.parameters).zip(expected) {
        assert_near(found, expected, 1e-14);
    }
}

#[test]
fn no_side_leaks_through_gaps() {
    let gap = 0.02;
    let solid = Solid::new(parts::leaky_cube(gap), &SolidOptions::with_tolerance(gap), &CONTROL);
    let points: Vec<Point> =
        scattered(20_000, 3).iter().map(|p| p.map(|x| 0.5 + 0.23 * x)).collect();
    let sides = solid.unwrap().sides(in_space(&points), &CONTROL).unwrap();
    for (&point, side) in points.iter().zip(sides) {
        let truth = parts::from_cuboid([0.0; 3], [1.0; 3], point);
        assert!(f64::from(side) * truth >= 0.0, "{point:?} has the side {side}");
        assert!(side != 0 || truth.abs() < 1.5 * gap, "{point:?} has no side");
    }
}

#[test]
fn bodies_that_overlap_are_their_union() {
    let solid = close(vec![parts::ball([0.0; 3], 1.0), parts::ball([1.0, 0.0, 0.0], 1.0)]);
    let points = [[-0.5, 0.0, 0.0], [0.5, 0.0, 0.0], [1.5, 0.0, 0.0], [0.5, 0.9, 0.0]];
    assert_eq!(solid.sides(in_space(&points), &CONTROL).unwrap(), [-1, -1, -1, 1]);
}

#[test]
fn an_open_shell_has_distances_but_no_sides() {
    let tray = parts::open(parts::cuboid([0.0; 3], [1.0; 3])[..5].to_vec());
    let points = [[0.5, 0.5, 0.25], [0.5, 0.5, 2.2]];
    let feet = tray.distances(in_space(&points), &CONTROL).unwrap();
    assert_near(feet[0].distance, 0.25, 1e-15);
    assert_near(feet[1].distance, 1.3, 1e-15);
    assert_fails(tray.sides(in_space(&points), &CONTROL), ErrorKind::Unavailable, "open shell");
}

#[test]
fn a_nurbs_on_a_primitive_is_recognized() {
    assert_eq!(close(vec![parts::ellipsoid([1.5; 3])]).implicit_face_count(), 1);
    assert_eq!(close(vec![parts::ellipsoid([1.5, 1.4, 1.3])]).implicit_face_count(), 0);
}

#[test]
fn a_moved_solid_keeps_its_answers() {
    let reflection =
        [[2.0, -1.0, 2.0], [2.0, 2.0, -1.0], [1.0, -2.0, -2.0]].map(|row| row.map(|x| x / 3.0));
    let shift = [1e3, -2e3, 5e2];
    for Part { name, solid, distance } in parts::all() {
        let back = move |point: Point| -> Point {
            from_fn(|k| (0..3).map(|row| reflection[row][k] * (point[row] - shift[row])).sum())
        };
        let solid = solid.moved(reflection, shift, &CONTROL).unwrap();
        let points: Vec<Point> =
            scattered(100, 4).iter().map(|p| from_fn(|k| p[k] + shift[k])).collect();
        check(
            &Part { name, solid, distance: Box::new(move |point| distance(back(point))) },
            &points,
        );
    }
}

#[test]
fn threads_change_no_bit() {
    let solid = close(parts::plate(2));
    let points = scattered(2000, 5);
    let [one, three] = [1, 3].map(|threads| {
        solid.distances(in_space(&points), &Control::new().with_threads(threads)).unwrap()
    });
    assert_eq!(one, three);
}
