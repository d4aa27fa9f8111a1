//! Polynomials and power series in one variable modulo a prime, lowest power first.
//! A polynomial has no zero on top, so the zero polynomial is empty.

use super::{Field, LAZY_TERMS};
use crate::control::vectorized;

pub(crate) fn trimmed(mut polynomial: Vec<f64>) -> Vec<f64> {
    polynomial.truncate(polynomial.iter().rposition(|&term| term != 0.0).map_or(0, |top| top + 1));
    polynomial
}

pub(crate) fn value(field: Field, polynomial: &[f64], at: f64) -> f64 {
    polynomial.iter().rev().fold(0.0, |sum, term| field.reduce(sum * at + term))
}

/// The same polynomial in `variable − origin`.
pub(crate) fn shifted(field: Field, polynomial: &[f64], origin: f64) -> Vec<f64> {
    let mut terms = polynomial.to_vec();
    for done in 1..terms.len() {
        for k in (done..terms.len()).rev() {
            terms[k - 1] = field.reduce(terms[k - 1] + origin * terms[k]);
        }
    }
    terms
}

pub(crate) fn derivative(field: Field, polynomial: &[f64]) -> Vec<f64> {
    (1..polynomial.len()).map(|power| field.times(polynomial[power], power as f64)).collect()
}

/// The first `length` terms of the product.
pub(crate) fn series_product(field: Field, a: &[f64], b: &[f64], length: usize) -> Vec<f64> {
    // A run of the product stays in registers while a window slides back along `b`.
    const RUN: usize = 32;
    let b = &b[..b.len().min(length)];
    let mut padded = vec![0.0; b.len() + 2 * RUN];
    padded[RUN..RUN + b.len()].copy_from_slice(b);
    let mut product = vec![0.0; length.next_multiple_of(RUN)];
    vectorized(
        #[inline(always)]
        || {
            for (index, run) in product.chunks_exact_mut(RUN).enumerate() {
                let start = index * RUN;
                let mut sums = [0.0; RUN];
                let end = a.len().min(start + RUN);
                for first in (start.saturating_sub(b.len())..end).step_by(LAZY_TERMS) {
                    for power in first..end.min(first + LAZY_TERMS) {
                        let window = &padded[start + RUN - power..][..RUN];
                        (0..RUN).for_each(|k| sums[k] += a[power] * window[k]);
                    }
                    field.scale(&mut sums, 1.0);
                }
                run.copy_from_slice(&sums);
            }
        },
    );
    product.truncate(length);
    product
}

/// The first `length` terms of `a / b`, where `b` starts with a term other than zero.
pub(crate) fn series_quotient(field: Field, a: &[f64], b: &[f64], length: usize) -> Vec<f64> {
    let mut rest = a.to_vec();
    let inverse = field.inverse(b[0]);
    rest.resize(length, 0.0);
    vectorized(
        #[inline(always)]
        || {
            for power in 0..length {
                let term = field.times(field.reduce(rest[power]), inverse);
                rest[power] = term;
                rest[power + 1..].iter_mut().zip(&b[1..]).for_each(|(sum, by)| *sum -= term * by);
                if (power + 1).is_multiple_of(LAZY_TERMS) {
                    field.scale(&mut rest, 1.0);
                }
            }
        },
    );
    rest
}

/// The quotient and remainder by a divisor other than zero.
pub(crate) fn divide(field: Field, mut rest: Vec<f64>, divisor: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let degree = divisor.len() - 1;
    if rest.len() <= degree {
        return (Vec::new(), trimmed(rest));
    }
    let inverse = field.inverse(divisor[degree]);
    vectorized(
        #[inline(always)]
        || {
            for shift in (0..rest.len() - degree).rev() {
                let term = field.times(field.reduce(rest[shift + degree]), inverse);
                rest[shift + degree] = term;
                let lower = &mut rest[shift..shift + degree];
                lower.iter_mut().zip(divisor).for_each(|(sum, by)| *sum -= term * by);
                if shift.is_multiple_of(LAZY_TERMS) {
                    field.scale(lower, 1.0);
                }
            }
        },
    );
    let quotient = rest.split_off(degree);
    (quotient, trimmed(rest))
}

