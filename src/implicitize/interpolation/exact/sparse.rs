//! Sparse interpolation: the equation as a kernel vector of its monomials at sample points.
//!
//! This is sparse implicitization as in K. Gavriil, *Implicitization, Interpolation, and Syzygies*,
//! 2016. `ReducedMap::interpolate` builds the matrix, and `find_impl` picks the equation from its kernel.

use dashu_int::IBig;

use super::super::reduced::ReducedMap;
use super::super::support::{degree_of, independent_parts, vanishing_variable};
use super::equations::{Equations, expected_bits, proven};
use super::proof;
use crate::control::Control;
use crate::error::Result;
use crate::exact::modular::{Echelon, Image, Primes, lift};
use crate::implicit::Report;
use crate::parametric::rational::RationalMap;
use crate::poly::{Exponent, IntegerPolynomial};

/// Kernel vectors between two chances to cancel.
const VECTORS_PER_CHECK: usize = 8;

enum Attempt {
    Found(Box<Equations>),
    /// Proven: no polynomial on the support vanishes on the map.
    Empty,
    /// The best that the support holds has a further factor.
    Multiple,
    Unlucky,
}

/// The equation, from the lattice points of a polytope that should hold it. `None` is bad luck.
pub(super) fn equation(
    map: &RationalMap,
    reduced: &ReducedMap,
    support: Vec<Exponent>,
    primes: &mut Primes,
    control: &Control,
) -> Result<Option<Equations>> {
    let outcome = search(map, reduced, support, true, primes, control)?;
    Ok(if let Attempt::Found(found) = outcome { Some(*found) } else { None })
}

/// Like [`equation`], but a support that is too small is the caller's mistake.
pub(super) fn equation_in_given_support(
    map: &RationalMap,
    reduced: &ReducedMap,
    support: Vec<Exponent>,
    primes: &mut Primes,
    control: &Control,
) -> Result<Option<Equations>> {
    let cause = match search(map, reduced, support, false, primes, control)? {
        Attempt::Found(found) => return Ok(Some(*found)),
        Attempt::Unlucky => return Ok(None),
        Attempt::Empty => "no equation of this shape",
        Attempt::Multiple => "no equation of this shape alone, only one with a further factor",
    };
    fail!(InvalidArgument, "the support holds {cause}; add monomials, or let it be predicted")
}

fn search(
    map: &RationalMap,
    reduced: &ReducedMap,
    support: Vec<Exponent>,
    is_convex: bool,
    primes: &mut Primes,
    control: &Control,
) -> Result<Attempt> {
    // Find the equation's monomials modulo one prime.
    let mut rank = 0;
    let mut candidates = Vec::new();
    for part in independent_parts(map, &support) {
        let echelon = reduced.interpolate(&part, control)?;
        rank += echelon.rank();
        candidates.extend(find_impl(&echelon, &part, control)?);
    }
    let Some(mut terms) = candidates.into_iter().min_by_key(|terms| degree_of(terms)) else {
        return Ok(Attempt::Empty);
    };
    if let Some(variable) = vanishing_variable(map) {
        // Dividing out monomials destroys an equation that is one.
        terms = vec![variable];
    }

    // Lift their coefficients, and prove that nothing less would do.
    let Some(equation) = lift_terms(map, &terms, primes, control)? else {
        return Ok(Attempt::Unlucky);
    };
    // With a further factor, a convex support would hold the equation in two places or more.
    let is_alone = is_convex && rank + 1 == support.len();
    if !is_alone && !proof::is_irreducible(&equation, primes, control)? {
        return Ok(Attempt::Multiple);
    }
    let report = Report {
        rank: Some(rank),
        kernel_dimension: Some(support.len() - rank),
        support,
        ..Report::new("exact interpolation")
    };
    Ok(Attempt::Found(Box::new(Equations { polynomials: vec![equation], report })))
}

/// Gavriil's FindImpl. On a convex support, some vector of the reduced kernel basis is the
/// equation times a monomial. With monomial factors divided out it has the least degree of all.
/// Returns its monomials.
fn find_impl(
    echelon: &Echelon,
    support: &[Exponent],
    control: &Control,
) -> Result<Option<Vec<Exponent>>> {
    let mut best: Option<Vec<Exponent>> = None;
    for (index, free) in echelon.free_columns().into_iter().enumerate() {
        let vector = echelon.kernel_vector(free);
        let held = support.iter().zip(vector).filter(|term| term.1 != 0.0).map(|term| *term.0);
        let mut terms: Vec<Exponent> = held.collect();
        for axis in 0..3 {
            let shared = terms.iter().map(|term| term[axis]).min().unwrap_or(0);
            terms.iter_mut().for_each(|term| term[axis] -= shared);
        }
        if best.as_ref().is_none_or(|best| degree_of(&terms) < degree_of(best)) {
            best = Some(terms);
        }
        if (index + 1).is_multiple_of(VECTORS_PER_CHECK) {
            control.check()?;
        }
    }
    Ok(best)
}

/// The one polynomial with these monomials that vanishes on the map, if there is one.
fn lift_terms(
    map: &RationalMap,
    terms: &[Exponent],
    primes: &mut Primes,
    control: &Control,
) -> Result<Option<IntegerPolynomial>> {
    let last = terms.len() - 1;
    let image = |field, control: &Control| {
        let Some(reduced) = ReducedMap::faithful(map, field) else { return Ok(None) };
        let echelon = reduced.interpolate(terms, control)?;
        let unique = echelon.free_columns() == [last];
        Ok(unique.then(|| Image { shape: (), residues: echelon.kernel_vector(last) }))
    };
    let prove = |_: &(), numerators: Vec<IBig>| proven(map, terms, numerators, control);
    lift(primes, expected_bits(map, degree_of(terms)), image, prove, control)
}
