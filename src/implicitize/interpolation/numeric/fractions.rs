//! The simplest fractions that can stand for a polynomial's doubles.
//!
//! The largest coefficient of the top degree d is scaled to one. Then, from the top degree down,
//! each coefficient of degree k in the caller's coordinates becomes the simplest fraction within
//! `δ·hᵈ⁻ᵏ`, where h is the size of the patch, and the lower degrees are fitted to the samples again.
//! The largest δ that keeps the equation near enough is used. So a sphere begins with `x² + y² + z²`
//! even if its centre is no simple point.

use dashu_base::Abs;
use dashu_ratio::RBig;

use super::problem::SampledShape;
use super::spectrum::monomials;
use crate::control::Control;
use crate::error::Result;
use crate::exact::number::{binary_value, clear_denominators, to_double};
use crate::geometry::Point;
use crate::linalg::{self, Matrix, Svd, Vector};
use crate::poly::rational::{AffineMap, RationalPolynomial};
use crate::poly::{Exponent, IntegerPolynomial, Polynomial, monomial};

/// The digits of δ, in turn.
const DIGITS: [i32; 12] = [2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 17];

type Terms = Vec<(Exponent, RBig)>;

/// `local` was fitted to `samples`. `fits` says whether an equation is near enough.
pub(super) fn simplest(
    local: &Polynomial,
    problem: &SampledShape,
    samples: &[Point],
    mut fits: impl FnMut(&IntegerPolynomial) -> Result<bool>,
    control: &Control,
) -> Result<Option<IntegerPolynomial>> {
    let to_local = AffineMap::to_local(&problem.frame);
    let to_world = to_local.inverse()?;
    let degree = local.degree();
    let doubles: Terms =
        local.terms().map(|(exponent, value)| (exponent, binary_value(value))).collect();
    let mut world = composed(&doubles, &to_local, control)?;
    let top = world.iter().filter(|term| monomial::degree(term.0) == degree);
    let Some(largest) = top.map(|term| term.1.clone().abs()).max() else { return Ok(None) };
    world.iter_mut().for_each(|term| term.1 /= &largest);

    for k in (0..=degree).rev() {
        let lower = LowerDegrees::new(problem.dimension(), k, samples)?;
        let mut refused = None;
        let mut accepted = None;
        for digits in DIGITS {
            let slack = binary_value(10f64.powi(-digits))
                * binary_value(problem.unit()).pow((degree - k) as _);
            let fixed = simplified(&world, k, &slack);
            if refused.as_ref() == Some(&fixed) {
                continue;
            }
            let Some(refitted) = lower.refitted(composed(&fixed, &to_world, control)?) else {
                return Ok(None);
            };
            let candidate = composed(&refitted, &to_local, control)?;
            if fits(&in_integers(&candidate).numerator)? {
                accepted = Some(candidate);
                break;
            }
            refused = Some(fixed);
        }
        let Some(simpler) = accepted else { return Ok(None) };
        world = simpler;
    }
    Ok(Some(in_integers(&world).numerator.primitive()))
}

/// The terms above degree k, and those of degree k as their simplest fractions.
fn simplified(terms: &Terms, k: usize, slack: &RBig) -> Terms {
    let kept = terms.iter().filter(|term| monomial::degree(term.0) >= k);
    let simplest = |(exponent, value): &(Exponent, RBig)| match monomial::degree(*exponent) == k {
        true => (*exponent, RBig::simplest_in(value - slack, value + slack)),
        false => (*exponent, value.clone()),
    };
    kept.map(simplest).collect()
}

fn in_integers(terms: &Terms) -> RationalPolynomial {
    let (exponents, values): (Vec<_>, Vec<_>) = terms.iter().cloned().unzip();
    let (integers, denominator) = clear_denominators(&values);
    RationalPolynomial {
        numerator: IntegerPolynomial::from_terms(exponents.into_iter().zip(integers)),
        denominator,
    }
}

fn composed(terms: &Terms, map: &AffineMap, control: &Control) -> Result<Terms> {
    let RationalPolynomial { numerator, denominator } = in_integers(terms).compose(map, control)?;
    let fractions = numerator
        .terms()
        .iter()
        .map(|term| (term.0, RBig::from_parts(term.1.clone(), denominator.clone())));
    Ok(fractions.collect())
}

/// Least squares at the samples, in the local monomials below one degree.
struct LowerDegrees<'a> {
    degree: usize,
    samples: &'a [Point],
    support: Vec<Exponent>,
    /// Of the monomials' values, unless there are none.
    factors: Option<Svd>,
}

impl<'a> LowerDegrees<'a> {
    fn new(dimension: usize, degree: usize, samples: &'a [Point]) -> Result<Self> {
        let support =
            degree.checked_sub(1).map_or(Vec::new(), |below| monomial::exponents(dimension, below));
        let entries = samples.iter().flat_map(|&point| monomials(point, &support, None));
        let values = Matrix::from_row_iterator(samples.len(), support.len(), entries);
        let factors = (!support.is_empty()).then(|| linalg::thin_svd(values)).transpose()?;
        Ok(Self { degree, samples, support, factors })
    }

    /// A local polynomial with its lower terms replaced. `None` if they do not fit in doubles.
    fn refitted(&self, mut terms: Terms) -> Option<Terms> {
        terms.retain(|term| monomial::degree(term.0) >= self.degree);
        let Some(Svd { u, values, vt }) = &self.factors else { return Some(terms) };
        let (support, coefficients): (Vec<_>, Vec<_>) =
            terms.iter().map(|term| (term.0, to_double(&term.1))).unzip();
        let value = |&point: &Point| {
            monomials(point, &support, None).zip(&coefficients).map(|(a, b)| a * b).sum::<f64>()
        };
        let mut along =
            u.tr_mul(&Vector::from_iterator(self.samples.len(), self.samples.iter().map(value)));
        along.iter_mut().zip(values).for_each(|(entry, singular)| *entry /= -singular);
        for (&exponent, &coefficient) in self.support.iter().zip(&vt.tr_mul(&along)) {
            terms.push((exponent, coefficient.is_finite().then(|| binary_value(coefficient))?));
        }
        Some(terms)
    }
}
