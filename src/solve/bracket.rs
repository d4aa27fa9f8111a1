//! The root of a function of one variable, between two arguments of opposite sign.

/// The root of `function` between two arguments where its values differ in sign, by false position
/// with the Illinois rule, and bisection when that is slow.
pub(crate) fn bracketed_root(function: impl Fn(f64) -> f64, mut a: f64, mut b: f64) -> f64 {
    const STEPS: usize = 400;
    let (mut at_a, mut at_b) = (function(a), function(b));
    let mut width = f64::INFINITY;
    for step in 0..STEPS {
        if at_b == 0.0 || (b - a).abs() <= f64::EPSILON * a.abs().max(b.abs()) {
            break;
        }
        let mut next = b - at_b / (at_b - at_a) * (b - a);
        if next == b && at_a.is_finite() && at_a.abs() < 1e3 * (at_b / f64::EPSILON).abs() {
            break;
        }
        let slow =
            step % 4 == 3 && (b - a).abs() > 0.5 * std::mem::replace(&mut width, (b - a).abs());
        if slow || next == b || !(a.min(b)..=a.max(b)).contains(&next) {
            next = 0.5 * (a + b);
        }
        let at_next = function(next);
        (a, at_a) = if (at_next < 0.0) == (at_b < 0.0) { (a, 0.5 * at_a) } else { (b, at_b) };
        (b, at_b) = (next, at_next);
    }
    b
}
