//! Numbers held as the sum of two doubles.

use std::ops::{Add, Mul};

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

    fn rounded(self) -> f64 {
        self
    }
}

/// A double and its rounding error.
#[derive(Clone, Copy)]
pub(super) struct Wide(f64, f64);

impl Wide {
    /// Knuth's exact sum.
    fn sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        let from_b = sum - a;
        Self(sum, (a - (sum - from_b)) + (b - from_b))
    }
}

impl Scalar for Wide {
    const ERROR: f64 = 16.0 * ROUNDING * ROUNDING;

    fn rounded(self) -> f64 {
        self.0
    }
}

impl From<f64> for Wide {
    fn from(value: f64) -> Self {
        Self(value, 0.0)
    }
}

impl Add for Wide {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let Self(high, low) = Self::sum(self.0, other.0);
        Self::sum(high, low + (self.1 + other.1))
    }
}

impl Mul for Wide {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let high = self.0 * other.0;
        Self::sum(high, self.0.mul_add(other.0, -high) + (self.0 * other.1 + self.1 * other.0))
    }
}
