//! A parametric surface to first order.

use super::vector::{self, Point, cross, dot};

/// At a pole, the squared area of the tangents is below this share of their squared lengths, squared.
/// That is an angle, or a ratio of lengths, of about 50 roundings.
const POLE: f64 = 1e-28;

/// A point of a surface, and the derivative along each parameter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tangents {
    pub point: Point,
    pub along: [Point; 2],
}

impl Tangents {
    /// The change of parameters that best moves the point by `offset`. At a pole, the parameter
    /// that has no effect stays.
    pub fn step_for(&self, offset: Point) -> [f64; 2] {
        let [u, v] = self.along;
        let normal = cross(u, v);
        let area = dot(normal, normal);
        let trace = dot(u, u) + dot(v, v);
        if area > POLE * trace * trace {
            [dot(cross(v, normal), offset) / area, dot(cross(normal, u), offset) / area]
        } else {
            self.along.map(|slope| dot(slope, offset) / trace.max(f64::MIN_POSITIVE))
        }
    }

    /// How far a change of parameters moves the point.
    pub fn motion(&self, [du, dv]: [f64; 2]) -> Point {
        vector::step(vector::scale(self.along[0], du), dv, self.along[1])
    }

    pub fn normal(&self) -> Option<Point> {
        vector::unit(cross(self.along[0], self.along[1]))
    }
}
