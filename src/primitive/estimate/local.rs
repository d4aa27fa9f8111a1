//! The coordinates in which estimates are made.

use crate::geometry::{Point, vector};
use crate::primitive::kind::PrimitiveKind;
use crate::primitive::shape::Primitive;

/// A shift and a change of unit, by a power of two so that it rounds nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LocalUnits {
    pub centre: Point,
    /// The caller's length of one local unit.
    pub unit: f64,
}

impl LocalUnits {
    /// For data that reaches about `size` from the centre.
    pub(crate) fn new(centre: Point, size: f64) -> Self {
        let exponent = if size > 0.0 { size.log2().ceil().clamp(-1000.0, 1000.0) } else { 0.0 };
        Self { centre, unit: exponent.exp2() }
    }

    #[inline]
    pub(crate) fn local(&self, point: Point) -> Point {
        vector::scale(vector::sub(point, self.centre), self.unit.recip())
    }

    /// A local primitive in the caller's coordinates.
    pub(crate) fn restore(&self, local: &Primitive) -> Primitive {
        Primitive {
            origin: vector::step(self.centre, self.unit, local.origin),
            radius: local.radius * self.unit,
            minor_radius: local.minor_radius * self.unit,
            ..*local
        }
    }
}

impl Primitive {
    /// Settles what the shape leaves open. A point that can slide goes nearest to `middle`, and an
    /// axis that can be reversed points along `forwards`, or else has its largest component positive.
    pub(crate) fn settled(mut self, middle: Point, forwards: Option<Point>) -> Self {
        use PrimitiveKind::*;
        let height = vector::dot(vector::sub(middle, self.origin), self.axis);
        self.origin = match self.kind {
            Plane => vector::step(middle, -height, self.axis),
            Cylinder | Line => vector::step(self.origin, height, self.axis),
            _ => self.origin,
        };
        let larger = |a: f64, b: f64| if b.abs() > a.abs() { b } else { a };
        let lean = match forwards {
            Some(forwards) => vector::dot(forwards, self.axis),
            None => self.axis.into_iter().fold(0.0, larger),
        };
        if lean < 0.0 && self.kind != Cone && self.axis().is_some() {
            self.axis = vector::scale(self.axis, -1.0);
        }
        // Points with a constant coordinate leave specks such as 1e-199, which are mere rounding.
        self.axis =
            self.axis.map(|entry| if entry.abs() < 0.25 * f64::EPSILON { 0.0 } else { entry });
        self
    }
}
