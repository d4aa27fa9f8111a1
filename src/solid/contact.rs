//! A place on a face, and one meeting of a line with a face or an edge.

use crate::geometry::Point;

/// A line whose cosine with the normal is below this grazes the face. Its roots there are too
/// uncertain to count.
pub(crate) const GRAZING: f64 = 1e-4;

/// A point of a face.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub face: usize,
    pub parameters: [f64; 2],
    pub point: Point,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ContactSource {
    /// The line passes through the face's surface, within its loops.
    Root,
    /// It comes within rounding of that surface.
    Touch,
    /// The end of its range is on the face.
    End,
    /// It passes within the margin of an edge.
    Edge,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Contact {
    pub t: f64,
    pub place: Place,
    /// Between the line and the outward normal: positive where the line leaves the solid.
    pub cosine: f64,
    pub source: ContactSource,
}
