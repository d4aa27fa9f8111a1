//! Equations in coprime integers, proven before they are returned.
//!
//! Everything is found modulo primes, where bad luck can mislead. It cannot give a wrong result,
//! only a failed proof, and then the work starts again with other primes.

mod determinant;
mod form;
mod krylov;
mod line_grid;
mod proof;
mod space_curve;
mod sparse;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::options::ImplicitizeOptions;
use super::reduced::{ReducedMap, components};
use super::support::{degree_of, predict, small_generic};
use super::{collapsed, orientation};
use crate::control::Control;
use crate::error::Result;
use crate::exact::modular::Primes;
use crate::implicit::Report;
use crate::parametric::rational::RationalMap;
use crate::poly::{Exponent, IntegerPolynomial, monomial};

/// Fresh starts. Each fails with a chance of one in a thousand or less.
const ATTEMPTS: usize = 16;
/// Primes that must agree before a shape is called collapsed, or a support is returned unproven.
const WITNESSES: usize = 3;
/// A caller's degree with more monomials than this only bounds the predicted support.
const LARGEST_DENSE_SUPPORT: usize = 2000;

/// One equation, or a space curve's several, and how they were found.
pub(super) struct Equations {
    pub polynomials: Vec<IntegerPolynomial>,
    pub report: Report,
}

pub(super) fn equations(
    map: &RationalMap,
    options: &ImplicitizeOptions,
    control: &Control,
) -> Result<Equations> {
    ensure_not_collapsed(map, control)?;
    for attempt in 0..ATTEMPTS {
        let primes = &mut Primes::sequence(attempt);
        let Some(reduced) = ReducedMap::faithful(map, primes.next_field()?) else { continue };
        let found = if map.parameters + 1 < reduced.dimension() {
            space_curve::equations(map, &reduced, options.degree, primes, control)?
        } else {
            hypersurface(map, &reduced, options, primes, control)?
        };
        if let Some(mut found) = found {
            found.report.converged = Some(true);
            return Ok(found);
        }
    }
    fail!(Internal, "no equation could be proven in {ATTEMPTS} attempts")
}

/// The largest support that a few primes predict, since bad luck only makes it smaller.
pub(super) fn predicted_support(map: &RationalMap, control: &Control) -> Result<Vec<Exponent>> {
    ensure_not_collapsed(map, control)?;
    let mut supports = Vec::new();
    for attempt in 0..ATTEMPTS {
        if supports.len() < WITNESSES
            && let Some(reduced) =
                ReducedMap::faithful(map, Primes::sequence(attempt).next_field()?)
        {
            supports.extend(predict(map, &reduced, control)?);
        }
    }
    let largest = supports.into_iter().max_by_key(|support| (degree_of(support), support.len()));
    largest.ok_or_else(|| error!(Internal, "no support was found in {ATTEMPTS} attempts"))
}

fn ensure_not_collapsed(map: &RationalMap, control: &Control) -> Result<()> {
    let mut dimension = 0;
    for attempt in 0..ATTEMPTS {
        if let Some(reduced) = ReducedMap::faithful(map, Primes::sequence(attempt).next_field()?) {
            dimension = dimension.max(reduced.image_dimension(control)?);
        }
        if dimension == map.parameters {
            return Ok(());
        }
    }
    Err(collapsed(map.parameters, dimension))
}

/// One attempt at a plane curve or a surface.
fn hypersurface(
    map: &RationalMap,
    reduced: &ReducedMap,
    options: &ImplicitizeOptions,
    primes: &mut Primes,
    control: &Control,
) -> Result<Option<Equations>> {
    let dimension = reduced.dimension();
    if let Some(support) = options.graded_support(dimension) {
        return sparse::equation_in_given_support(map, reduced, support, primes, control);
    }
    if options.degree.is_none()
        && let Some(support) = small_generic(map, control)?
        && let Some(found) = sparse::equation(map, reduced, support, primes, control)?
        && found.polynomials[0].degree() == degree_of(&found.report.support)
    {
        return Ok(Some(found));
    }
    let Some(mut support) = predict(map, reduced, control)? else { return Ok(None) };
    let least = degree_of(&support);
    if let Some(degree) = options.degree {
        ensure!(
            degree >= least,
            InvalidArgument,
            "degree {degree} holds no equation of this shape, whose degree is {least}; \
             raise it, or approximate in the numeric mode"
        );
        if monomial::count(dimension, degree) <= LARGEST_DENSE_SUPPORT {
            support = monomial::exponents(dimension, degree);
        }
    }
    if determinant::pays(map, least, support.len())
        && let Some(equation) = determinant::equation(map, least, &support, primes, control)?
    {
        let report = Report { support, ..Report::new("exact determinant") };
        let least = proof::is_irreducible(&equation, primes, control)?;
        return Ok(least.then(|| Equations { polynomials: vec![equation], report }));
    }
    sparse::equation(map, reduced, support, primes, control)
}

/// The coprime, oriented polynomial with these coefficients, if it vanishes on the map.
fn proven(
    map: &RationalMap,
    support: &[Exponent],
    coefficients: impl IntoIterator<Item = IBig>,
    control: &Control,
) -> Result<Option<IntegerPolynomial>> {
    let polynomial = IntegerPolynomial::from_terms(support.iter().copied().zip(coefficients));
    if polynomial.is_zero() {
        return Ok(None);
    }
    let polynomial = orientation::oriented_exact(polynomial.primitive());
    Ok(proof::vanishes(&polynomial, map, control)?.then_some(polynomial))
}

/// A guess at the bits that lifting an equation takes, for progress. Its coefficients have the
/// degree of a resultant in the map's, and a fraction has two of them.
fn expected_bits(map: &RationalMap, degree: usize) -> Option<usize> {
    let bits = components(map).flat_map(IntegerPolynomial::terms).map(|term| term.1.bit_len());
    Some(2 * (map.parameters + 1) * degree * (bits.max()? + 1))
}
