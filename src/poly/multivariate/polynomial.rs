//! The polynomial and its ring operations.

use std::cmp::Ordering;

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::budget::Budget;
use super::powers::Monomial;
use crate::control::memory;
use crate::error::Result;
use crate::poly::IntegerPolynomial;

/// Terms of one product.
const MAX_TERMS: usize = 1 << 18;
/// Fewer terms than this fit in the headroom that every call keeps.
const UNCHECKED_TERMS: usize = 1 << 10;

pub(super) type Term = (Monomial, IBig);

/// A polynomial in up to [`MAX_VARIABLES`](super::powers::MAX_VARIABLES) variables.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Multivariate {
    /// Nonzero, distinct and ascending.
    terms: Vec<Term>,
}

impl Multivariate {
    /// The sum of the given terms, in any order.
    pub(crate) fn from_terms(terms: impl IntoIterator<Item = Term>) -> Self {
        let mut terms: Vec<Term> = terms.into_iter().collect();
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, kept| {
            let alike = later.0 == kept.0;
            if alike {
                kept.1 += &later.1;
            }
            alike
        });
        terms.retain(|term| !term.1.is_zero());
        Self { terms }
    }

    pub(crate) fn term(monomial: Monomial, coefficient: impl Into<IBig>) -> Self {
        let coefficient = coefficient.into();
        Self { terms: if coefficient.is_zero() { vec![] } else { vec![(monomial, coefficient)] } }
    }

    pub(crate) fn constant(value: impl Into<IBig>) -> Self {
        Self::term(Monomial::ONE, value)
    }

    pub(crate) fn variable(variable: usize) -> Self {
        Self::term(Monomial::power_of(variable, 1), 1)
    }

    /// The polynomial in one variable with these coefficients, lowest power first.
    pub(crate) fn univariate(
        variable: usize,
        coefficients: impl IntoIterator<Item = IBig>,
    ) -> Self {
        let powers = (0..).map(|power| Monomial::power_of(variable, power));
        Self::from_terms(powers.zip(coefficients))
    }

    /// A polynomial in x, y and z, with those as the variables from `first` on.
    pub(crate) fn from_spatial(polynomial: &IntegerPolynomial, first: usize) -> Self {
        Self::from_terms(polynomial.terms().iter().map(|(exponent, coefficient)| {
            let monomial = (0..3).fold(Monomial::ONE, |all, k| all.with(first + k, exponent[k]));
            (monomial, coefficient.clone())
        }))
    }

    /// The same with the listed variables, which must be all that occur, as x, y and z.
    pub(crate) fn to_spatial(&self, variables: [Option<usize>; 3]) -> IntegerPolynomial {
        IntegerPolynomial::from_terms(self.terms.iter().map(|(monomial, coefficient)| {
            let exponent = variables.map(|slot| slot.map_or(0, |at| monomial.exponent(at)));
            (exponent, coefficient.clone())
        }))
    }

    /// The nonzero terms in ascending order.
    pub(crate) fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.terms.last().is_none_or(|leading| leading.0 == Monomial::ONE)
    }

    pub(crate) fn degree_in(&self, variable: usize) -> usize {
        self.terms.iter().map(|term| term.0.exponent(variable)).max().unwrap_or(0)
    }

    /// The highest power of each variable.
    pub(crate) fn degrees(&self) -> Monomial {
        self.terms.iter().fold(Monomial::ONE, |highest, term| highest.least_multiple(term.0))
    }

    /// The variables that occur, as bits.
    pub(crate) fn variables(&self) -> u32 {
        self.degrees().factors().fold(0, |bits, (variable, _)| bits | 1 << variable)
    }

    /// The same with each variable replaced by another, and no two by the same.
    pub(crate) fn renumbered(&self, new: impl Fn(usize) -> usize) -> Self {
        let moved =
            |old: Monomial| old.factors().fold(Monomial::ONE, |all, (v, k)| all.with(new(v), k));
        Self::from_terms(self.terms.iter().map(|term| (moved(term.0), term.1.clone())))
    }

    pub(crate) fn derivative(&self, variable: usize) -> Self {
        Self::from_terms(self.terms.iter().map(|(monomial, coefficient)| {
            let power = monomial.exponent(variable);
            (monomial.with(variable, power.saturating_sub(1)), coefficient * power)
        }))
    }

    /// The size in bits of the largest coefficient.
    pub(crate) fn height(&self) -> usize {
        self.terms.iter().map(|term| term.1.bit_len()).max().unwrap_or(0)
    }

    /// The greatest common divisor of the coefficients, with the sign of the leading one.
    pub(crate) fn content(&self) -> IBig {
        let Some(leading) = self.terms.last() else { return IBig::ZERO };
        let magnitudes = self.terms.iter().map(|term| (&term.1).unsigned_abs());
        let divisor = magnitudes.reduce(|a, b| if a.is_one() { a } else { a.gcd(b) });
        leading.1.signum() * divisor.unwrap_or(UBig::ONE)
    }

    /// The same zero set, with coprime coefficients of which the leading one is positive.
    pub(crate) fn primitive(mut self) -> Self {
        let content = self.content();
        if !content.is_one() {
            self.terms.iter_mut().for_each(|term| term.1 /= &content);
        }
        self
    }

    pub(crate) fn negated(mut self) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 = -std::mem::take(&mut term.1));
        self
    }

    /// The coefficient of the highest power of a variable, and the other terms.
    pub(crate) fn split_leading(self, variable: usize) -> (Self, Self) {
        let degree = self.degree_in(variable);
        let is_leading = |term: &Term| term.0.exponent(variable) == degree;
        let (mut leading, rest): (Vec<_>, Vec<_>) = self.terms.into_iter().partition(is_leading);
        leading.iter_mut().for_each(|term| term.0 = term.0.with(variable, 0));
        (Self { terms: leading }, Self { terms: rest })
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        let mut left = self.terms.into_iter();
        let mut right = other.terms.into_iter();
        while let (Some(a), Some(b)) = (left.as_slice().first(), right.as_slice().first()) {
            match a.0.cmp(&b.0) {
                Ordering::Less => terms.extend(left.next()),
                Ordering::Greater => terms.extend(right.next()),
                Ordering::Equal => {
                    let sum = left.next().zip(right.next()).map(|(a, b)| (a.0, a.1 + b.1));
                    terms.extend(sum.filter(|term| !term.1.is_zero()));
                }
            }
        }
        terms.extend(left.chain(right));
        Self { terms }
    }

    pub(crate) fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    pub(crate) fn times(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        let is_shorter = self.terms.len() <= other.terms.len();
        let (short, long) = if is_shorter { (self, other) } else { (other, self) };
        long.times_terms(&short.terms, self.height() + other.height(), budget)
    }

    /// Each term gives a sorted row, and the rows are merged in pairs.
    fn times_terms(&self, factors: &[Term], bits: usize, budget: &mut Budget) -> Result<Self> {
        match factors {
            [] => Ok(Self::default()),
            [(monomial, factor)] => {
                budget.spend(self.terms.len(), bits)?;
                let row = self.terms.iter().map(|term| (term.0.times(*monomial), &term.1 * factor));
                let terms: Vec<Term> = row.collect();
                let overflowed = terms.iter().any(|term| term.0.overflowed());
                if overflowed { Err(Budget::exceeded()) } else { Ok(Self { terms }) }
            }
            _ => {
                let (lower, upper) = factors.split_at(factors.len() / 2);
                let lower = self.times_terms(lower, bits, budget)?;
                let upper = self.times_terms(upper, bits, budget)?;
                let count = lower.terms.len() + upper.terms.len();
                if count > MAX_TERMS {
                    return Err(Budget::exceeded());
                } else if count > UNCHECKED_TERMS {
                    memory::require(2 * count * (size_of::<Term>() + bits / 8))?;
                }
                Ok(lower.plus(upper))
            }
        }
    }

    pub(crate) fn power(&self, exponent: usize, budget: &mut Budget) -> Result<Self> {
        if exponent <= 1 {
            return Ok(if exponent == 0 { Self::constant(1) } else { self.clone() });
        }
        if let [(monomial, coefficient)] = &self.terms[..] {
            budget.spend(1, coefficient.bit_len().saturating_sub(1).saturating_mul(exponent))?;
            if monomial.factors().any(|factor| factor.1 * exponent > i16::MAX as usize) {
                return Err(Budget::exceeded());
            }
            return Ok(Self::term(monomial.map(|_, k| k * exponent), coefficient.pow(exponent)));
        }
        // For a sparse base this takes fewer products than repeated squaring.
        (1..exponent).try_fold(self.clone(), |power, _| power.times(self, budget))
    }
}
