//! Polynomials and affine maps over the rationals: exact evaluation and changes of frame.

use std::array::from_fn;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{IntegerPolynomial, Polynomial, monomial};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::number::{binary_value, clear_denominators, quotient};
use crate::geometry::Frame;

/// Coefficients rounded between two polls.
const ROUNDED_AT_ONCE: usize = 1024;

/// The map `x ↦ A·x + t`, as three rows `[A | t]`. In the plane it leaves z alone.
#[derive(Clone)]
pub(crate) struct AffineMap(pub [[RBig; 4]; 3]);

impl AffineMap {
    /// From the caller's coordinates to the frame's.
    pub(crate) fn to_local(frame: &Frame) -> Self {
        let origin = frame.origin().map(binary_value);
        Self(frame.matrix().map(|row| {
            let [a, b, c] = row.map(binary_value);
            let shift = -(&a * &origin[0] + &b * &origin[1] + &c * &origin[2]);
            [a, b, c, shift]
        }))
    }

    pub(crate) fn apply(&self, point: &[RBig; 3]) -> [RBig; 3] {
        self.0
            .each_ref()
            .map(|[a, b, c, shift]| a * &point[0] + b * &point[1] + c * &point[2] + shift)
    }

    pub(crate) fn inverse(&self) -> Result<Self> {
        let entry = |row: usize, column: usize| &self.0[row % 3][column % 3];
        let cofactor = |r, c| {
            entry(r + 1, c + 1) * entry(r + 2, c + 2) - entry(r + 1, c + 2) * entry(r + 2, c + 1)
        };
        let determinant = (0..3).fold(RBig::ZERO, |sum, c| sum + entry(0, c) * cofactor(0, c));
        ensure!(!determinant.is_zero(), Degenerate, "the matrix cannot be inverted");
        Ok(Self(from_fn(|row| {
            let [a, b, c] = from_fn(|column| cofactor(column, row) / &determinant);
            let shift = -(&a * &self.0[0][3] + &b * &self.0[1][3] + &c * &self.0[2][3]);
            [a, b, c, shift]
        })))
    }
}

/// `numerator / denominator`.
#[derive(Clone, Debug)]
pub(crate) struct RationalPolynomial {
    pub numerator: IntegerPolynomial,
    pub denominator: UBig,
}

impl From<IntegerPolynomial> for RationalPolynomial {
    fn from(numerator: IntegerPolynomial) -> Self {
        Self { numerator, denominator: UBig::ONE }
    }
}

impl From<&Polynomial> for RationalPolynomial {
    fn from(polynomial: &Polynomial) -> Self {
        let values: Vec<_> = polynomial.coefficients().iter().map(|&c| binary_value(c)).collect();
        let (integers, denominator) = clear_denominators(&values);
        let exponents = polynomial.terms().map(|term| term.0);
        Self { numerator: IntegerPolynomial::from_terms(exponents.zip(integers)), denominator }
    }
}

impl RationalPolynomial {
    /// The polynomial `x ↦ self(map(x))`, for a map that can be inverted.
    pub(crate) fn compose(self, map: &AffineMap, control: &Control) -> Result<Self> {
        // Factor the map into three that each replace one variable, which is far cheaper.
        let mut rows = map.0.clone();
        let mut steps = Vec::new();
        for axis in (0..3).rev() {
            let Some(pivot) = (0..=axis).rfind(|&column| !rows[axis][column].is_zero()) else {
                fail!(Degenerate, "the matrix cannot be inverted");
            };
            rows.iter_mut().for_each(|row| row.swap(pivot, axis));
            let replacement = rows[axis].clone();
            for row in &mut rows[..axis] {
                let factor = &row[axis] / &replacement[axis];
                *row = from_fn(|column| &row[column] - &factor * &replacement[column]);
                row[axis] = factor;
            }
            steps.push((axis, pivot, replacement));
        }
        steps.iter().rev().try_fold(self, |polynomial, (axis, pivot, replacement)| {
            polynomial.replace(*axis, replacement, *pivot, control)
        })
    }

