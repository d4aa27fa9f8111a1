//! Integers from their residues, correctly rounded, without ever writing them in binary.
//!
//! Garner's method (Knuth, *Seminumerical Algorithms*, 4.3.2) finds the digits in `x = Σ dₖ·Mₖ`,
//! where Mₖ is the product of the primes before pₖ and `|dₖ| ≤ pₖ/2`:
//!
//! ```text
//! dₖ = (x − Σⱼ₌₀ᵏ⁻¹ dⱼ·Mⱼ) / Mₖ  modulo pₖ
//! ```
//!
//! The first few digits that are not zero settle the rounding, unless x is very nearly a tie.

use std::array::from_fn;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use pulp::Simd;

use super::moduli::LAZY_PRODUCTS;
use super::recursion::Scaled;
use crate::control::memory;
use crate::error::Result;
use crate::exact::modular::{Field, LANES, LaneField, LaneWork, Lanes};
use crate::exact::number::quotient;
use crate::poly::double_double::DoubleDouble;

/// Four digits are at least 2⁷⁶, and the rest add under a half to them.
const LEADING_DIGITS: usize = 4;
/// That error, relative to the number, with room for the rounding of Mₖ.
const DOUBT: f64 = 1.0 / (1u128 << 74) as f64;
/// Each prime is divided by two to this power, so that products stay near 1.
const PRIME_EXPONENT: i64 = 26;

pub(super) struct MixedRadix<'a> {
    fields: &'a [Field],
    /// Row k holds M₀ to Mₖ₋₁ modulo pₖ, and then the inverse of Mₖ.
    table: Vec<f64>,
    /// Each Mₖ over `2^(26k)`.
    products: Vec<DoubleDouble>,
}

fn row_start(k: usize) -> usize {
    k * (k + 1) / 2
}

impl<'a> MixedRadix<'a> {
    pub fn new(fields: &'a [Field]) -> Result<Self> {
        let mut table = memory::filled(1.0, row_start(fields.len()))?;
        let mut products = vec![DoubleDouble::from(1.0)];
        for (j, field) in fields.iter().enumerate() {
            let prime = f64::from(field.prime());
            for (k, later) in fields.iter().enumerate().skip(j + 1) {
                table[row_start(k) + j + 1] = later.times(table[row_start(k) + j], prime);
            }
            table[row_start(j) + j] = field.inverse(table[row_start(j) + j]);
            products.push(products[j] * (prime / (1u64 << PRIME_EXPONENT) as f64).into());
        }
        Ok(Self { fields, table, products })
    }

    /// An integer for each lane, from its residues modulo the first `count` primes.
    pub fn rounded(&self, count: usize, residues: impl Fn(usize) -> Lanes) -> [Scaled<f64>; LANES] {
        let mut digits = Vec::with_capacity(count);
        for (k, field) in self.fields[..count].iter().enumerate() {
            let row = &self.table[row_start(k)..row_start(k + 1)];
            digits.push(field.in_lanes(NextDigit { residues: residues(k), digits: &digits, row }));
        }
        from_fn(|lane| {
            let length = digits.iter().rposition(|it| it.0[lane] != 0.0).map_or(0, |top| top + 1);
            let digit = |k: usize| digits[k].0[lane];
            self.by_leading_digits(length, digit).unwrap_or_else(|| self.exactly(length, digit))
        })
    }

    fn by_leading_digits(
        &self,
        length: usize,
        digit: impl Fn(usize) -> f64,
    ) -> Option<Scaled<f64>> {
        let first = length.saturating_sub(LEADING_DIGITS);
        let mut head = DoubleDouble::from(0.0);
        for k in (first..length).rev() {
            head = head * f64::from(self.fields[k].prime()).into() + digit(k).into();
        }
        let value = head * self.products[first];
        let doubt = DoubleDouble::from(DOUBT * value.high());
        let is_settled = (value + doubt).high() == (value - doubt).high();
        is_settled.then(|| (value.high(), PRIME_EXPONENT * first as i64))
    }

    fn exactly(&self, length: usize, digit: impl Fn(usize) -> f64) -> Scaled<f64> {
        let step = |sum: IBig, k: usize| sum * self.fields[k].prime() + digit(k) as i32;
        let integer = (0..length).rev().fold(IBig::ZERO, step);
        let bits = integer.bit_len();
        (quotient(&integer, &(UBig::ONE << bits)), bits as i64)
    }
}

struct NextDigit<'a> {
    residues: Lanes,
    digits: &'a [Lanes],
    row: &'a [f64],
}

impl LaneWork for NextDigit<'_> {
    type Output = Lanes;

    #[inline(always)]
    fn run<S: Simd>(self, lanes: LaneField<S>) -> Lanes {
        let mut excess = self.residues.negated();
        for (digits, row) in self.digits.chunks(LAZY_PRODUCTS).zip(self.row.chunks(LAZY_PRODUCTS)) {
            for (digit, &product) in digits.iter().zip(row) {
                excess = lanes.plus_product(excess, digit, &Lanes::all(product));
            }
            excess = lanes.reduce(excess);
        }
        lanes.times(&excess, &Lanes::all(-self.row[self.digits.len()]))
    }
}
