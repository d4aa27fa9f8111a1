//! The result of a query.

use crate::geometry::Point;

/// How a ray, curve or point meets a shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HitKind {
    /// They meet at an angle. For a point: the parameterization is regular there.
    Crossing = 0,
    /// They share a direction, or touch at a corner, crease or cusp without passing through.
    /// For a point: the parameterization is singular there, as at a cusp or fold.
    Tangent = 1,
    /// They coincide along a stretch. For a point: a stretch of parameters maps to it, as at a pole.
    Overlap = 2,
}

/// A place on a shape.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct HitPoint {
    /// The parameter of the ray or curve that meets the shape. It is 0 for a query by a point.
    pub t: f64,
    /// The number of the shape's patch.
    pub patch: usize,
    /// The patch's own parameters. The second is 0 on a curve.
    pub parameters: [f64; 2],
    /// The shape's point at these parameters.
    pub point: Point,
}

/// One answer to one query of a batch.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// The index of the ray or point, or the patch number of the intersecting curve.
    pub query: usize,
    /// How they meet.
    pub kind: HitKind,
    /// Where they meet, or where an overlap begins.
    pub at: HitPoint,
    /// Where an overlap ends.
    pub end: Option<HitPoint>,
    /// How far a query point is from `at`. It is 0 for an intersection.
    pub distance: f64,
}
