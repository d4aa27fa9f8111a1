//! From powers of the coordinates to the Bernstein basis of a box.

use super::degrees::Degrees;
use super::enclosure::{Bernstein, UNDERFLOW};
use super::net::Net;
use super::wide::{ROUNDING, Scalar, Wide};
use crate::geometry::{Bounds, Interval};
use crate::poly::Polynomial;

/// Roundings per degree and axis: two products, two sums, and one in a binomial coefficient.
const ROUNDINGS_PER_DEGREE: f64 = 5.0;

impl Bernstein {
    /// The form of `polynomial` on `bounds`. A box that is flat along an axis is allowed.
    ///
    /// The error is relative to the sum of the terms' absolute values, and splitting keeps it.
    pub(crate) fn new(polynomial: &Polynomial, bounds: &Bounds) -> Self {
        convert::<f64>(polynomial, bounds)
    }

    /// Like [`Self::new`], in twice the precision and about ten times slower. Its error is
    /// relative to the values on the box, unless the terms cancel to more than 14 digits.
    pub(crate) fn precise(polynomial: &Polynomial, bounds: &Bounds) -> Self {
        convert::<Wide>(polynomial, bounds)
    }
}

fn convert<S: Scalar>(polynomial: &Polynomial, bounds: &Bounds) -> Bernstein {
    let terms: Vec<_> = polynomial.terms().filter(|term| term.1 != 0.0).collect();
    let mut counts: [usize; 3] =
        std::array::from_fn(|axis| terms.iter().map(|term| term.0[axis]).max().unwrap_or(0) + 1);
    let steps = counts.iter().sum::<usize>() as f64;
    let mut values = vec![S::from(0.0); counts.iter().product()];
    for &([i, j, k], coefficient) in &terms {
        values[(k * counts[1] + j) * counts[0] + i] = S::from(coefficient);
    }
    let reach = [0, 1, 2].map(|axis| bounds.lower[axis].abs().max(bounds.upper[axis].abs()));
    let sizes: Vec<f64> = values.iter().map(|value| value.rounded().abs() + UNDERFLOW).collect();
    let size = horner_on_grid(sizes, counts, reach);
    let mut divisors = vec![1.0];
    for axis in 0..3 {
        let ends = [bounds.lower[axis], bounds.upper[axis]];
        let binomials = change_axis(&mut values, divisors.len(), counts[axis], ends);
        counts[axis] = binomials.len();
        divisors = binomials.iter().flat_map(|b| divisors.iter().map(move |d| d * b)).collect();
    }
    let coefficients: Vec<f64> =
        values.iter().zip(&divisors).map(|(value, divisor)| value.rounded() / divisor).collect();
    let largest = Interval::around(coefficients.iter().copied(), 0.0).magnitude();
    let error = steps * ROUNDINGS_PER_DEGREE * (S::ERROR * size + ROUNDING * largest) + UNDERFLOW;
    // Headroom keeps the differences and sums of later steps finite.
    let finite = coefficients.iter().all(|coefficient| (4.0 * coefficient).is_finite());
    let error = if finite && error.is_finite() { error } else { f64::INFINITY };
    let net = Net { degrees: Degrees(counts.map(|count| count - 1)), values: coefficients };
    Bernstein::from_parts(*bounds, net, error)
}

fn horner_on_grid(mut values: Vec<f64>, counts: [usize; 3], point: [f64; 3]) -> f64 {
    for axis in 0..3 {
        let horner = |row: &[f64]| row.iter().rev().fold(0.0, |sum, c| sum * point[axis] + c);
        values = values.chunks_exact(counts[axis]).map(horner).collect();
    }
    values[0]
}

/// Horner's rule with the variable written as `lower·(1 − t) + upper·t`, along one axis.
///
/// The results still carry the binomial coefficients that are returned, so that nothing is divided
/// before the cancellation is over. A flat axis shrinks to one coefficient.
fn change_axis<S: Scalar>(
    values: &mut Vec<S>,
    stride: usize,
    count: usize,
    ends: [f64; 2],
) -> Vec<f64> {
    let zero = S::from(0.0);
    let [lower, upper] = ends.map(S::from);
    let kept = if ends[0] == ends[1] { 1 } else { count };
    let mut changed = vec![zero; values.len() / count * kept];
    let mut binomials = vec![zero; kept];
    binomials[0] = S::from(1.0);
    for step in 0..count {
        let last = step.min(kept - 1);
        for i in (1..=last).rev() {
            binomials[i] = binomials[i] + binomials[i - 1];
        }
        let blocks = values.chunks_exact(count * stride);
        for (block, sums) in blocks.zip(changed.chunks_exact_mut(kept * stride)) {
            let terms = &block[(count - 1 - step) * stride..][..stride];
            for i in (0..=last).rev() {
                for (at, &term) in (i * stride..).zip(terms) {
                    let carried = if i > 0 { sums[at - stride] * upper } else { zero };
                    sums[at] = sums[at] * lower + carried + term * binomials[i];
                }
            }
        }
    }
    *values = changed;
    binomials.into_iter().map(S::rounded).collect()
}
