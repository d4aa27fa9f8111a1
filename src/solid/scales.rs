//! The lengths that a solid's algorithms compare with.

use crate::error::Result;

/// Coordinates stay within these bounds, so that their fourth powers do not overflow or underflow.
const SMALLEST_SIZE: f64 = 1e-30;
const LARGEST_REACH: f64 = 1e30;
/// The rounding of a point of a face, relative to the numbers that define it.
pub(super) const ROUNDING: f64 = 64.0 * f64::EPSILON;
/// The least tolerance, in units of that rounding.
const LEAST_TOLERANCE: f64 = 64.0;
/// Arcs follow the edges to the lesser of these shares of the tolerance and of the size.
const ACCURACY_IN_TOLERANCES: f64 = 1.0 / 16.0;
const ACCURACY_IN_SIZES: f64 = 1e-8;
/// A recognized primitive may deviate by more, since files often round weights to seven digits.
const DEVIATION_IN_SIZES: f64 = 1e-7;
/// A line that leaks through a gap of one tolerance passes within a half of it from an edge, and
/// within 0.58 where three gaps meet. This leaves room for the error of the arcs, and is less than
/// one so that every point off the boundary has a clear way out.
const EDGE_MARGIN: f64 = 0.75;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scales {
    /// About the diagonal of the solid's box.
    pub size: f64,
    /// The modelling tolerance: the widest gap between faces.
    pub tolerance: f64,
    /// How far an arc may be from its edge.
    pub accuracy: f64,
    /// The rounding error of a point.
    pub noise: f64,
}

impl Scales {
    /// `reach` is the largest coordinate or radius that defines a face.
    pub(super) fn new(size: f64, reach: f64, tolerance: f64) -> Result<Self> {
        ensure!(
            reach <= LARGEST_REACH && size <= LARGEST_REACH,
            LimitExceeded,
            "the faces reach past the limit of {LARGEST_REACH:e}; rescale them"
        );
        let noise = ROUNDING * reach.max(size);
        let tolerance = tolerance.max(LEAST_TOLERANCE * noise);
        ensure!(
            size >= SMALLEST_SIZE && size > tolerance,
            Degenerate,
            "the faces span only {size:.3e}, at a tolerance of {tolerance:.3e}; lower the \
             tolerance, rescale them or move them towards the origin"
        );
        let wanted = (ACCURACY_IN_TOLERANCES * tolerance).min(ACCURACY_IN_SIZES * size);
        Ok(Self { size, tolerance, accuracy: wanted.max(4.0 * noise), noise })
    }

    /// How far a NURBS may be from a primitive that stands in for it.
    pub(super) fn deviation(&self) -> f64 {
        (ACCURACY_IN_TOLERANCES * self.tolerance).min(DEVIATION_IN_SIZES * self.size)
    }

    /// A line this near to an edge touches it.
    pub(crate) fn margin(&self) -> f64 {
        EDGE_MARGIN * self.tolerance
    }
}
