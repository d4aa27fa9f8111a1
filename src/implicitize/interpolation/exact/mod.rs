//! Equations in coprime integers, proven before they are returned.
//!
//! Small and sparse maps are left to `direct`. All else is found modulo primes, where bad luck can mislead. It cannot give a wrong result,
//! only a failed proof, and then the work starts again with other primes.

mod bezout;
mod binomials;
mod determinant;
mod direct;
mod dixon;
mod elimination;
mod equations;
mod form;
mod krylov;
mod line_grid;
mod pencil;
mod proof;
mod space_curve;
mod sparse;

pub(super) use elimination::eliminated;
pub(super) use equations::Equations;
pub(super) use proof::{FactorDegrees, LINES};

use super::options::ImplicitizeOptions;
use super::reduced::ReducedMap;
use super::sampling::collapsed;
use super::support::{degree_of, predict, small_generic};
use crate::control::Control;
use crate::error::{Error, Result};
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

pub(super) fn equations(
    map: &RationalMap,
    options: &ImplicitizeOptions,
    control: &Control,
) -> Result<Equations> {
    if options.degree.is_none()
        && options.support.is_none()
        && let Some(mut found) = direct::equations(map, control)?
    {
        found.report.converged = Some(true);
        return Ok(found);
    }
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

/// Whether the map seems, modulo a prime, to have as many equations of each degree as these.
pub(super) fn has_equations_like(
    map: &RationalMap,
    equations: &[IntegerPolynomial],
    control: &Control,
) -> Result<bool> {
    let Some(reduced) = ReducedMap::faithful(map, Primes::sequence(0).next_field()?) else {
        return Ok(false);
    };
    let dimension = reduced.dimension();
    let degree = equations.iter().map(IntegerPolynomial::degree).max().unwrap_or(0);
    // The equations are a plane and at most one more, so their multiples are independent.
    let multiples: usize =
        equations.iter().map(|own| monomial::count(dimension, degree - own.degree())).sum();
    let support = monomial::exponents(dimension, degree);
    Ok(support.len() - reduced.interpolate(&support, control)?.rank() >= multiples)
}

pub(super) fn degree_too_low(allowed: usize, least: usize) -> Error {
    error!(
        InvalidArgument,
        "degree {allowed} holds no equation of this shape, whose degree is {least}; \
         raise it, or approximate in the numeric mode"
    )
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
        if degree < least {
            return Err(degree_too_low(degree, least));
        }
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
