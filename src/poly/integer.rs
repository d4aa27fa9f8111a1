//! Sparse polynomials with integer coefficients of any size.

use std::collections::BTreeMap;

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{Exponent, monomial};

/// A polynomial in up to three variables with exact integer coefficients.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct IntegerPolynomial {
    /// Nonzero, distinct and in graded order.
    terms: Vec<(Exponent, IBig)>,
}

impl IntegerPolynomial {
    /// The sum of the given terms, in any order.
    pub(crate) fn from_terms(terms: impl IntoIterator<Item = (Exponent, IBig)>) -> Self {
        let mut sums = BTreeMap::<_, IBig>::new();
        for ([i, j, k], coefficient) in terms {
            *sums.entry((i + j + k, j + k, k)).or_default() += coefficient;
        }
        let nonzero = sums.into_iter().filter(|(_, coefficient)| !coefficient.is_zero());
        let terms = nonzero.map(|((total, rest, k), sum)| ([total - rest, rest - k, k], sum));
        Self { terms: terms.collect() }
    }

    pub(crate) fn constant(value: impl Into<IBig>) -> Self {
        Self::from_terms([([0; 3], value.into())])
    }

    /// The nonzero terms in graded order.
    pub(crate) fn terms(&self) -> &[(Exponent, IBig)] {
        &self.terms
    }

    /// The nonzero terms in graded order, with each coefficient in decimal digits.
    pub fn decimal_terms(&self) -> impl ExactSizeIterator<Item = (Exponent, String)> + '_ {
        self.terms.iter().map(|(exponent, coefficient)| (*exponent, coefficient.to_string()))
    }

    /// The total degree; zero for a constant.
    pub fn degree(&self) -> usize {
        self.terms.last().map_or(0, |term| monomial::degree(term.0))
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The highest power of each variable.
    pub(crate) fn partial_degrees(&self) -> Exponent {
        std::array::from_fn(|axis| self.terms.iter().map(|term| term.0[axis]).max().unwrap_or(0))
    }

    /// The greatest common divisor of the coefficients; zero for the zero polynomial.
    pub(crate) fn content(&self) -> UBig {
        let magnitudes = self.terms.iter().map(|term| (&term.1).unsigned_abs());
        magnitudes.reduce(|a, b| if a.is_one() { a } else { a.gcd(b) }).unwrap_or(UBig::ZERO)
    }

    /// Applies `change` to every coefficient.
    pub(crate) fn map(&self, change: impl Fn(&IBig) -> IBig) -> Self {
        self.map_terms(|_, value| change(value))
    }

    /// Like [`Self::map`], for a change that depends on the exponent.
    pub(crate) fn map_terms(&self, change: impl Fn(Exponent, &IBig) -> IBig) -> Self {
        let terms =
            self.terms.iter().map(|(exponent, value)| (*exponent, change(*exponent, value)));
        Self { terms: terms.filter(|term| !term.1.is_zero()).collect() }
    }

    /// The same zero set with coprime coefficients.
    pub(crate) fn primitive(&self) -> Self {
        let content = IBig::from(self.content());
        self.map(|coefficient| coefficient / &content)
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self::from_terms(self.terms.iter().chain(&other.terms).cloned())
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        Self::from_terms(self.terms.iter().flat_map(|(a, left)| {
            other.terms.iter().map(move |(b, right)| (monomial::product(*a, *b), left * right))
        }))
    }
}
