//! Proofs that a polynomial is never negative.

use dashu_int::IBig;

use super::tower::Tower;
use crate::error::Result;
use crate::poly::multivariate::{Budget, Monomial, Multivariate};

/// Whether a polynomial with a positive leading coefficient is proven never to be negative: term by
/// term or, in one variable, by having no real root.
pub(super) fn is_never_negative(
    polynomial: &Multivariate,
    tower: &Tower,
    budget: &mut Budget,
) -> Result<bool> {
    let is_safe =
        |(variable, k): (usize, usize)| k % 2 == 0 || tower.variables[variable].is_positive;
    if polynomial.terms().iter().all(|term| term.1 > IBig::ZERO && term.0.factors().all(is_safe)) {
        return Ok(true);
    }
    match polynomial.degrees().factors().collect::<Vec<_>>()[..] {
        [(variable, _)] => has_no_real_root(polynomial, variable, budget),
        _ => Ok(false),
    }
}

/// By Sturm's theorem: the chain `p, p′, −rem(p, p′), …` changes sign as often at −∞ as at +∞.
fn has_no_real_root(
    polynomial: &Multivariate,
    variable: usize,
    budget: &mut Budget,
) -> Result<bool> {
    let mut earlier = polynomial.clone();
    let mut later = polynomial.derivative(variable);
    let mut roots = 0;
    while !later.is_zero() {
        let changes_far_right = earlier.content().signum() != later.content().signum();
        let differ_in_parity = (earlier.degree_in(variable) - later.degree_in(variable)) % 2 == 1;
        roots += i32::from(changes_far_right != differ_in_parity) - i32::from(changes_far_right);

        // A divisor with a positive leading coefficient leaves the remainder's sign alone.
        let remainder = earlier.pseudo_remainder(&later.clone().primitive(), variable, budget)?.0;
        let sign = Multivariate::term(Monomial::ONE, -remainder.content().signum());
        earlier = later;
        later = remainder.primitive().times(&sign, budget)?;
    }
    Ok(roots == 0)
}
