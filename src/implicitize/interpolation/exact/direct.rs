//! Methods that rest on an identity, and so need no proof: determinants, and sparse elimination.

use super::equations::Equations;
use super::{bezout, binomials, dixon, elimination};
use crate::control::Control;
use crate::control::limits::MAX_SPACE_DEGREE;
use crate::error::Result;
use crate::implicit::Report;
use crate::implicitize::interpolation::orientation::oriented_exact;
use crate::implicitize::interpolation::support::lattice_points_of_polygon;
use crate::parametric::rational::RationalMap;
use crate::poly::multivariate::Multivariate;
use crate::poly::{IntegerPolynomial, monomial};

/// A map is sparse if its degree is at least this, and its terms are no more than its degree.
/// Below that interpolation is as fast, and gives a space curve equations of lower degree.
const LEAST_SPARSE_DEGREE: usize = 8;
/// The coordinates come after the two parameters.
const FIRST_COORDINATE: usize = 2;

/// `None` if no such method applies.
pub(super) fn equations(map: &RationalMap, control: &Control) -> Result<Option<Equations>> {
    let dimension = map.numerators.len();
    if dimension == 2
        && let Some(equation) = bezout::equation(map, control)?
    {
        let report = Report {
            support: lattice_points_of_polygon(&equation),
            ..Report::new("exact determinant")
        };
        return Ok(Some(Equations { polynomials: vec![oriented_exact(equation)], report }));
    }
    if let Some(found) = sparse(map, control)? {
        return Ok(Some(found));
    }
    let Some(equation) = dixon::equation(map, control)? else { return Ok(None) };
    let support = monomial::exponents(3, equation.degree());
    let report = Report { support, ..Report::new("exact determinant") };
    Ok(Some(Equations { polynomials: vec![oriented_exact(equation)], report }))
}

fn sparse(map: &RationalMap, control: &Control) -> Result<Option<Equations>> {
    let dimension = map.numerators.len();
    let terms: usize = map.components().map(|part| part.terms().len()).sum();
    if map.total_degree() < LEAST_SPARSE_DEGREE.max(terms) {
        return Ok(None);
    }
    let is_space_curve = map.parameters + 1 < dimension;
    let found = match is_space_curve.then(|| binomials::generators(map)).flatten() {
        None => by_elimination(map, control)?,
        generators => generators,
    };
    // Other generators of a space curve may be within the limit.
    let fits = |all: &Vec<IntegerPolynomial>| {
        !is_space_curve || all.iter().all(|own| own.degree() <= MAX_SPACE_DEGREE)
    };
    let Some(found) = found.filter(fits) else { return Ok(None) };

    let mut polynomials: Vec<_> = found.iter().map(|own| oriented_exact(own.primitive())).collect();
    polynomials.sort_by_key(IntegerPolynomial::degree);
    monomial::check_degree(dimension, polynomials[polynomials.len() - 1].degree())?;
    let mut support: Vec<_> =
        polynomials.iter().flat_map(IntegerPolynomial::terms).map(|term| term.0).collect();
    support.sort_by_key(|&exponent| monomial::index(dimension, exponent));
    support.dedup();
    Ok(Some(Equations {
        polynomials,
        report: Report { support, ..Report::new("exact elimination") },
    }))
}

/// Each parameter takes one equation with it, so a map that collapses gives `None`.
fn by_elimination(map: &RationalMap, control: &Control) -> Result<Option<Vec<IntegerPolynomial>>> {
    let dimension = map.numerators.len();
    let numerators: Vec<_> =
        map.numerators.iter().map(|part| Multivariate::from_spatial(part, 0)).collect();
    let denominator = Multivariate::from_spatial(&map.denominator, 0);
    let parameters = &[0, 1][..map.parameters];
    let found =
        elimination::eliminated(&numerators, &denominator, parameters, FIRST_COORDINATE, control)?;
    let coordinates = [0, 1, 2].map(|axis| (axis < dimension).then_some(FIRST_COORDINATE + axis));
    Ok(found.map(|all| all.iter().map(|equation| equation.to_spatial(coordinates)).collect()))
}