    /// Puts a linear form in place of one variable, then exchanges that variable with `partner`.
    fn replace(
        self,
        axis: usize,
        form: &[RBig; 4],
        partner: usize,
        control: &Control,
    ) -> Result<Self> {
        let (form, divisor) = clear_denominators(form);
        let top = self.numerator.partial_degrees()[axis];
        let degree = self.numerator.degree();
        let plane = self.numerator.partial_degrees()[2] == 0 && (axis == 2 || form[2].is_zero());
        let dimension = if plane && axis < 2 { 2 } else { 3 };
        let only_scales = (0..4).all(|column| column == axis || form[column].is_zero());
        if partner == axis && (top == 0 || only_scales) {
            let factors: Vec<_> =
                (0..=top).map(|k| form[axis].pow(k) * divisor.pow(top - k)).collect();
            let numerator =
                self.numerator.map_terms(|exponent, value| value * &factors[exponent[axis]]);
            return Ok(Self { numerator, denominator: self.denominator * divisor.pow(top) });
        }
        let exponents = monomial::exponents(dimension, degree);
        let growth = form.iter().map(BitTest::bit_len).max().unwrap_or(0).max(divisor.bit_len());
        let bits = self.bits() + top * (growth + 2);
        memory::require((3 * exponents.len()).saturating_mul(bits / 8 + size_of::<IBig>()))?;
        let mut sum = vec![IBig::ZERO; exponents.len()];
        let mut weight = UBig::ONE;
        for power in (0..=top).rev() {
            // From the top down, so that each entry is read before anything is added to it.
            for at in (0..sum.len()).rev().filter(|_| power < top) {
                if at % 2048 == 0 {
                    control.check()?;
                }
                let value = std::mem::take(&mut sum[at]);
                if value.is_zero() {
                    continue;
                }
                for variable in (0..3).filter(|&variable| !form[variable].is_zero()) {
                    let mut raised = exponents[at];
                    raised[variable] += 1;
                    sum[monomial::index(dimension, raised)] += &value * &form[variable];
                }
                sum[at] = value * &form[3];
            }
            for (exponent, value) in
                self.numerator.terms().iter().filter(|term| term.0[axis] == power)
            {
                let mut rest = *exponent;
                rest[axis] = 0;
                sum[monomial::index(dimension, rest)] += value * &weight;
            }
            weight *= &divisor;
        }
        let terms = exponents.into_iter().zip(sum).filter(|term| !term.1.is_zero()).map(
            |(mut exponent, value)| {
                exponent.swap(axis, partner);
                (exponent, value)
            },
        );
        let numerator = IntegerPolynomial::from_terms(terms);
        Ok(Self { numerator, denominator: self.denominator * divisor.pow(top) })
    }

    fn bits(&self) -> usize {
        self.numerator.terms().iter().map(|term| term.1.bit_len()).max().unwrap_or(0)
    }

    /// The positive multiple whose largest coefficient is between one half and one.
    pub(crate) fn normalized(self) -> Self {
        Self { denominator: UBig::ONE << self.bits(), ..self }
    }

    /// Each coefficient as its nearest double.
    pub(crate) fn rounded(&self, dimension: usize, control: &Control) -> Result<Polynomial> {
        let round = |(exponent, value): &(_, IBig)| (*exponent, quotient(value, &self.denominator));
        let mut terms = Vec::with_capacity(self.numerator.terms().len());
        for batch in self.numerator.terms().chunks(ROUNDED_AT_ONCE) {
            control.check()?;
            terms.extend(batch.iter().map(round));
        }
        Polynomial::from_terms(dimension, &terms)
    }

    /// The sign at a point, or `None` if it would take more than about `budget` word products.
    pub(crate) fn sign_at(&self, point: &[RBig; 3], budget: usize) -> Option<i8> {
        let (mut bases, denominator) = clear_denominators(point);
        bases.push(denominator.into());
        let terms = self.numerator.terms();
        let degree = self.numerator.degree();
        let words = 1 + degree * bases.iter().map(BitTest::bit_len).max().unwrap_or(0) / 64;
        if terms.len().saturating_mul(words).saturating_mul(words + self.bits() / 64) > budget {
            return None;
        }
        let powers = |base: &IBig| -> Vec<IBig> {
            std::iter::successors(Some(IBig::ONE), |power| Some(power * base))
                .take(degree + 1)
                .collect()
        };
        let [x, y, z, w] = from_fn(|k| powers(&bases[k]));
        let sum: IBig = terms
            .iter()
            .map(|([i, j, k], value)| &x[*i] * &y[*j] * (&z[*k] * &w[degree - i - j - k]) * value)
            .sum();
        Some(sum.cmp(&IBig::ZERO) as i8)
    }
}
