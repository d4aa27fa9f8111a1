//! The singular values of a bidiagonal matrix by bisection. Unlike LAPACK's routine it can be
//! cancelled, and faer has none.
//!
//! With qₖ and eₖ the squares of B's diagonal and of the entries above it, the pivots of
//! `BᵀB − shift²·I` are `pₖ = qₖ + sₖ`, where `s₁ = −shift²` and `sₖ₊₁ = eₖ·sₖ/pₖ − shift²`. As many
//! are positive as there are σ above the shift. This is the differential stationary qd transform of
//! LAPACK's dlaneg. It never forms `BᵀB`, and so finds even the smallest σ to full relative accuracy.

use pulp::{Arch, Simd, WithSimd};

use crate::control::Control;
use crate::error::Result;

/// Values sought side by side, so that their divisions overlap.
const LANES: usize = 32;
/// Squares of entries are raised to this, so that no product is 0·∞.
const LEAST_SQUARE: f64 = 1e-200;
/// A value below this is given as zero. It is far above what raising the squares can add.
const LEAST_VALUE: f64 = 1e-80;

/// Largest first, for a matrix scaled to about one. `above` has the entries above the diagonal.
pub(super) fn singular_values(
    diagonal: &[f64],
    above: &[f64],
    control: &Control,
) -> Result<Vec<f64>> {
    let order = diagonal.len();
    let square = |entry: f64| (entry * entry).max(LEAST_SQUARE);
    let beside = |k: usize| if k + 1 < order { above[k] } else { 0.0 };
    let squares: Vec<_> = (0..order).map(|k| [diagonal[k], beside(k)].map(square)).collect();
    let bound = 3.0 * squares.as_flattened().iter().copied().fold(1.0, f64::max).sqrt();
    let mut values = vec![0.0; order];
    for (index, values) in values.chunks_mut(LANES).enumerate() {
        control.check()?;
        Arch::new().dispatch(Bisection { squares: &squares, bound, first: index * LANES, values });
    }
    Ok(values)
}

/// The search for the singular values from the one numbered `first`, for each vector unit.
struct Bisection<'a> {
    squares: &'a [[f64; 2]],
    bound: f64,
    first: usize,
    values: &'a mut [f64],
}

impl WithSimd for Bisection<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let lanes = self.values.len().next_multiple_of(S::F64_LANES);
        // Positive doubles are ordered like their bits, so small values get every digit too.
        let mut low = [LEAST_VALUE.to_bits(); LANES];
        let mut high = [self.bound.to_bits(); LANES];
        for _ in 0..=(high[0] - low[0]).ilog2() {
            let mut shifts = [0.0; LANES];
            for lane in 0..LANES {
                shifts[lane] = f64::from_bits(low[lane].midpoint(high[lane]));
            }
            let counts = counts_above(simd, self.squares, &shifts[..lanes]);
            for lane in 0..LANES {
                let is_above = counts[lane] > (self.first + lane) as f64;
                low[lane] = if is_above { shifts[lane].to_bits() } else { low[lane] };
                high[lane] = if is_above { high[lane] } else { shifts[lane].to_bits() };
            }
        }
        for (value, low) in self.values.iter_mut().zip(low.map(f64::from_bits)) {
            *value = if low > LEAST_VALUE { low } else { 0.0 };
        }
    }
}

/// How many singular values exceed each shift. The shifts fill whole vectors.
#[inline(always)]
fn counts_above<S: Simd>(simd: S, squares: &[[f64; 2]], shifts: &[f64]) -> [f64; LANES] {
    let mut starts = [0.0; LANES];
    for lane in 0..shifts.len() {
        starts[lane] = -shifts[lane] * shifts[lane];
    }
    let mut all_s = starts;
    let mut all_counts = [0.0; LANES];
    let starts = S::as_simd_f64s(&starts[..shifts.len()]).0;
    let s = S::as_mut_simd_f64s(&mut all_s[..shifts.len()]).0;
    let counts = S::as_mut_simd_f64s(&mut all_counts[..shifts.len()]).0;
    let zero = simd.splat_f64s(0.0);
    let one = simd.splat_f64s(1.0);
    for &[q, e] in squares {
        for k in 0..starts.len() {
            let pivot = simd.add_f64s(simd.splat_f64s(q), s[k]);
            let is_negative = simd.less_than_f64s(pivot, zero);
            counts[k] = simd.add_f64s(counts[k], simd.select_f64s(is_negative, zero, one));
            // After a pivot of zero this is ∞/∞, whose limit is one.
            let quotient = simd.div_f64s(s[k], pivot);
            let ratio = simd.select_f64s(simd.equal_f64s(quotient, quotient), quotient, one);
            s[k] = simd.add_f64s(simd.mul_f64s(simd.splat_f64s(e), ratio), starts[k]);
        }
    }
    all_counts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_matrix_of_ones_has_cosines() {
        for order in [1, 2, 16, 37] {
            let ones = vec![1.0; order];
            let values = singular_values(&ones, &ones, &Control::new()).unwrap();
            assert_eq!(values.len(), order);
            for (value, k) in values.iter().zip(1..) {
                let angle = f64::from(k) * std::f64::consts::PI / (2 * order + 1) as f64;
                assert!((value - 2.0 * angle.cos()).abs() < 2e-15, "{order}: {values:?}");
            }
        }
    }

    #[test]
    fn zeros_stay_zero_and_small_values_keep_their_digits() {
        let diagonal = [0.0, 1e-30, -5.0, 0.0, 0.0, 3.0, 0.0];
        let above = [0.0, 0.0, 0.0, 0.0, 0.0, 4.0];
        let values = singular_values(&diagonal, &above, &Control::new()).unwrap();
        for (value, truth) in values.iter().zip([5.0, 5.0, 1e-30, 0.0, 0.0, 0.0, 0.0]) {
            assert!((value - truth).abs() <= 1e-15 * truth, "{values:?}");
        }
    }
}
