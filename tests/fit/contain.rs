//! Fits that hold every point.

use std::f64::consts::PI;

use fastrand::Rng;
use zerolocus::{Ellipsoid, ErrorKind, Implicit, Loss, Points, Shape};

use crate::bodies::cuboid;
use crate::common::{CONTROL, assert_fails, assert_near};
use crate::data::*;

#[track_caller]
fn containing(points: &[f64], dimension: usize, shape: Shape, degree: usize) -> Implicit {
    let model = fit_with(points, dimension, &options(shape, degree, |it| it.contain = true));
    let model = model.unwrap();
    assert_eq!(model.verify(&CONTROL).unwrap(), shape);
    let sides = model.sides(Points::new(points, dimension).unwrap(), &CONTROL).unwrap();
    assert!(sides.iter().all(|&side| side == -1), "{shape}");
    model
}

/// The area or volume inside, by counting the centres of cells in a cube of this half-width.
fn content(model: &Implicit, width: f64) -> f64 {
    let dimension = model.dimension() as u32;
    let side: usize = if dimension == 2 { 400 } else { 70 };
    let step = 2.0 * width / side as f64;
    let tick =
        move |at: usize, axis: u32| step * ((at / side.pow(axis) % side) as f64 + 0.5) - width;
    let grid =
        (0..side.pow(dimension)).flat_map(|at| (0..dimension).map(move |axis| tick(at, axis)));
    let inside = values(model, &grid.collect::<Vec<_>>()).into_iter().filter(|&it| it < 0.0);
    inside.count() as f64 * step.powi(dimension as i32)
}

#[test]
fn degree_two_is_the_least_ellipse() {
    // Löwner's ellipse of a rectangle has √2 times its half-sides, and Steiner's of a triangle has
    // 4π/√27 times its area.
    let rectangle = [2.0, 1.0, -2.0, 1.0, -2.0, -1.0, 2.0, -1.0, 0.3, 0.9, 1.5, 0.2, 1.9, -0.4];
    let [a, b, _] = containing(&rectangle, 2, Shape::Convex, 2).ellipsoid().unwrap().semi_axes();
    assert_near(a * b, 4.0, 0.04);
    let triangle = [0.0, 0.0, 4.0, 0.0, 1.0, 3.0, 1.0, 1.0, 3.0, 0.5];
    let [a, b, _] = containing(&triangle, 2, Shape::Convex, 2).ellipsoid().unwrap().semi_axes();
    assert_near(PI * a * b / 6.0, 4.0 * PI / 27f64.sqrt(), 0.025);
}

#[test]
fn every_closed_shape_holds_a_leaf_closely() {
    // Half the integral of the squared radius.
    let area = PI * (1.0 + 0.5 * (0.25f64.powi(2) + 0.12f64.powi(2) + 0.05f64.powi(2)));
    for shape in PROMISES.into_iter().chain([Shape::Connected]) {
        let model = containing(&leaf(200), 2, shape, 8);
        let most = if shape == Shape::Convex { 1.2 } else { 1.06 };
        if shape != Shape::Separated {
            let ratio = content(&model, 2.0) / area;
            assert!((0.995..most).contains(&ratio), "{shape}: {ratio}");
        }
    }
}

#[test]
fn a_convex_sextic_round_a_cube_beats_the_power_ball() {
    // x⁶ + y⁶ + z⁶ = 3 has 1.56 times the cube's volume.
    let ratio = content(&containing(&cuboid(2000, [1.0; 3]), 3, Shape::Convex, 6), 1.6) / 8.0;
    assert!((0.98..1.5).contains(&ratio), "{ratio}");
}

#[test]
fn points_outside_the_sample_and_far_from_the_origin_are_held() {
    let mut points = noisy(&leaf(40_000), 0.02);
    points[7 * 2] *= 1.2;
    for shape in [Shape::Star, Shape::Connected] {
        containing(&moved(&points, 2, 0.3, 1e-3, 1e4), 2, shape, 4);
    }
    containing(&blob(&mut Rng::with_seed(2), 3, 600), 3, Shape::Connected, 4);
}

#[test]
fn what_cannot_contain_is_refused() {
    let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0; 3]];
    let tight = Ellipsoid::new(2, [0.0; 3], [1.2; 3], axes).unwrap();
    let mut asked = options(Shape::Bounded, 4, |it| it.contain = true);
    asked.enclosure = Some(tight);
    assert_fails(fit_with(&leaf(99), 2, &asked), ErrorKind::InvalidArgument, "enlarge");
    asked.loss = Loss::Cauchy;
    assert_fails(fit_with(&leaf(99), 2, &asked), ErrorKind::InvalidArgument, "outliers too");
    let free = options(Shape::Free, 4, |it| it.contain = true);
    assert_fails(fit_with(&leaf(99), 2, &free), ErrorKind::InvalidArgument, "closed shape");
}
