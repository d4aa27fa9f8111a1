//! The singular values of a bidiagonal matrix by bisection. Unlike LAPACK's routine it can be
//! cancelled, and faer has none.
//!
//! The symmetric tridiagonal matrix T with a zero diagonal, and the bidiagonal's entries bₖ beside it
//! in turn, has the eigenvalues ±σ. The pivots of `T − shift·I` are `pₖ = −shift − bₖ²/pₖ₋₁`, and as
//! many are positive as there are σ above the shift. Demmel and Kahan, "Accurate singular values of
//! bidiagonal matrices" (1990), show that this finds even the smallest to full relative accuracy.

use crate::control::Control;
use crate::error::Result;

/// Values sought side by side, so that their divisions overlap.
const LANES: usize = 32;
/// Squares of entries are raised to this, so that no pivot is 0/0.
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
    let entry = |at: usize| if at.is_multiple_of(2) { diagonal[at / 2] } else { above[at / 2] };
    let squares: Vec<_> =
        (0..2 * order - 1).map(|at| entry(at).powi(2).max(LEAST_SQUARE)).collect();
    let bound = 3.0 * squares.iter().copied().fold(1.0, f64::max).sqrt();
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
fn counts_above(squares: &[f64], shifts: [f64; LANES]) -> [u64; LANES] {
    let mut pivots = shifts.map(|shift| -shift);
    let mut counts = [0; LANES];
    for square in squares {
        for lane in 0..LANES {
            pivots[lane] = -shifts[lane] - square / pivots[lane];
            counts[lane] += !pivots[lane].to_bits() >> 63;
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
