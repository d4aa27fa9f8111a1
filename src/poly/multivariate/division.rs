//! Exact quotients and roots, found term by term from the leading one down.

use std::collections::BTreeMap;

use dashu_base::{DivRem, Gcd};
use dashu_int::IBig;

use super::budget::Budget;
use super::polynomial::{Multivariate, Term};
use super::powers::Monomial;
use crate::error::Result;

fn term_quotient(dividend: &Term, divisor: &Term) -> Option<Term> {
    let monomial = dividend.0.over(divisor.0)?;
    let (coefficient, remainder) = (&dividend.1).div_rem(&divisor.1);
    remainder.is_zero().then_some((monomial, coefficient))
}

impl Multivariate {
    /// The quotient, if nothing remains.
    pub(crate) fn quotient(&self, divisor: &Self, budget: &mut Budget) -> Result<Option<Self>> {
        let Some((leading, lower)) = divisor.terms().split_last() else { return Ok(None) };
        let bits = self.height();
        if lower.is_empty() {
            budget.spend(self.terms().len(), bits)?;
            let terms = self.terms().iter().map(|term| term_quotient(term, leading));
            return Ok(terms.collect::<Option<Vec<_>>>().map(Self::from_terms));
        }
        let mut rest: BTreeMap<Monomial, IBig> = self.terms().iter().cloned().collect();
        let mut terms = Vec::new();
        while let Some(top) = rest.pop_last() {
            if top.1.is_zero() {
                continue;
            }
            let Some((shift, factor)) = term_quotient(&top, leading) else { return Ok(None) };
            budget.spend(2 * lower.len(), bits)?;
            for (monomial, coefficient) in lower {
                let product = monomial.times(shift);
                if product.overflowed() {
                    return Ok(None);
                }
                *rest.entry(product).or_default() -= coefficient * &factor;
            }
            terms.push((shift, factor));
        }
        Ok(Some(Self::from_terms(terms)))
    }

    /// The polynomial with a positive leading coefficient whose power of this order is this one.
    ///
    /// If g holds the first terms of the root of f, the next one is the leading term of `f − gⁿ`
    /// over that of `n·gⁿ⁻¹`.
    pub(crate) fn root(&self, order: usize, budget: &mut Budget) -> Result<Option<Self>> {
        let Some(first) = self.terms().last().and_then(|leading| term_root(leading, order)) else {
            return Ok(None);
        };
        let slope = (first.0.map(|_, k| k * (order - 1)), first.1.pow(order - 1) * order);
        let mut root = Self::term(first.0, first.1);
        loop {
            let rest = self.clone().minus(root.power(order, budget)?);
            budget.spend(self.terms().len(), 0)?;
            let Some(top) = rest.terms().last() else { return Ok(Some(root)) };
            let fits = |term: &Term| term.0.factors().all(|(v, k)| k * order <= self.degree_in(v));
            let Some(next) = term_quotient(top, &slope).filter(fits) else { return Ok(None) };
            root = root.plus(Self::term(next.0, next.1));
        }
    }

    /// The primitive polynomial, itself no power, of which this is a multiple of a power.
    pub(crate) fn base_of_power(self, budget: &mut Budget) -> Result<Self> {
        let mut base = self.primitive();
        let mut order = 2;
        loop {
            // The order of a power divides the exponents of its first and last terms.
            let ends = base.terms().first().into_iter().chain(base.terms().last());
            let exponents = ends.flat_map(|term| term.0.factors()).map(|factor| factor.1);
            let shared = exponents.reduce(Gcd::gcd).unwrap_or(0);
            let Some(next) = (order..=shared).find(|&k| shared.is_multiple_of(k)) else {
                return Ok(base);
            };
            match base.root(next, budget)? {
                Some(root) => base = root,
                None => order = next + 1,
            }
        }
    }
}

fn term_root((monomial, coefficient): &Term, order: usize) -> Option<Term> {
    if *coefficient < IBig::ZERO || monomial.factors().any(|factor| factor.1 % order != 0) {
        return None;
    }
    let root = coefficient.nth_root(order);
    (root.pow(order) == *coefficient).then(|| (monomial.map(|_, k| k / order), root))
}
