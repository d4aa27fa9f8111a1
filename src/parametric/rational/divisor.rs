//! Common factors of a map's components, by the heuristic GCD of Char, Geddes and Gonnet.
//!
//! A variable is replaced by a large integer, and the divisor read back from the digits of the
//! GCD. Division confirms it, so a failure only leaves the factor in place.

use std::collections::BTreeMap;

use dashu_base::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::poly::{Exponent, IntegerPolynomial, monomial};

/// No integer GCD is tried past this size, where it would take too long.
const MAX_PACKED_BITS: usize = 1 << 18;
/// Room in each digit for a chance common factor of the cofactors' values.
const SPARE_BITS: usize = 32;

/// The polynomials, of which the last is not zero, over their common factor.
pub(super) fn cancel_common_factor(parts: Vec<IntegerPolynomial>) -> Vec<IntegerPolynomial> {
    let constant = |part: &IntegerPolynomial| part.degree() == 0 && !part.is_zero();
    if parts.iter().any(constant) {
        return parts;
    }
    let divisor = candidate(&parts, 2).filter(|divisor| divisor.degree() > 0);
    let divide = |by: IntegerPolynomial| parts.iter().map(|part| quotient(part, &by)).collect();
    divisor.and_then(divide).unwrap_or(parts)
}

/// The size in bits of the largest coefficient.
pub(super) fn height(polynomial: &IntegerPolynomial) -> usize {
    polynomial.terms().iter().map(|term| (&term.1).unsigned_abs().bit_len()).max().unwrap_or(0)
}

/// The likely GCD of polynomials in the first `variables` variables.
fn candidate(parts: &[IntegerPolynomial], variables: usize) -> Option<IntegerPolynomial> {
    let contents =
        parts.iter().map(IntegerPolynomial::content).filter(|content| !content.is_zero());
    let content = IBig::from(contents.reduce(|a, b| a.gcd(b))?);
    let Some(axis) = variables.checked_sub(1) else {
        return Some(IntegerPolynomial::constant(content));
    };
    let bits = parts.iter().map(height).max()? + SPARE_BITS;
    let degree = parts.iter().map(|part| part.partial_degrees()[axis]).max()?;
    if bits * (degree + 1) > MAX_PACKED_BITS {
        return None;
    }
    // Odd, since a power of two shares large factors with decimal and binary fractions.
    let base = IBig::from((UBig::ONE << bits) + 1u8);
    let packed: Vec<_> = parts.iter().map(|part| pack(part, axis, &base)).collect();
    let divisor = unpack(&candidate(&packed, axis)?, axis, &base).primitive();
    Some(divisor.map(|coefficient| coefficient * &content))
}

fn pack(polynomial: &IntegerPolynomial, axis: usize, base: &IBig) -> IntegerPolynomial {
    let powers = std::iter::successors(Some(IBig::ONE), |power| Some(power * base));
    let powers: Vec<_> = powers.take(polynomial.partial_degrees()[axis] + 1).collect();
    IntegerPolynomial::from_terms(polynomial.terms().iter().map(|(exponent, coefficient)| {
        let mut rest = *exponent;
        rest[axis] = 0;
        (rest, coefficient * &powers[exponent[axis]])
    }))
}

/// Reads each coefficient's balanced digits as the coefficients of one more variable.
fn unpack(packed: &IntegerPolynomial, axis: usize, base: &IBig) -> IntegerPolynomial {
    let mut terms = Vec::new();
    for (mut exponent, mut rest) in packed.terms().iter().cloned() {
        while !rest.is_zero() {
            let higher = (&rest + rest.signum() * (base >> 1)) / base;
            terms.push((exponent, rest - &higher * base));
            rest = higher;
            exponent[axis] += 1;
        }
    }
    IntegerPolynomial::from_terms(terms)
}

/// `dividend / divisor`, if nothing remains.
fn quotient(
    dividend: &IntegerPolynomial,
    divisor: &IntegerPolynomial,
) -> Option<IntegerPolynomial> {
    let (lead, leading) = divisor.terms().iter().max_by_key(|term| term.0)?;
    let mut rest: BTreeMap<Exponent, IBig> = dividend.terms().iter().cloned().collect();
    let highest = dividend.partial_degrees();
    let mut terms = Vec::new();
    while let Some((exponent, coefficient)) = rest.pop_last() {
        if coefficient.is_zero() {
            continue;
        }
        let shift = [exponent[0].checked_sub(lead[0])?, exponent[1].checked_sub(lead[1])?, 0];
        let (factor, remainder) = coefficient.div_rem(leading);
        if !remainder.is_zero() || exponent[1] > highest[1] {
            return None;
        }
        for (exponent, coefficient) in divisor.terms().iter().filter(|term| term.0 != *lead) {
            *rest.entry(monomial::product(*exponent, shift)).or_default() -= coefficient * &factor;
        }
        terms.push((shift, factor));
    }
    Some(IntegerPolynomial::from_terms(terms))
}
