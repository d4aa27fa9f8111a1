//! From powers of the coordinates to the Bernstein basis of a box.
//!
//! Along each axis in turn, Horner's rule is run with the variable written as
//! `lower·(1 − t) + upper·t`. The results carry binomial coefficients until the very end, so that
//! nothing is divided before the cancellation is over.

use pulp::{Arch, Simd, WithSimd};

use super::degrees::Degrees;
use super::enclosure::{Bernstein, UNDERFLOW};
use super::net::Net;
use super::wide::{ROUNDING, Scalar};
use crate::geometry::Bounds;
use crate::poly::Polynomial;
use crate::poly::double_double::DoubleDouble;
use crate::poly::sweeps::Sweep;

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
        convert::<DoubleDouble>(polynomial, bounds)
    }
}

fn convert<S: Scalar>(polynomial: &Polynomial, bounds: &Bounds) -> Bernstein {
    // Lay the terms out on a grid, with x fastest.
    let terms: Vec<_> = polynomial.terms().filter(|term| term.1 != 0.0).collect();
    let mut counts: [usize; 3] =
        std::array::from_fn(|axis| terms.iter().map(|term| term.0[axis]).max().unwrap_or(0) + 1);
    let steps = counts.iter().sum::<usize>() as f64;
    let mut values = vec![S::from(0.0); counts.iter().product()];
    for &([i, j, k], coefficient) in &terms {
        values[(k * counts[1] + j) * counts[0] + i] = S::from(coefficient);
    }
    let sizes: Vec<f64> = values.iter().map(|value| value.rounded().abs() + UNDERFLOW).collect();
    let size = horner_on_grid(sizes, counts, bounds.reach());

    // Each change moves the slowest axis to the front, so three restore the order.
    let mut divisors = vec![1.0];
    for axis in (0..3).rev() {
        let ends = [bounds.lower[axis], bounds.upper[axis]];
        let binomials =
            Arch::new().dispatch(Change { values: &mut values, count: counts[axis], ends });
        counts[axis] = binomials.len();
        for divisor in std::mem::take(&mut divisors) {
            divisors.extend(binomials.iter().map(|binomial| divisor * binomial));
        }
    }
    let coefficients: Vec<f64> =
        values.iter().zip(&divisors).map(|(value, divisor)| value.rounded() / divisor).collect();

    // Bound the error. Headroom keeps the differences and sums of later steps finite.
    let largest = Sweep::range_of(&coefficients).magnitude();
    let bound = steps * ROUNDINGS_PER_DEGREE * (S::ERROR * size + ROUNDING * largest) + UNDERFLOW;
    let finite = coefficients.iter().all(|coefficient| (4.0 * coefficient).is_finite());
    let error = if finite && bound.is_finite() { bound } else { f64::INFINITY };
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

/// The change of basis along the slowest axis, which has `count` powers and becomes the fastest. A
/// flat axis shrinks to one coefficient.
struct Change<'a, T> {
    values: &'a mut Vec<T>,
    count: usize,
    ends: [f64; 2],
}

impl<T: Scalar> WithSimd for Change<'_, T> {
    /// The binomial coefficients that the results carry.
    type Output = Vec<f64>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Vec<f64> {
        let Self { values, count, ends } = self;
        let zero = T::from(0.0);
        let [lower, upper] = ends.map(T::from);
        let kept = if ends[0] == ends[1] { 1 } else { count };
        let stride = values.len() / count;

        // Layer i + 1 is that of tⁱ, after a layer of zeros.
        let mut layers = vec![zero; (kept + 1) * stride];
        let mut binomials = vec![zero; kept];
        binomials[0] = T::from(1.0);
        for step in 0..count {
            let terms = &values[(count - 1 - step) * stride..][..stride];
            for i in (0..=step.min(kept - 1)).rev() {
                if i > 0 {
                    binomials[i] = binomials[i] + binomials[i - 1];
                }
                let binomial = binomials[i];
                let (carried, rest) = layers[i * stride..].split_at_mut(stride);
                let sums = &mut rest[..stride];
                for at in 0..stride {
                    sums[at] = sums[at] * lower + carried[at] * upper + terms[at] * binomial;
                }
            }
        }

        values.truncate(kept * stride);
        for at in 0..stride {
            for i in 0..kept {
                values[at * kept + i] = layers[(i + 1) * stride + at];
            }
        }
        binomials.into_iter().map(T::rounded).collect()
    }
}