/// The quotient by a divisor other than zero.
pub(crate) fn quotient(field: Field, dividend: &[f64], divisor: &[f64]) -> Vec<f64> {
    divide(field, dividend.to_vec(), divisor).0
}

/// A greatest common divisor, at any scale.
pub(crate) fn gcd(field: Field, a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut a = trimmed(a.to_vec());
    let mut b = trimmed(b.to_vec());
    while !b.is_empty() {
        let remainder = divide(field, a, &b).1;
        (a, b) = (b, remainder);
    }
    a
}

/// The polynomial with these values at 0, 1, 2 and so on.
pub(crate) fn interpolate(field: Field, mut values: Vec<f64>) -> Vec<f64> {
    let count = values.len();
    for order in 1..count {
        let inverse = field.inverse(order as f64);
        for k in (order..count).rev() {
            values[k] = field.times(values[k] - values[k - 1], inverse);
        }
    }
    for node in (0..count).rev() {
        for k in node + 1..count {
            values[k - 1] = field.reduce(values[k - 1] - node as f64 * values[k]);
        }
    }
    trimmed(values)
}

/// The degrees of the irreducible factors of a polynomial of degree two or more, or `None` if one
/// is repeated. The factors of degree k are those shared with `x^(p^k) − x`.
pub(crate) fn factor_degrees(field: Field, polynomial: &[f64]) -> Option<Vec<usize>> {
    let degree = polynomial.len() - 1;
    if gcd(field, polynomial, &derivative(field, polynomial)).len() > 1 {
        return None;
    }
    let times = |a: &[f64], b: &[f64]| product_modulo(field, a, b, polynomial);
    let frobenius = power_modulo(field, &[0.0, 1.0], field.prime(), polynomial);
    let powers = std::iter::successors(Some(vec![1.0]), |power| Some(times(power, &frobenius)));
    let powers: Vec<_> = powers.take(degree).collect();
    let mut rest = polynomial.to_vec();
    let mut power = vec![0.0, 1.0];
    let mut degrees = Vec::new();
    for k in 1.. {
        if rest.len() <= 2 * k {
            break;
        }
        let mut next = vec![0.0; degree];
        power.iter().zip(&powers).for_each(|(&term, of)| field.add_multiple(&mut next, term, of));
        power.clone_from(&next);
        next[1] -= 1.0;
        let shared = gcd(field, &rest, &next);
        degrees.extend(std::iter::repeat_n(k, (shared.len() - 1) / k));
        rest = quotient(field, &rest, &shared);
    }
    degrees.extend((rest.len() > 1).then_some(rest.len() - 1));
    Some(degrees)
}

/// A root of a polynomial that is not constant, if it has one, by Cantor and Zassenhaus's method:
/// `xᵖ − x` has every residue as a root, and `(x + a)^((p−1)/2) − 1` a random half of them.
pub(crate) fn root(field: Field, polynomial: &[f64], generator: &mut fastrand::Rng) -> Option<f64> {
    let shared = |base: &[f64], exponent: u32, less: &[f64], modulus: &[f64]| {
        let mut difference = power_modulo(field, base, exponent, modulus);
        difference.resize(modulus.len(), 0.0);
        field.add_multiple(&mut difference, -1.0, less);
        gcd(field, modulus, &difference)
    };
    let x = [0.0, 1.0];
    let mut factor = shared(&x, field.prime(), &x, polynomial);
    while factor.len() > 2 {
        let half = shared(&[field.random(generator), 1.0], field.prime() / 2, &[1.0], &factor);
        if half.len() > 1 {
            factor = half;
        }
    }
    (factor.len() == 2).then(|| field.times(-factor[0], field.inverse(factor[1])))
}

fn product_modulo(field: Field, a: &[f64], b: &[f64], modulus: &[f64]) -> Vec<f64> {
    divide(field, series_product(field, a, b, a.len() + b.len()), modulus).1
}

fn power_modulo(field: Field, base: &[f64], exponent: u32, modulus: &[f64]) -> Vec<f64> {
    (0..=exponent.ilog2()).rev().fold(vec![1.0], |power, bit| {
        let square = product_modulo(field, &power, &power, modulus);
        if exponent >> bit & 1 == 1 {
            product_modulo(field, base, &square, modulus)
        } else {
            square
        }
    })
}
