//! Checks of long arrays for NaN and infinity.

use crate::control::vectorized;

/// Whether no number is NaN or infinite.
pub(crate) fn all_finite(numbers: &[f64]) -> bool {
    largest_magnitude(numbers).is_finite()
}

/// It is not finite unless all the numbers are.
pub(crate) fn largest_magnitude(numbers: &[f64]) -> f64 {
    vectorized(
        #[inline(always)]
        || {
            let magnitudes = numbers.iter().map(|number| number.to_bits() << 1);
            f64::from_bits(magnitudes.fold(0, u64::max) >> 1)
        },
    )
}
