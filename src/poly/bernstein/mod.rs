//! Polynomials in tensor Bernstein form on a box, with a bound on their rounding.
//!
//! On its box, such a polynomial lies between its least and greatest coefficient, and the gap
//! closes quadratically as the box is split.

mod convert;
mod wide;

use crate::geometry::{Bounds, Interval};

/// The relative error of one rounding.
const ROUNDING: f64 = f64::EPSILON / 2.0;
/// Added to every error bound, to cover underflow.
const UNDERFLOW: f64 = 1e-290;
/// Roundings in one de Casteljau step: six from the position of the cut, four from the arithmetic,
/// and one to spare for the rounding of the bound itself.
const ROUNDINGS_PER_STEP: f64 = 11.0;

/// A polynomial on a box. Each exact coefficient is within [`Self::error`] of the stored one.
#[derive(Clone, Debug)]
pub(crate) struct Bernstein {
    bounds: Bounds,
    /// The number of coefficients along each axis: one more than the degree in that variable.
    counts: [usize; 3],
    /// The x index runs fastest.
    coefficients: Vec<f64>,
    error: f64,
    range: Interval,
}

impl Bernstein {
    fn from_parts(bounds: Bounds, counts: [usize; 3], coefficients: Vec<f64>, error: f64) -> Self {
        let range = Interval::around(coefficients.iter().copied(), error);
        Self { bounds, counts, coefficients, error, range }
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
        let (count, stride) = (self.counts[axis], self.stride(axis));
        if count == 1 {
            return Interval { lower: 0.0, upper: 0.0 };
        }
        let factor = (count - 1) as f64 / (self.bounds.upper[axis] - self.bounds.lower[axis]);
        let slopes = self.coefficients.chunks_exact(count * stride).flat_map(|block| {
            block[stride..].iter().zip(block).map(|(next, this)| (next - this) * factor)
        });
        let error = 2.0 * self.error + ROUNDINGS_PER_STEP * ROUNDING * self.range.magnitude();
        Interval::around(slopes, error * factor + UNDERFLOW)
    }

    /// The parts below and above a coordinate inside the box.
    pub(crate) fn split_at(&self, axis: usize, coordinate: f64) -> [Self; 2] {
        let (lower, upper) = (self.bounds.lower[axis], self.bounds.upper[axis]);
        let fraction = (coordinate - lower) / (upper - lower);
        let (count, stride) = (self.counts[axis], self.stride(axis));
        let (mut below, mut above) = (self.coefficients.clone(), self.coefficients.clone());
        let blocks = below.chunks_exact_mut(count * stride);
        for (below, above) in blocks.zip(above.chunks_exact_mut(count * stride)) {
            de_casteljau(below, above, stride, fraction);
        }
        let inside = (0.0..=1.0).contains(&fraction);
        let added = (count - 1) as f64 * ROUNDINGS_PER_STEP * ROUNDING * self.range.magnitude();
        let error = if inside { self.error + added + UNDERFLOW } else { f64::INFINITY };
        let (mut first, mut second) = (self.bounds, self.bounds);
        (first.upper[axis], second.lower[axis]) = (coordinate, coordinate);
        [
            Self::from_parts(first, self.counts, below, error),
            Self::from_parts(second, self.counts, above, error),
        ]
    }

    /// The restriction to the lower or upper face across `axis`.
    pub(crate) fn face(&self, axis: usize, upper: bool) -> Self {
        let (count, stride) = (self.counts[axis], self.stride(axis));
        let start = if upper { (count - 1) * stride } else { 0 };
        let mut coefficients = Vec::with_capacity(self.coefficients.len() / count);
        for block in self.coefficients.chunks_exact(count * stride) {
            coefficients.extend_from_slice(&block[start..start + stride]);
        }
        let (mut bounds, mut counts) = (self.bounds, self.counts);
        let coordinate = if upper { bounds.upper[axis] } else { bounds.lower[axis] };
        (bounds.lower[axis], bounds.upper[axis], counts[axis]) = (coordinate, coordinate, 1);
        Self::from_parts(bounds, counts, coefficients, self.error)
    }

    /// The value, within [`Self::error`], at the corner that is upper on the given axes.
    pub(crate) fn corner(&self, upper: [bool; 3]) -> f64 {
        let offset = |axis: usize| usize::from(upper[axis]) * (self.counts[axis] - 1);
        self.coefficients[(0..3).map(|axis| offset(axis) * self.stride(axis)).sum::<usize>()]
    }

    fn stride(&self, axis: usize) -> usize {
        self.counts[..axis].iter().product()
    }
}

/// Splits rows of `stride` coefficients. Both slices enter holding the whole.
#[inline]
fn de_casteljau(below: &mut [f64], above: &mut [f64], stride: usize, fraction: f64) {
    let rest = 1.0 - fraction;
    for done in (stride..above.len()).step_by(stride) {
        let live = above.len() - done;
        for index in 0..live {
            above[index] = rest * above[index] + fraction * above[index + stride];
        }
        below[done..done + stride].copy_from_slice(&above[..stride]);
    }
}
