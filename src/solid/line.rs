//! A straight line with a unit direction, prepared for tests against boxes.

use crate::geometry::vector::{self, Matrix3};
use crate::geometry::{Bounds, Point, complement};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub origin: Point,
    pub direction: Point,
    /// Two unit vectors that are perpendicular to the direction and to each other.
    across: [Point; 2],
    reciprocals: Point,
}

/// A finite reciprocal of zero keeps 0·∞ out of the test against a box.
#[inline]
fn reciprocals(direction: Point) -> Point {
    direction.map(|entry| entry.recip().clamp(-1e200, 1e200))
}

impl Line {
    pub(crate) fn new(origin: Point, direction: Point) -> Self {
        let reciprocals = reciprocals(direction);
        Self { origin, direction, across: complement(direction), reciprocals }
    }

    /// The same line in the coordinates of these orthonormal rows.
    #[inline]
    pub(super) fn turned(&self, axes: &Matrix3) -> Self {
        let direction = vector::apply(axes, self.direction);
        Self {
            origin: vector::apply(axes, self.origin),
            direction,
            across: [vector::apply(axes, self.across[0]), vector::apply(axes, self.across[1])],
            reciprocals: reciprocals(direction),
        }
    }

    #[inline]
    pub(crate) fn point(&self, t: f64) -> Point {
        vector::step(self.origin, t, self.direction)
    }

    /// The t of the nearest point of the line.
    #[inline]
    pub(crate) fn along(&self, point: Point) -> f64 {
        vector::dot(vector::sub(point, self.origin), self.direction)
    }

    /// Where a point appears when seen along the line, times its weight. It is given times its
    /// weight too.
    #[inline]
    pub(super) fn project(&self, point: Point, weight: f64) -> [f64; 2] {
        let offset = vector::step(point, -weight, self.origin);
        self.across.map(|axis| vector::dot(offset, axis))
    }

    /// The part of a range of t in which the line is in a box.
    #[inline]
    pub(crate) fn clip(&self, bounds: &Bounds, [mut from, mut to]: [f64; 2]) -> Option<[f64; 2]> {
        for k in 0..3 {
            let a = (bounds.lower[k] - self.origin[k]) * self.reciprocals[k];
            let b = (bounds.upper[k] - self.origin[k]) * self.reciprocals[k];
            // Comparisons are several times faster than `f64::min`.
            let near = if a < b { a } else { b };
            let far = if a > b { a } else { b };
            from = if near > from { near } else { from };
            to = if far < to { far } else { to };
        }
        (from <= to).then_some([from, to])
    }
}
