//! The root of a function of one variable, between two arguments of opposite sign.
//!
//! False position takes the zero of the chord from `(a, f(a))` to `(b, f(b))`, where `b` is the
//! newest argument. If an end stays, the Illinois rule halves its value, which restores superlinear
//! convergence (Dowell and Jarratt, *A modified regula falsi method*, 1971). Bisection takes over
//! whenever the bracket shrinks too slowly, as it does at a multiple root.

/// The bracket halves at least once in two periods, so this many steps leave 2⁻⁵⁰ of it at worst.
const MAX_STEPS: usize = 400;
/// Steps between two looks at the bracket's width: one whole Illinois cycle of three, and one more.
const PERIOD: usize = 4;
/// A chord that does not move `b` proves convergence only if it is not nearly vertical: `f(a)` may
/// be at most this many times `f(b)`.
const STEEPEST_CHORD: f64 = 1e3 / f64::EPSILON;

/// The root of `function` between two arguments where its values differ in sign, to rounding.
pub(crate) fn bracketed_root(function: impl Fn(f64) -> f64, mut a: f64, mut b: f64) -> f64 {
    let mut at_a = function(a);
    let mut at_b = function(b);
    let mut earlier_width = f64::INFINITY;
    for step in 1..=MAX_STEPS {
        let width = (b - a).abs();
        if at_b == 0.0 || width <= f64::EPSILON * a.abs().max(b.abs()) {
            break;
        }

        // Choose the chord's zero, or else the middle.
        let chord_zero = b - at_b / (at_b - at_a) * (b - a);
        if chord_zero == b && at_a.is_finite() && at_a.abs() < STEEPEST_CHORD * at_b.abs() {
            break;
        }
        let mut is_slow = false;
        if step % PERIOD == 0 {
            is_slow = width > 0.5 * earlier_width;
            earlier_width = width;
        }
        let is_inside = chord_zero != b && (a.min(b)..=a.max(b)).contains(&chord_zero);
        let next = if is_inside && !is_slow { chord_zero } else { 0.5 * (a + b) };

        // Keep the end whose sign differs.
        let at_next = function(next);
        if (at_next < 0.0) == (at_b < 0.0) {
            at_a *= 0.5;
        } else {
            (a, at_a) = (b, at_b);
        }
        (b, at_b) = (next, at_next);
    }
    b
}

/// Newton's method kept inside a bracket, for a caller that has the derivative. The caller does the
/// evaluating, so that many roots can share each SIMD batch.
pub(crate) struct NewtonBracket {
    /// Where to evaluate next, and in the end the root.
    pub at: f64,
    /// Arguments at which the function is negative, and is not.
    negative: f64,
    positive: f64,
    /// Convergence is quadratic, so the step after one this short is lost in rounding.
    short: f64,
    steps_left: u8,
}

impl NewtonBracket {
    /// A short step, relative to the first bracket.
    const SHORT: f64 = 1e-8;
    /// More than bisection needs to exhaust a double.
    const MAX_STEPS: u8 = 80;

    pub fn new(negative: f64, positive: f64) -> Self {
        let short = Self::SHORT * (positive - negative).abs();
        let at = 0.5 * (negative + positive);
        Self { at, negative, positive, short, steps_left: Self::MAX_STEPS }
    }

    /// Takes a step from the value and derivative at `at`.
    #[inline]
    pub fn step(&mut self, value: f64, slope: f64) {
        if value < 0.0 {
            self.negative = self.at;
        } else {
            self.positive = self.at;
        }
        let newton = if value == 0.0 { self.at } else { self.at - value / slope };
        let ends = self.negative.min(self.positive)..=self.negative.max(self.positive);
        let is_inside = ends.contains(&newton);
        let next = if is_inside { newton } else { 0.5 * (self.negative + self.positive) };
        let is_last = next == self.at || is_inside && (next - self.at).abs() <= self.short;
        self.steps_left = if is_last { 0 } else { self.steps_left - 1 };
        self.at = next;
    }

    #[inline]
    pub fn is_done(&self) -> bool {
        self.steps_left == 0
    }
}
