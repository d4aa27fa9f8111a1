//! Unit vectors: evenly spread, or perpendicular to a given one.

use std::f64::consts::TAU;

use super::vector::{self, IDENTITY, Point};

/// One of `count` unit vectors that are evenly spread round the circle or over the sphere.
///
/// On the sphere they follow the golden spiral: equal steps in z, which cut off equal areas, and a
/// turn by the golden angle at each step.
pub(crate) fn spread_direction(dimension: usize, index: usize, count: usize) -> Point {
    let fraction = (index as f64 + 0.5) / count as f64;
    let golden_turns = 0.5 * (3.0 - 5f64.sqrt()) * index as f64;
    let turns = if dimension == 2 { fraction } else { golden_turns };
    let z = if dimension == 2 { 0.0 } else { 1.0 - 2.0 * fraction };
    let (sine, cosine) = (TAU * turns).sin_cos();
    let radius = (1.0 - z * z).sqrt();
    [radius * cosine, radius * sine, z]
}

/// Two unit vectors that follow the unit vector `axis` in a right-handed basis.
pub(crate) fn complement(axis: Point) -> [Point; 2] {
    // Either way, the other vector is at least 44° from the axis.
    let other = if axis[2].abs() < 0.7 { IDENTITY[2] } else { IDENTITY[0] };
    let first = vector::unit(vector::cross(other, axis)).unwrap_or(IDENTITY[0]);
    [first, vector::cross(axis, first)]
}
