//! The singular values of a bidiagonal matrix by bisection. Unlike LAPACK's routine it can be
//! cancelled, and faer has none.
//!
//! With qₖ and eₖ the squares of B's diagonal and of the entries above it, the pivots of
//! `BᵀB − shift²·I` are `pₖ = qₖ + sₖ`, where `s₁ = −shift²` and `sₖ₊₁ = eₖ·sₖ/pₖ − shift²`. As many
//! are positive as there are σ above the shift. This is the differential stationary qd transform of
//! LAPACK's dlaneg. It never forms `BᵀB`, and so finds even the smallest σ to full relative accuracy.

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
    let mut values = Vec::with_capacity(order + LANES);
    for first in (0..order).step_by(LANES) {
        control.check()?;
        // Positive doubles are ordered like their bits, so small values get every digit too.
        let mut low = [LEAST_VALUE.to_bits(); LANES];
        let mut high = [bound.to_bits(); LANES];
        while (0..LANES).any(|lane| high[lane] - low[lane] > 1) {
            let middle: [u64; LANES] = std::array::from_fn(|lane| low[lane].midpoint(high[lane]));
            let counts = pulp::Arch::new().dispatch(
                #[inline(always)]
                || counts_above(&squares, middle.map(f64::from_bits)),
            );
            for (lane, middle) in middle.into_iter().enumerate() {
                let end = if counts[lane] > (first + lane) as u64 { &mut low } else { &mut high };
                end[lane] = middle;
            }
        }
        values.extend(low.map(f64::from_bits).map(|low| if low > LEAST_VALUE { low } else { 0.0 }));
    }
    values.truncate(order);
    Ok(values)
}

/// How many singular values exceed each shift.
#[inline(always)]
fn counts_above(squares: &[[f64; 2]], shifts: [f64; LANES]) -> [u64; LANES] {
    let squared_shifts = shifts.map(|shift| shift * shift);
    let mut s = squared_shifts.map(|square| -square);
    let mut counts = [0; LANES];
    for &[q, e] in squares {
        for lane in 0..LANES {
            let pivot = q + s[lane];
            counts[lane] += !pivot.to_bits() >> 63;
            // After a pivot of zero this is ∞/∞, whose limit is one.
            let ratio = s[lane] / pivot;
            s[lane] = e * if ratio.is_nan() { 1.0 } else { ratio } - squared_shifts[lane];
        }
    }
    counts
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
