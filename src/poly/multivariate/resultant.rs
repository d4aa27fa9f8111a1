//! Remainders and resultants with respect to one variable.
//!
//! The resultant is the last of the subresultant remainders, as in Cohen, *A Course in
//! Computational Algebraic Number Theory*, algorithm 3.3.7, whose letters are used. A step is spent
//! only on a power that occurs, so the gaps of sparse input cost nothing.

use super::budget::Budget;
use super::polynomial::Multivariate;
use super::powers::Monomial;
use crate::error::Result;

impl Multivariate {
    /// The remainder of `lᵏ · self` by `divisor`, whose leading coefficient is l, and that k.
    pub(crate) fn pseudo_remainder(
        self,
        divisor: &Self,
        variable: usize,
        budget: &mut Budget,
    ) -> Result<(Self, usize)> {
        let degree = divisor.degree_in(variable);
        let (leading, lower) = divisor.clone().split_leading(variable);
        let is_monic = leading == Self::constant(1);
        let lower = lower.negated();
        let mut rest = self;
        let mut steps = 0;
        while let Some(gap) = rest.degree_in(variable).checked_sub(degree)
            && !rest.is_zero()
        {
            budget.spend(1 + rest.terms().len() / 4, 0)?;
            let (top, others) = rest.split_leading(variable);
            let shifted = top.times(&Self::term(Monomial::power_of(variable, gap), 1), budget)?;
            let scaled = if is_monic { others } else { others.times(&leading, budget)? };
            rest = scaled.plus(shifted.times(&lower, budget)?);
            steps += 1;
        }
        Ok((rest, steps))
    }

    /// The resultant, up to its sign.
    pub(crate) fn resultant(
        self,
        other: Self,
        variable: usize,
        budget: &mut Budget,
    ) -> Result<Self> {
        let is_higher = self.degree_in(variable) >= other.degree_in(variable);
        let (mut a, mut b) = if is_higher { (self, other) } else { (other, self) };
        let mut g = Self::constant(1);
        let mut h = Self::constant(1);
        while b.degree_in(variable) > 0 {
            let delta = a.degree_in(variable) - b.degree_in(variable);
            let leading = b.clone().split_leading(variable).0;
            let (remainder, steps) = a.pseudo_remainder(&b, variable, budget)?;
            let r = remainder.times(&leading.power(delta + 1 - steps, budget)?, budget)?;
            a = b;
            b = r.exact_quotient(&g.times(&h.power(delta, budget)?, budget)?, budget)?;
            g = leading;
            h = next_h(&g, h, delta, budget)?;
        }
        next_h(&b, h, a.degree_in(variable), budget)
    }

    fn exact_quotient(&self, divisor: &Self, budget: &mut Budget) -> Result<Self> {
        let inexact = || error!(Internal, "a subresultant left a remainder");
        self.quotient(divisor, budget)?.ok_or_else(inexact)
    }
}

/// `g^δ / h^(δ−1)`.
fn next_h(
    g: &Multivariate,
    h: Multivariate,
    delta: usize,
    budget: &mut Budget,
) -> Result<Multivariate> {
    if delta == 0 {
        return Ok(h);
    }
    g.power(delta, budget)?.exact_quotient(&h.power(delta - 1, budget)?, budget)
}
