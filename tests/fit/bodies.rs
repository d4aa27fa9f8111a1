//! Scans of known bodies, and the distances of a fit from them, found with no help from the fit.

use std::f64::consts::TAU;

use fastrand::Rng;
use zerolocus::{Implicit, MeshOptions, Point};

use crate::common::CONTROL;
use crate::data::{direction, dot};

/// Random points on the box with these half-sides.
pub fn cuboid(count: usize, half: Point) -> Vec<f64> {
    let mut random = Rng::with_seed(8);
    let areas = [half[1] * half[2], half[0] * half[2], half[0] * half[1]];
    let point = |_| {
        let pick = random.f64() * areas.iter().sum::<f64>();
        let axis = usize::from(pick > areas[0]) + usize::from(pick > areas[0] + areas[1]);
        let mut point = half.map(|side| side * (2.0 * random.f64() - 1.0));
        point[axis] = half[axis].copysign(point[axis]);
        point
    };
    (0..count).flat_map(point).collect()
}

/// The distance from the surface of that box.
pub fn from_cuboid(point: Point, half: Point) -> f64 {
    let over: Point = std::array::from_fn(|k| point[k].abs() - half[k]);
    let outside = over.map(|part| part.max(0.0));
    dot(outside, outside).sqrt().max(-over[0].max(over[1]).max(over[2]))
}

/// Random points on a pipe of radii 18 and 20 and length 60, with its ends.
pub fn pipe(count: usize) -> Vec<f64> {
    let mut random = Rng::with_seed(9);
    let point = |_| {
        let (sine, cosine) = (TAU * random.f64()).sin_cos();
        let along = 124.0 * random.f64();
        let (radius, height) = match along {
            ..60.0 => (18.0, along),
            ..62.0 => (along - 42.0, 60.0),
            ..122.0 => (20.0, along - 62.0),
            _ => (along - 104.0, 0.0),
        };
        [radius * cosine, radius * sine, height]
    };
    (0..count).flat_map(point).collect()
}

/// Random points on the part of the unit circle or sphere whose last coordinate is over `lowest`.
pub fn cap(dimension: usize, count: usize, lowest: f64) -> Vec<f64> {
    let mut random = Rng::with_seed(10);
    let directions = std::iter::repeat_with(|| direction(&mut random, dimension));
    let kept = directions.filter(|it| it[dimension - 1] > lowest).take(count);
    kept.flat_map(|it| it.into_iter().take(dimension)).collect()
}

/// The vertices of a surface's mesh.
pub fn vertices(model: &Implicit) -> Vec<Point> {
    model.mesh(&MeshOptions::default(), &CONTROL).unwrap().vertices
}

/// Points of a plane fit, from the signs on a grid of this step and half-width.
pub fn traced(model: &Implicit, step: f64, width: f64) -> Vec<[f64; 2]> {
    let side = (2.0 * width / step) as usize;
    let place = |at: usize| [at % side, at / side].map(|tick| tick as f64 * step - width);
    let values = crate::data::values(model, &(0..side * side).flat_map(place).collect::<Vec<_>>());
    let crossing = |(at, next): (usize, usize)| {
        let fraction = values[at] / (values[at] - values.get(next)?);
        let ([a, b], [c, d]) = (place(at), place(next));
        (0.0..1.0).contains(&fraction).then_some([a + fraction * (c - a), b + fraction * (d - b)])
    };
    (0..side * side).flat_map(|at| [(at, at + 1), (at, at + side)]).filter_map(crossing).collect()
}

/// The distance to the nearest of some plane points.
pub fn from_points([x, y]: [f64; 2], points: &[f64]) -> f64 {
    points.chunks(2).map(|it| (it[0] - x).hypot(it[1] - y)).fold(f64::INFINITY, f64::min)
}

pub fn largest(numbers: impl Iterator<Item = f64>) -> f64 {
    numbers.fold(0.0, f64::max)
}
