//! Roots on [0, 1] of a polynomial in one variable, from its Bernstein coefficients.

use super::{Range, UNDERFLOW, de_casteljau, error_after_split};

/// An interval this short is not split again.
const SHORTEST: f64 = 4.0 * f64::EPSILON;
/// Coefficients within this many error bounds of zero are noise, which splitting cannot resolve.
const NOISE: f64 = 4.0;
/// More than bisection needs to exhaust a double.
const MAX_REFINEMENTS: usize = 80;

/// A part of [0, 1] that may hold roots.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Root {
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    /// The best estimate of the root.
    pub(crate) at: f64,
    /// Whether the interval is proven to hold exactly one root, a simple one. Otherwise the
    /// polynomial is within rounding of zero here: a multiple root, a cluster, a near miss, or a
    /// root at an end of [0, 1].
    pub(crate) simple: bool,
}

/// Intervals in increasing order that hold every root, given that each coefficient is within
/// `error` of the exact one.
pub(crate) fn roots(coefficients: &[f64], error: f64) -> Vec<Root> {
    let mut found = Vec::new();
    if !coefficients.is_empty() {
        let finite = coefficients.iter().all(|coefficient| coefficient.is_finite());
        isolate(
            coefficients,
            if finite { error + UNDERFLOW } else { f64::INFINITY },
            [0.0, 1.0],
            &mut found,
        );
    }
    found
}

fn isolate(coefficients: &[f64], error: f64, [lower, upper]: [f64; 2], found: &mut Vec<Root>) {
    let range = Range::around(coefficients.iter().copied(), error);
    if range.sign() != 0 {
        return;
    }
    let width = upper - lower;
    let next_error = error_after_split(error, coefficients.len(), range.magnitude());
    if changes_sign_once(coefficients, error) {
        found.push(Root { lower, upper, at: lower + width * refine(coefficients), simple: true });
    } else if width <= SHORTEST || !error.is_finite() || range.magnitude() <= NOISE * error {
        let touching = found.pop_if(|last| !last.simple && last.upper == lower);
        let lower = touching.map_or(lower, |last| last.lower);
        found.push(Root { lower, upper, at: 0.5 * (lower + upper), simple: false });
    } else {
        // Simple roots are often at simple fractions: step aside from one that is in the way.
        let clear =
            |&fraction: &f64| value_and_slope(coefficients, fraction).0.abs() > NOISE * next_error;
        let middle = lower + width * [0.5, 0.4375].into_iter().find(clear).unwrap_or(0.5);
        let (mut below, mut above) = (coefficients.to_vec(), coefficients.to_vec());
        de_casteljau(&mut below, &mut above, 1, (middle - lower) / width);
        isolate(&below, next_error, [lower, middle], found);
        isolate(&above, next_error, [middle, upper], found);
    }
}

/// Descartes' rule of signs. One coefficient of unknown sign may stand at the change.
fn changes_sign_once(coefficients: &[f64], error: f64) -> bool {
    let sign = coefficients[0].signum();
    let first = coefficients.iter().take_while(|&&value| sign * value > error).count();
    let last = coefficients.iter().rev().take_while(|&&value| -sign * value > error).count();
    first > 0 && last > 0 && first + last + 1 >= coefficients.len()
}

/// The only root, by Newton steps kept inside a bracket.
fn refine(coefficients: &[f64]) -> f64 {
    let (first, last) = (coefficients[0], coefficients[coefficients.len() - 1]);
    let (mut lower, mut upper, mut at) = (0.0, 1.0, first / (first - last));
    for _ in 0..MAX_REFINEMENTS {
        let (value, slope) = value_and_slope(coefficients, at);
        *(if (value > 0.0) == (first > 0.0) { &mut lower } else { &mut upper }) = at;
        let newton = at - value / slope;
        if value == 0.0 || (newton - at).abs() <= f64::EPSILON || upper - lower <= f64::EPSILON {
            break;
        }
        at = if lower < newton && newton < upper { newton } else { 0.5 * (lower + upper) };
    }
    at
}

/// The value and derivative in linear time, by Horner's rule in `1 − t`.
fn value_and_slope(coefficients: &[f64], t: f64) -> (f64, f64) {
    let degree = coefficients.len() - 1;
    if degree == 0 {
        return (coefficients[0], 0.0);
    }
    let (mut below, mut above, mut weight) = (coefficients[0], coefficients[1], 1.0);
    for i in 1..degree {
        weight *= t * (degree - i) as f64 / i as f64;
        below = below * (1.0 - t) + weight * coefficients[i];
        above = above * (1.0 - t) + weight * coefficients[i + 1];
    }
    ((1.0 - t) * below + t * above, degree as f64 * (above - below))
}
