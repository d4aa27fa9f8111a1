//! Sums, products and ratios of the coordinates of a net.

use std::array::from_fn;

use super::net::PatchNet;
use crate::control::Control;
use crate::error::Result;
use crate::poly::binomials;

/// A product with more multiplications than this polls for cancellation as it goes.
const LONG_PRODUCT: usize = 1 << 16;

/// Bernstein coefficients times their binomials. In this form a product is a convolution, and
/// the ratios between two polynomials of one degree are those of their Bernstein coefficients.
#[derive(Clone, Debug)]
pub(super) struct Scaled {
    /// The number of rows, which follow each other along v, and of columns.
    pub counts: [usize; 2],
    pub values: Vec<f64>,
}

impl Scaled {
    /// The polynomials `w·x`, `w·y`, `w·z` and `w` of a net.
    pub(super) fn coordinates(net: &PatchNet) -> [Self; 4] {
        let [of_column, of_row] = net.degrees.0.map(binomials);
        let counts = [of_row.len(), of_column.len()];
        from_fn(|k| {
            let mut values = Vec::with_capacity(net.values.len());
            for (row, outer) in net.values.chunks(counts[1]).zip(&of_row) {
                values.extend(row.iter().zip(&of_column).map(|(at, inner)| at[k] * outer * inner));
            }
            Self { counts, values }
        })
    }

    pub(super) fn times(&self, other: &Self, control: &Control) -> Result<Self> {
        let counts: [usize; 2] = from_fn(|k| self.counts[k] + other.counts[k] - 1);
        let mut values = vec![0.0; counts[0] * counts[1]];
        let long = self.values.len() * other.values.len() > LONG_PRODUCT;
        for (i, row) in self.values.chunks(self.counts[1]).enumerate() {
            if long {
                control.check()?;
            }
            let sums = values[i * counts[1]..].chunks_mut(counts[1]);
            for (sum, other_row) in sums.zip(other.values.chunks(other.counts[1])) {
                for (j, factor) in row.iter().enumerate() {
                    for (entry, value) in sum[j..].iter_mut().zip(other_row) {
                        *entry += factor * value;
                    }
                }
            }
        }
        Ok(Self { counts, values })
    }

    /// `Σ factor · polynomial`, for polynomials of one degree.
    pub(super) fn sum<const N: usize>(terms: [(f64, &Self); N]) -> Self {
        let first = terms[0].1;
        let entry = |k: usize| terms.iter().map(|(factor, term)| factor * term.values[k]).sum();
        Self { counts: first.counts, values: (0..first.values.len()).map(entry).collect() }
    }

    /// The ratios of the coefficients, whose hull holds the ratio of the polynomials. There are
    /// none unless the denominator's are positive. At a base point both are zero, which adds
    /// nothing to the hull: that ratio is NaN, which `f64::max` and `f64::min` pass over.
    pub(super) fn over(&self, denominator: &Self) -> Option<Vec<f64>> {
        let mut ratios = Vec::with_capacity(self.values.len());
        for (&top, &bottom) in self.values.iter().zip(&denominator.values) {
            let ratio = top / bottom;
            let base_point = top == 0.0 && bottom == 0.0;
            if !(base_point || (bottom > 0.0 && ratio.is_finite())) {
                return None;
            }
            ratios.push(ratio);
        }
        Some(ratios)
    }
}
