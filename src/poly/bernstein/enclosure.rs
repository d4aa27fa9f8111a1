//! A polynomial on a box, as a net with a bound on its rounding: what proofs of signs rest on.

use super::net::Net;
use super::wide::ROUNDING;
use crate::geometry::{Bounds, Interval};
use crate::poly::sweeps::Sweep;

/// Added to every error bound, to cover underflow.
pub(super) const UNDERFLOW: f64 = 1e-290;
/// Roundings in one de Casteljau step: six from the position of the cut, four from the arithmetic,
/// and one to spare for the rounding of the bound itself.
const ROUNDINGS_PER_STEP: f64 = 11.0;

/// A polynomial on a box. Each exact coefficient is within [`Self::error`] of the stored one.
#[derive(Clone, Debug)]
pub(crate) struct Bernstein {
    bounds: Bounds,
    net: Net<f64, 3>,
    error: f64,
    range: Interval,
}

impl Bernstein {
    pub(super) fn from_parts(bounds: Bounds, net: Net<f64, 3>, error: f64) -> Self {
        let range = Sweep::range_of(&net.values).with_error(error);
        Self { bounds, net, error, range }
    }

    pub(crate) fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    /// A bound on the rounding error of every coefficient. It is infinite after an overflow.
    pub(crate) fn error(&self) -> f64 {
        self.error
    }

    /// Holds every value on the closed box.
    pub(crate) fn range(&self) -> Interval {
        self.range
    }

    /// Holds every value of the partial derivative on the closed box, unless it is flat along `axis`.
    pub(crate) fn derivative_range(&self, axis: usize) -> Interval {
        let degree = self.net.degrees.0[axis];
        if degree == 0 {
            return Interval { lower: 0.0, upper: 0.0 };
        }
        let factor = degree as f64 / (self.bounds.upper[axis] - self.bounds.lower[axis]);
        let slopes = self.along(axis).rises() * factor;
        let error = 2.0 * self.error + ROUNDINGS_PER_STEP * ROUNDING * self.range.magnitude();
        slopes.with_error(error * factor + UNDERFLOW)
    }

    fn along(&self, axis: usize) -> Sweep<'_> {
        let degrees = self.net.degrees;
        Sweep {
            values: &self.net.values,
            layers: degrees.0[axis] + 1,
            stride: degrees.stride(axis),
        }
    }

    /// The parts below and above a coordinate inside the box.
    pub(crate) fn split_at(&self, axis: usize, coordinate: f64) -> [Self; 2] {
        let start = self.bounds.lower[axis];
        let fraction = (coordinate - start) / (self.bounds.upper[axis] - start);
        let [below, above] = match self.net.values.len() / (self.net.degrees.0[axis] + 1) {
            1 => self.net.split(axis, fraction),
            _ => self
                .along(axis)
                .cut(fraction)
                .map(|values| Net { degrees: self.net.degrees, values }),
        };
        let steps = self.net.degrees.0[axis] as f64;
        let added = steps * ROUNDINGS_PER_STEP * ROUNDING * self.range.magnitude();
        let inside = (0.0..=1.0).contains(&fraction);
        let error = if inside { self.error + added + UNDERFLOW } else { f64::INFINITY };
        let mut boxes = [self.bounds; 2];
        boxes[0].upper[axis] = coordinate;
        boxes[1].lower[axis] = coordinate;
        [Self::from_parts(boxes[0], below, error), Self::from_parts(boxes[1], above, error)]
    }

    /// The restriction to the lower or upper face across `axis`.
    pub(crate) fn face(&self, axis: usize, upper: bool) -> Self {
        let mut bounds = self.bounds;
        let coordinate = if upper { bounds.upper[axis] } else { bounds.lower[axis] };
        bounds.lower[axis] = coordinate;
        bounds.upper[axis] = coordinate;
        Self::from_parts(bounds, self.net.face(axis, upper), self.error)
    }

    /// The value, within [`Self::error`], at the corner that is upper on the given axes.
    pub(crate) fn corner(&self, upper: [bool; 3]) -> f64 {
        self.net.corner(upper)
    }
}
