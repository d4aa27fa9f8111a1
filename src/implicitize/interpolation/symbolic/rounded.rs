//! An equation with numbers in place of its irrational constants.
//!
//! Far from the origin the terms of an equation cancel, so rounding each coefficient would lose the
//! shape. Instead a free constant such as π becomes its double, and each root is taken from those to
//! many digits. The result is the equation of a shape whose constants are rounded.

use std::collections::BTreeMap;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::hypersurface::Hypersurface;
use crate::control::Control;
use crate::error::Result;
use crate::exact::number::{binary_value, clear_denominators, to_double};
use crate::poly::IntegerPolynomial;
use crate::poly::multivariate::{Monomial, Multivariate};

/// Each doubles the 53 bits of a root, up to the bits that are kept after the point.
const NEWTON_STEPS: usize = 3;
const ROOT_BITS: usize = 400;
/// How far a root may then be from its own double, relative to one or its size. The sine of an
/// angle under 1e-4 is further, since it is taken from a cosine that has lost it.
const DRIFT: f64 = 1e-12;

/// For two or three coordinates. `None` if some constant has no good value in doubles.
pub(crate) fn in_numbers(
    equation: &Hypersurface,
    control: &Control,
) -> Result<Option<IntegerPolynomial>> {
    let mut values = Vec::new();
    for (index, variable) in equation.tower.variables.iter().enumerate() {
        let double = if variable.varies { 0.0 } else { equation.tower.value(index) };
        if !double.is_finite() {
            return Ok(None);
        }
        values.push(binary_value(double));
        if let Some(relation) = variable.relation.as_ref().filter(|_| !variable.varies) {
            refine_last(&mut values, relation);
            if (to_double(&values[index]) - double).abs() > DRIFT * double.abs().max(1.0) {
                return Ok(None);
            }
        }
    }

    let mut sums = BTreeMap::<_, RBig>::new();
    for (monomial, coefficient) in equation.polynomial.terms() {
        let exponent = [0, 1, 2].map(|axis| equation.coordinate_power(*monomial, axis));
        *sums.entry(exponent).or_default() += power(*monomial, &values) * coefficient;
        control.check()?;
    }
    let (exponents, coefficients): (Vec<_>, Vec<_>) = sums.into_iter().unzip();
    let polynomial = IntegerPolynomial::from_terms(
        exponents.into_iter().zip(clear_denominators(&coefficients).0),
    );
    Ok((polynomial.degree() > 0).then_some(polynomial))
}

/// Newton's method on the last value.
fn refine_last(values: &mut [RBig], relation: &Multivariate) {
    let last = values.len() - 1;
    let derivative = relation.derivative(last);
    let unit = UBig::ONE << ROOT_BITS;
    for _ in 0..NEWTON_STEPS {
        let [value, slope] = [relation, &derivative].map(|polynomial| {
            polynomial
                .terms()
                .iter()
                .fold(RBig::ZERO, |sum, term| sum + power(term.0, values) * &term.1)
        });
        if !slope.is_zero() {
            let scaled: IBig = ((&values[last] - value / slope) * &unit).round();
            values[last] = RBig::from_parts(scaled, unit.clone());
        }
    }
}

/// The product of a monomial's powers of the variables that have values.
fn power(monomial: Monomial, values: &[RBig]) -> RBig {
    let powers =
        monomial.factors().filter_map(|(variable, k)| Some(values.get(variable)?.pow(k as _)));
    powers.fold(RBig::ONE, |product, factor| product * factor)
}
