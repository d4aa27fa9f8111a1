//! Closed intervals of real numbers.

use std::ops::{Add, Mul, Sub};

/// An interval that holds every value of a function.
///
/// Its arithmetic rounds to nearest, so a proof that uses it must keep a margin for that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub(crate) lower: f64,
    pub(crate) upper: f64,
}

impl Interval {
    #[inline(always)]
    pub(crate) fn at(value: f64) -> Self {
        Self { lower: value, upper: value }
    }

    #[inline(always)]
    pub(crate) fn of([lower, upper]: [f64; 2]) -> Self {
        Self { lower, upper }
    }

    /// Between two numbers, in either order.
    #[inline(always)]
    pub(crate) fn between(a: f64, b: f64) -> Self {
        if a < b { Self { lower: a, upper: b } } else { Self { lower: b, upper: a } }
    }

    #[inline(always)]
    pub(crate) fn widened(self, margin: f64) -> Self {
        Self { lower: self.lower - margin, upper: self.upper + margin }
    }

    #[inline(always)]
    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            lower: Self::between(self.lower, other.lower).lower,
            upper: Self::between(self.upper, other.upper).upper,
        }
    }

    /// Of an interval that does not hold zero.
    #[inline(always)]
    pub(crate) fn reciprocal(self) -> Self {
        Self { lower: 1.0 / self.upper, upper: 1.0 / self.lower }
    }

    /// 1 or -1 if every value has that sign, otherwise 0.
    pub(crate) fn sign(self) -> i8 {
        i8::from(self.lower > 0.0) - i8::from(self.upper < 0.0)
    }

    /// The greatest absolute value.
    #[inline]
    pub(crate) fn magnitude(self) -> f64 {
        self.lower.abs().max(self.upper.abs())
    }

    /// Holds the same values, each uncertain by `error`. It is everything if that is not finite.
    #[inline]
    pub(crate) fn with_error(self, error: f64) -> Self {
        if !error.is_finite() {
            return Self { lower: f64::NEG_INFINITY, upper: f64::INFINITY };
        }
        Self { lower: (self.lower - error).next_down(), upper: (self.upper + error).next_up() }
    }
}

impl Add for Interval {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { lower: self.lower + other.lower, upper: self.upper + other.upper }
    }
}

impl Sub for Interval {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { lower: self.lower - other.upper, upper: self.upper - other.lower }
    }
}

impl Mul<f64> for Interval {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self::between(self.lower * factor, self.upper * factor)
    }
}

impl Mul for Interval {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        (self * other.lower).union(self * other.upper)
    }
}
