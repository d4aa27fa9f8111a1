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
