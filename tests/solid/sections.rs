//! Plane sections.

use std::array::from_fn;
use std::f64::consts::{PI, TAU};

use zerolocus::{Branch, ErrorKind, Parametric, SectionOptions, Solid, SolidOptions};

use crate::common::{CONTROL, assert_fails, assert_near};
use crate::parts::{self, Part, Point, apart, close, in_space, length, scattered};

const TOLERANCE: f64 = 1e-5;
const UP: Point = [0.0, 0.0, 1.0];

fn loops(solid: &Solid, point: Point, normal: Point) -> Vec<Branch> {
    let section = solid.section(point, normal, &SectionOptions::new(TOLERANCE), &CONTROL);
    section.unwrap_or_else(|error| panic!("{point:?} {normal:?}: {error}")).branches
}

fn dot(a: Point, b: Point) -> f64 {
    (0..3).map(|k| a[k] * b[k]).sum()
}

/// For each chord, the cross product along the normal and the dot product of its ends from `centre`.
fn products(branch: &Branch, centre: Point, normal: Point) -> impl Iterator<Item = [f64; 2]> {
    branch.vertices.windows(2).map(move |chord| {
        let [a, b]: [Point; 2] = from_fn(|end| from_fn(|k| chord[end].point[k] - centre[k]));
        let cross = from_fn(|k| a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
        [dot(cross, normal), dot(a, b)]
    })
}

/// The signed area of each loop, least first.
fn areas(solid: &Solid, point: Point, normal: Point) -> Vec<f64> {
    let area =
        |branch: &Branch| products(branch, point, normal).map(|[cross, _]| cross / 2.0).sum();
    let mut areas: Vec<f64> = loops(solid, point, normal).iter().map(area).collect();
    areas.sort_by(f64::total_cmp);
    areas
}

/// The loops are on the boundary, and wind once round the points just above the inside.
fn check(part: &Part, point: Point, direction: Point) {
    let normal = direction.map(|entry| entry / length(direction));
    let height = |at: Point| dot(at, normal) - dot(point, normal);
    let context = format!("{} through {point:?} across {direction:?}", part.name);
    let found = loops(&part.solid, point, normal);
    for branch in &found {
        assert!(branch.closed, "{context}");
        for chord in branch.vertices.windows(2) {
            let middle = from_fn(|k| chord[0].point[k].midpoint(chord[1].point[k]));
            assert!(height(middle).abs() < 1e-14, "{context}");
            assert!((part.distance)(chord[0].point).abs() < 1e-9, "{context}");
            assert!((part.distance)(middle).abs() < TOLERANCE, "{context}");
        }
        for spline in &branch.splines {
            let curve =
                Parametric::from_nurbs(in_space(&spline.points), None, &[3], &[&spline.knots]);
            let between: Vec<f64> =
                spline.knots.windows(2).map(|two| two[0].midpoint(two[1])).collect();
            for &at in curve.unwrap().evaluate(0, &between, &CONTROL).unwrap().as_chunks().0 {
                assert!((part.distance)(at).abs() < TOLERANCE, "{context}");
            }
        }
    }
    for anywhere in scattered(40, 9) {
        let behind = |depth: f64| from_fn(|k| anywhere[k] - (height(anywhere) + depth) * normal[k]);
        let angles = found.iter().flat_map(|branch| products(branch, behind(0.0), normal));
        let turns = angles.map(|[cross, dot]| cross.atan2(dot)).sum::<f64>() / TAU;
        let distance = (part.distance)(behind(1e-4));
        assert!(
            distance.abs() < 0.99e-4 || turns.round() == f64::from(distance < 0.0),
            "{context}"
        );
    }
}

#[test]
fn planes_through_faces_edges_seams_and_poles() {
    let normals =
        [UP, [0.0, 0.0, -1.0], [0.0, 1.0, 0.0], [1.0, 1.0, 0.0], [1.0, 0.0, 1.0], [1.0; 3]];
    for part in parts::all() {
        for level in [-1.0, 0.0, 0.5, 1.0] {
            normals.into_iter().for_each(|normal| check(&part, [0.0, level, level], normal));
        }
    }
}

#[test]
fn any_plane() {
    for part in parts::all() {
        for (point, normal) in scattered(10, 1).into_iter().zip(scattered(10, 2)) {
            check(&part, point.map(|x| 0.4 * x), normal);
        }
    }
}

#[track_caller]
fn assert_areas(found: &[f64], expected: &[f64]) {
    assert_eq!(found.len(), expected.len(), "{found:?}");
    found.iter().zip(expected).for_each(|(&found, &expected)| assert_near(found, expected, 2e-4));
}

#[test]
fn holes_run_clockwise_and_a_face_counts_from_its_outside() {
    let plate = close(parts::plate(1));
    assert_areas(&areas(&plate, UP, UP), &[-PI / 16.0, 1.0]);
    assert_areas(&areas(&plate, [0.0; 3], UP), &[]);
    assert_areas(&areas(&plate, [0.0; 3], [0.0, 0.0, -1.0]), &[-PI / 16.0, 1.0]);
    let rattle = close(parts::rattle());
    assert_areas(&areas(&rattle, [0.0; 3], UP), &[-2.25 * PI, PI / 4.0, 16.0]);
}

#[test]
fn bodies_that_touch_each_have_their_loop() {
    assert_areas(&areas(&close(parts::cubes()), [0.0, 0.0, 0.5], UP), &[1.0; 3]);
}

#[test]
fn the_plane_of_villarceau_cuts_a_torus_between_two_circles() {
    let normal = [1.0 / 3.0, 0.0, 8.0_f64.sqrt() / 3.0];
    let area: f64 = areas(&close(vec![parts::ring()]), [0.0; 3], normal).iter().sum();
    // Two circles of radius 1.5 whose centres are 1 apart, less their lens twice.
    let lens = 4.5 * (1.0_f64 / 3.0).acos() - 0.5 * 8.0_f64.sqrt();
    assert_near(area, 4.5 * PI - 2.0 * lens, 2e-4);
}

#[test]
fn vertices_have_their_parameters() {
    let found = loops(&close(vec![parts::ball([0.0; 3], 2.0)]), UP, [0.3, 0.2, 1.0]);
    for vertex in &found[0].vertices {
        let [u, v] = vertex.parameters[0];
        let point = [u.cos() * v.cos(), u.sin() * v.cos(), v.sin()].map(|x| 2.0 * x);
        assert!(apart(point, vertex.point) < 1e-11);
    }
}

#[test]
fn loops_close_across_gaps() {
    let gap = 0.02;
    let solid =
        Solid::new(parts::leaky_cube(gap), &SolidOptions::with_tolerance(gap), &CONTROL).unwrap();
    let whole = close(parts::cuboid([0.0; 3], [1.0; 3]));
    for (point, direction) in scattered(200, 3).into_iter().zip(scattered(200, 4)) {
        let normal = direction.map(|entry| entry / length(direction));
        let [leaky, exact] =
            [&solid, &whole].map(|cube| areas(cube, point.map(|x| 0.5 + 0.1 * x), normal));
        assert_eq!(leaky.len(), 1);
        assert_near(leaky[0], exact[0], 3.0 * gap);
    }
}

#[test]
fn an_open_shell_gives_an_open_branch() {
    let tray = parts::open(parts::cuboid([0.0; 3], [1.0; 3])[..5].to_vec());
    let found = loops(&tray, [0.5; 3], [0.0, 1.0, 0.0]);
    assert!(found.len() == 1 && !found[0].closed);
    assert_near(
        found[0].vertices.windows(2).map(|two| apart(two[0].point, two[1].point)).sum(),
        3.0,
        1e-9,
    );
    let flat = tray.section(UP, [0.0; 3], &SectionOptions::default(), &CONTROL);
    assert_fails(flat, ErrorKind::InvalidArgument, "normal has no direction");
}
