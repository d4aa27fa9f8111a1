//! Closed intervals of real numbers.

/// An interval that holds every value of a function.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub(crate) lower: f64,
    pub(crate) upper: f64,
}

impl Interval {
    /// 1 or -1 if every value has that sign, otherwise 0.
    pub(crate) fn sign(self) -> i8 {
        i8::from(self.lower > 0.0) - i8::from(self.upper < 0.0)
    }

    /// The greatest absolute value.
    pub(crate) fn magnitude(self) -> f64 {
        self.lower.abs().max(self.upper.abs())
    }

    /// Holds the values, each uncertain by `error`. It is everything if `error` is not finite.
    pub(crate) fn around(values: impl Iterator<Item = f64>, error: f64) -> Self {
        let (mut lower, mut upper) = (f64::INFINITY, f64::NEG_INFINITY);
        if !error.is_finite() {
            return Self { lower: upper, upper: lower };
        }
        for value in values {
            lower = if value < lower { value } else { lower };
            upper = if value > upper { value } else { upper };
        }
        Self { lower: (lower - error).next_down(), upper: (upper + error).next_up() }
    }
}
