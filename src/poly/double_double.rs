//! Numbers held as the unevaluated sum of two doubles: about 32 digits.
//!
//! Both operations rest on error-free transformations: Knuth's sum, and the product whose error one
//! fused multiply-add gives (Dekker, *A floating-point technique for extending the available
//! precision*, 1971). With u = 2⁻⁵³, the error of each is below 16u² times its result on the
//! absolute values of the operands.
//!
//! Everything is always inlined, so that lanes of doubles compile to the caller's SIMD.

use std::ops::{Add, Mul, Sub};

/// A double, or several that are worked on side by side.
pub(crate) trait Word:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    const ZERO: Self;

    /// `self · other − product` exactly, where `product` is `self · other` rounded.
    fn product_error(self, other: Self, product: Self) -> Self;
}

impl Word for f64 {
    const ZERO: Self = 0.0;

    #[inline(always)]
    fn product_error(self, other: Self, product: Self) -> Self {
        self.mul_add(other, -product)
    }
}

/// The number `high + low`, where `low` is within the rounding of `high`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DoubleDouble<W = f64> {
    high: W,
    low: W,
}

impl<W: Word> DoubleDouble<W> {
    /// The number, rounded.
    #[inline(always)]
    pub(crate) fn high(self) -> W {
        self.high
    }

    /// `large + small`. It is exact if `large` has the greater exponent; otherwise its error is
    /// the rounding of `small`, which is of second order wherever this is used.
    #[inline(always)]
    fn normalized(large: W, small: W) -> Self {
        let high = large + small;
        Self { high, low: small - (high - large) }
    }
}

impl<W: Word> From<W> for DoubleDouble<W> {
    #[inline(always)]
    fn from(value: W) -> Self {
        Self { high: value, low: W::ZERO }
    }
}

impl<W: Word> Add for DoubleDouble<W> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let sum = self.high + other.high;
        let from_other = sum - self.high;
        let error = (self.high - (sum - from_other)) + (other.high - from_other);
        Self::normalized(sum, error + self.low + other.low)
    }
}

impl<W: Word> Sub for DoubleDouble<W> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + Self { high: W::ZERO - other.high, low: W::ZERO - other.low }
    }
}

impl<W: Word> Mul for DoubleDouble<W> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let product = self.high * other.high;
        let error = self.high.product_error(other.high, product);
        Self::normalized(product, error + self.high * other.low + self.low * other.high)
    }
}
