//! Generated points, and shorthands for fitting them.

use std::f64::consts::TAU;

use fastrand::Rng;
use zerolocus::{Cloud, FitOptions, Implicit, Point, Points, Refinement, Result, Shape};

use crate::common::CONTROL;

pub const PROMISES: [Shape; 5] =
    [Shape::Star, Shape::LineConvex, Shape::Convex, Shape::Separated, Shape::Bounded];

/// Points at equal steps of an angle.
pub fn curve(count: usize, point: impl Fn(f64) -> [f64; 2]) -> Vec<f64> {
    (0..count).flat_map(|k| point(TAU * k as f64 / count as f64)).collect()
}

pub fn polar(count: usize, radius: impl Fn(f64) -> f64) -> Vec<f64> {
    curve(count, |t| [radius(t) * t.cos(), radius(t) * t.sin()])
}

pub fn ellipse(count: usize, a: f64, b: f64) -> Vec<f64> {
    curve(count, |t| [a * t.cos(), b * t.sin()])
}

/// A star-shaped outline with no symmetry.
pub fn leaf(count: usize) -> Vec<f64> {
    polar(count, |t| {
        1.0 + 0.25 * (3.0 * t).cos() + 0.12 * (2.0 * t + 1.0).sin() + 0.05 * (5.0 * t).sin()
    })
}

pub fn direction(random: &mut Rng, dimension: usize) -> Point {
    let z = if dimension == 2 { 0.0 } else { 2.0 * random.f64() - 1.0 };
    let ((sine, cosine), radius) = ((TAU * random.f64()).sin_cos(), (1.0 - z * z).sqrt());
    [radius * cosine, radius * sine, z]
}

/// Unordered points of a random bumpy body.
pub fn blob(random: &mut Rng, dimension: usize, count: usize) -> Vec<f64> {
    let waves: Vec<_> =
        (0..4).map(|_| (direction(random, dimension), TAU * random.f64())).collect();
    let stretch = [1.0, 0.4 + random.f64(), 0.4 + random.f64()];
    let point = |_| {
        let u = direction(random, dimension);
        let bump = |(axis, phase): &(Point, f64)| (4.0 * dot(*axis, u) + phase).sin();
        let radius = 1.0 + 0.12 * waves.iter().map(bump).sum::<f64>();
        (0..dimension).map(move |k| radius * stretch[k] * u[k])
    };
    (0..count).flat_map(point).collect()
}

pub fn dot(a: Point, b: Point) -> f64 {
    (0..3).map(|k| a[k] * b[k]).sum()
}

/// Adds uniform noise of this standard deviation.
pub fn noisy(points: &[f64], deviation: f64) -> Vec<f64> {
    let mut random = Rng::with_seed(7);
    points.iter().map(|x| x + deviation * 12f64.sqrt() * (random.f64() - 0.5)).collect()
}

/// Turns points about the z axis, scales them and shifts every coordinate.
pub fn moved(points: &[f64], dimension: usize, angle: f64, scale: f64, shift: f64) -> Vec<f64> {
    let (sine, cosine) = angle.sin_cos();
    let mut result = points.to_vec();
    for p in result.chunks_mut(dimension) {
        (p[0], p[1]) = (cosine * p[0] - sine * p[1], sine * p[0] + cosine * p[1]);
        p.iter_mut().for_each(|x| *x = scale * *x + shift);
    }
    result
}

pub fn cloud(points: &[f64], dimension: usize) -> Cloud<'_> {
    Cloud::new(Points::new(points, dimension).unwrap())
}

pub fn options(shape: Shape, degree: usize, change: impl FnOnce(&mut FitOptions)) -> FitOptions {
    let mut options = FitOptions::new(shape, degree);
    change(&mut options);
    options
}

pub fn unrefined(shape: Shape, degree: usize) -> FitOptions {
    options(shape, degree, |it| it.refinement = Refinement::None)
}

pub fn fit_with(points: &[f64], dimension: usize, options: &FitOptions) -> Result<Implicit> {
    Implicit::fit(cloud(points, dimension), options, &CONTROL)
}

#[track_caller]
pub fn fit(points: &[f64], dimension: usize, shape: Shape, degree: usize) -> Implicit {
    fit_with(points, dimension, &FitOptions::new(shape, degree)).unwrap()
}

pub fn rms(model: &Implicit) -> f64 {
    model.report().rms_distance.unwrap()
}

pub fn values(model: &Implicit, points: &[f64]) -> Vec<f64> {
    model.evaluate(Points::new(points, model.dimension()).unwrap(), &CONTROL).unwrap()
}

/// The largest first-order distance from points to the zero set.
pub fn deviation(model: &Implicit, points: &[f64]) -> f64 {
    let jets = model.jets(Points::new(points, model.dimension()).unwrap(), &CONTROL).unwrap();
    jets.iter()
        .map(|jet| jet.value.abs() / dot(jet.gradient, jet.gradient).sqrt())
        .fold(0.0, f64::max)
}

pub fn warns(model: &Implicit, words: &str) -> bool {
    model.report().warnings.iter().any(|warning| warning.contains(words))
}
