//! The sign of an equation: positive far away, so negative inside a closed shape.
//!
//! The terms of highest degree of a closed shape have one sign in every direction, and so their
//! mean over the sphere has it too. Where that mean is zero, the first of them is made positive.

use dashu_int::IBig;

use crate::poly::{Exponent, IntegerPolynomial, monomial};

/// A double this small, against the largest term of the highest degree, may be noise.
const NEGLIGIBLE: f64 = 1e-3;

/// The mean of a monomial over the sphere, times a factor that depends on its degree alone.
fn mean(exponent: Exponent) -> IBig {
    if exponent.iter().any(|power| power % 2 == 1) {
        return IBig::ZERO;
    }
    exponent.iter().flat_map(|&power| (1..power).step_by(2)).map(IBig::from).product()
}

pub(super) fn oriented_exact(polynomial: IntegerPolynomial) -> IntegerPolynomial {
    let terms = polynomial.terms();
    let top =
        &terms[terms.partition_point(|term| monomial::degree(term.0) < polynomial.degree())..];
    let total: IBig = top.iter().map(|(exponent, value)| mean(*exponent) * value).sum();
    let decider = if total.is_zero() { &top[0].1 } else { &total };
    if *decider < IBig::ZERO { polynomial.map(|value| -value) } else { polynomial }
}

/// One or minus one, to orient the polynomial with these terms in graded order.
pub(super) fn sign(support: &[Exponent], coefficients: &[f64]) -> f64 {
    let degree = super::support::degree_of(support);
    let start = support.partition_point(|&exponent| monomial::degree(exponent) < degree);
    let top = &support[start..];
    let values = &coefficients[start..];
    let floor = NEGLIGIBLE * values.iter().fold(0.0, |largest, value| value.abs().max(largest));
    let terms =
        top.iter().zip(values).map(|(&exponent, value)| mean(exponent).to_f64().value() * value);
    let mut deciders = std::iter::once(terms.sum()).chain(values.iter().copied());
    deciders.find(|value: &f64| value.abs() > floor).map_or(1.0, f64::signum)
}
