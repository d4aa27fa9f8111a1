//! Integers to and from balanced digits in base p, lowest first: each is a residue of `Field`.

use dashu_base::{DivRemAssign, Sign};
use dashu_int::IBig;

use crate::exact::modular::Field;

/// A digit holds at least this many bits.
const DIGIT_BITS: usize = 22;
/// Digits that are combined in 128 bits. Each may have 50 bits, and the base has 23.
const LEAF: usize = 4;

/// The digits that suffice for an integer of this many bits, with its sign.
pub(super) fn digit_count(bits: usize) -> usize {
    bits / DIGIT_BITS + 1
}

/// Passes each digit of a whole number below 2⁵³ to `write`, with its place, up to the last that is
/// not zero.
#[inline(always)]
pub(super) fn split_short(field: Field, mut value: f64, mut write: impl FnMut(usize, f64)) {
    let mut place = 0;
    while value != 0.0 {
        let digit;
        (value, digit) = field.divide(value);
        write(place, digit);
        place += 1;
    }
}

/// Like [`split_short`], for any integer.
pub(super) fn split_long(field: Field, value: &IBig, mut write: impl FnMut(usize, f64)) {
    let (sign, mut rest) = value.clone().into_parts();
    let sign = if sign == Sign::Negative { -1.0 } else { 1.0 };
    let two_digits = u64::from(field.prime()).pow(2);
    let mut carry = 0.0;
    let mut place = 0;
    while !rest.is_zero() || carry != 0.0 {
        carry += rest.div_rem_assign(two_digits) as f64;
        for _ in 0..2 {
            let digit;
            (carry, digit) = field.divide(carry);
            if digit != 0.0 {
                write(place, sign * digit);
            }
            place += 1;
        }
    }
}

/// Joins digits by halves, so that the long products are few and balanced.
pub(super) struct Radix {
    base: i128,
    /// The base to the power LEAF·2ᵏ, for each k.
    powers: Vec<IBig>,
}

impl Radix {
    /// For integers of up to `length` digits.
    pub(super) fn new(field: Field, length: usize) -> Self {
        let base = i128::from(field.prime());
        let mut powers = vec![IBig::from(base.pow(LEAF as u32))];
        while LEAF << powers.len() < length {
            powers.push(powers[powers.len() - 1].sqr().into());
        }
        Self { base, powers }
    }

    /// `Σ digits[j]·pʲ`.
    pub(super) fn integer(&self, digits: &[f64]) -> IBig {
        let length = digits.iter().rposition(|&digit| digit != 0.0).map_or(0, |last| last + 1);
        let digits = &digits[..length];
        if length <= LEAF {
            let horner = |sum: i128, &digit: &f64| sum * self.base + i128::from(digit as i64);
            return digits.iter().rev().fold(0, horner).into();
        }
        let level = ((length - 1) / LEAF).ilog2() as usize;
        let (low, high) = digits.split_at(LEAF << level);
        self.integer(high) * &self.powers[level] + self.integer(low)
    }
}
