//! Monomials, with four exponents packed in a word.

use std::array::from_fn;

/// Variables of one polynomial.
pub(crate) const MAX_VARIABLES: usize = 24;
/// The top bit of each exponent. It stays clear, so that no sum carries into a neighbour.
const GUARDS: u64 = 0x8000_8000_8000_8000;

/// A product of powers of the variables. The order is lexicographic, with variable 0 first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Monomial([u64; MAX_VARIABLES / 4]);

fn shift(variable: usize) -> usize {
    48 - 16 * (variable % 4)
}

impl Monomial {
    pub(crate) const ONE: Self = Self([0; MAX_VARIABLES / 4]);

    /// A power, below 2¹⁵, of one variable.
    pub(crate) fn power_of(variable: usize, exponent: usize) -> Self {
        Self::ONE.with(variable, exponent)
    }

    /// The same with another power, below 2¹⁵, of one variable.
    pub(crate) fn with(mut self, variable: usize, exponent: usize) -> Self {
        let word = &mut self.0[variable / 4];
        *word = *word & !(0xffff << shift(variable)) | (exponent as u64) << shift(variable);
        self
    }

    pub(crate) fn exponent(&self, variable: usize) -> usize {
        (self.0[variable / 4] >> shift(variable) & 0xffff) as usize
    }

    /// Each variable that occurs, with its exponent.
    pub(crate) fn factors(self) -> impl Iterator<Item = (usize, usize)> {
        let used = self.0.iter().rposition(|&word| word != 0).map_or(0, |last| 4 * last + 4);
        (0..used).map(move |variable| (variable, self.exponent(variable))).filter(|pair| pair.1 > 0)
    }

    /// The total degree.
    pub(crate) fn degree(self) -> usize {
        self.factors().map(|factor| factor.1).sum()
    }

    /// The product, which may have [`Self::overflowed`].
    #[inline]
    pub(crate) fn times(self, other: Self) -> Self {
        Self(from_fn(|k| self.0[k] + other.0[k]))
    }

    /// The higher power of each variable.
    #[inline]
    pub(super) fn least_multiple(self, other: Self) -> Self {
        Self(from_fn(|k| {
            // A guard survives the subtraction where this monomial's exponent is the higher.
            let survivors = ((self.0[k] | GUARDS) - other.0[k]) & GUARDS;
            let own = (survivors >> 15) * 0xffff;
            self.0[k] & own | other.0[k] & !own
        }))
    }

    /// Whether an exponent has reached 2¹⁵.
    #[inline]
    pub(super) fn overflowed(&self) -> bool {
        self.0.iter().fold(0, |all, word| all | word) & GUARDS != 0
    }

    /// The quotient, if `divisor` divides this.
    pub(super) fn over(self, divisor: Self) -> Option<Self> {
        // An exponent that is too small borrows its guard.
        let differences: [u64; _] = from_fn(|k| ((self.0[k] | GUARDS) - divisor.0[k]) ^ GUARDS);
        Some(Self(differences)).filter(|quotient| !quotient.overflowed())
    }

    /// Applies `change` to each exponent that is not zero.
    pub(crate) fn map(self, change: impl Fn(usize, usize) -> usize) -> Self {
        self.factors().fold(Self::ONE, |all, (variable, k)| all.with(variable, change(variable, k)))
    }
}
