//! Faces that do not bound a solid get a message that names one.

use std::f64::consts::TAU;

use zerolocus::{ErrorKind, Face, Parametric, Primitive, Solid, SolidOptions};

use crate::common::{CONTROL, assert_fails};
use crate::parts::{self, TOLERANCE, circle, close, in_space, path, rectangle, wall};

fn cube() -> Vec<Face> {
    parts::cuboid([0.0; 3], [1.0; 3])
}

#[track_caller]
fn refused(faces: Vec<Face>, words: &str) {
    let options = SolidOptions::with_tolerance(TOLERANCE);
    assert_fails(Solid::new(faces, &options, &CONTROL), ErrorKind::InvalidArgument, words);
}

fn cube_with_top(loops: &[Parametric]) -> Vec<Face> {
    let top = loops.iter().fold(wall(2, 1.0), |face, curves| face.with_loop(curves).unwrap());
    [&cube()[..5], &[top]].concat()
}

#[test]
fn an_open_loop() {
    let three_sides = path(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
    refused(cube_with_top(&[three_sides]), "face 5: loop 0 is open");
    refused(cube_with_top(&[]), "face 5: its surface has no bounds");
}

#[test]
fn a_loop_without_its_seam() {
    let rims =
        Parametric::join(&[path(&[[0.0, 0.0], [TAU, 0.0]]), path(&[[TAU, 1.0], [0.0, 1.0]])]);
    let tube = parts::on(Primitive::cylinder([0.0; 3], [0.0, 0.0, 1.0], 1.0));
    refused(vec![tube.with_loop(&rims.unwrap()).unwrap()], "add the missing curve or seam");
}

#[test]
fn a_reversed_loop() {
    refused(cube_with_top(&[rectangle([1.0, 0.0], [0.0, 1.0])]), "face 5: loop 0 is reversed");
    let wrong_hole = [rectangle([0.0, 1.0], [0.0, 1.0]), circle([0.5; 2], 0.2, 1.0)];
    refused(cube_with_top(&wrong_hole), "face 5: loop 1 is reversed");
}

#[test]
fn the_curves_of_a_loop_may_come_in_any_order() {
    let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]];
    let sides = [2, 0, 3, 1].map(|k| path(&corners[k..k + 2]));
    let solid = close(cube_with_top(&[Parametric::join(&sides).unwrap()]));
    assert_eq!(solid.sides(in_space(&[[0.5, 0.5, 0.9]]), &CONTROL).unwrap(), [-1]);
}

#[test]
fn a_missing_face() {
    refused(cube()[..5].to_vec(), "add the missing face");
    refused(parts::plate(1)[..6].to_vec(), "face 4 has an edge");
    let mut touching = parts::cubes();
    touching.remove(6);
    refused(touching, "add the missing face");
}

#[test]
fn a_face_that_is_there_twice() {
    refused([cube(), cube()[3..4].to_vec()].concat(), "there twice");
}

#[test]
fn a_reversed_face_and_a_reversed_solid() {
    let mut faces = cube();
    faces[3] = faces[3].clone().reversed();
    refused(faces, "face 3 is reversed");
    refused(cube().into_iter().map(Face::reversed).collect(), "inside out");
    refused([cube(), vec![parts::ball([5.0; 3], 1.0).reversed()]].concat(), "face 6 and the shell");
}

#[test]
fn a_gap_above_the_tolerance_unless_that_may_grow() {
    refused(parts::leaky_cube(1e-3), "raise the tolerance above the gap");
    let mut options = SolidOptions::with_tolerance(TOLERANCE);
    options.max_tolerance = 0.1;
    let grown = Solid::new(parts::leaky_cube(1e-3), &options, &CONTROL).unwrap().tolerance();
    assert!((5e-4..2e-3).contains(&grown), "{grown}");
}

#[test]
fn a_motion_must_be_rigid() {
    let stretch = [[2.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let moved = close(cube()).moved(stretch, [0.0; 3], &CONTROL);
    assert_fails(moved, ErrorKind::InvalidArgument, "not a rotation");
}
