//! The two precisions in which a polynomial is brought to Bernstein form.

use std::ops::{Add, Mul};

use crate::poly::double_double::DoubleDouble;

/// The relative error of one rounding.
pub(super) const ROUNDING: f64 = f64::EPSILON / 2.0;

/// The arithmetic that a change of basis needs.
pub(super) trait Scalar: Copy + From<f64> + Add<Output = Self> + Mul<Output = Self> {
    /// Bounds the error of an operation, relative to its result on absolute values.
    const ERROR: f64;

    fn rounded(self) -> f64;
}

impl Scalar for f64 {
    const ERROR: f64 = ROUNDING;

    #[inline(always)]
    fn rounded(self) -> f64 {
        self
    }
}

impl Scalar for DoubleDouble {
    const ERROR: f64 = 16.0 * ROUNDING * ROUNDING;

    #[inline(always)]
    fn rounded(self) -> f64 {
        self.high()
    }
}
