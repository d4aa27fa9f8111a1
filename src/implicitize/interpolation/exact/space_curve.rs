//! Generators of the ideal of a space curve, found degree by degree.
//!
//! The ideal of a curve of degree d is generated in degrees up to d. In each degree e, at least
//! `min(d, e + 1)` new monomials are independent on the curve; so once there are at most e, the
//! search is complete. Ranks modulo a prime are lower bounds, both of the independent monomials
//! and of the generators' multiples. They add up to all monomials, so both are the true ranks.

use dashu_int::IBig;

use super::super::reduced::{MAX_SUPPORT, ReducedMap, degrees};
use super::equations::{Equations, proven};
use crate::control::Control;
use crate::control::limits::MAX_SPACE_DEGREE;
use crate::error::Result;
use crate::exact::modular::{Field, Image, ModularMatrix, Primes, lift};
use crate::implicit::Report;
use crate::parametric::rational::RationalMap;
use crate::poly::{Exponent, IntegerPolynomial, monomial};

/// A polynomial modulo the first prime, in graded order.
type Generator = Vec<(Exponent, f64)>;

fn leading(generator: &Generator) -> Exponent {
    generator[generator.len() - 1].0
}

/// `None` is bad luck.
pub(super) fn equations(
    map: &RationalMap,
    reduced: &ReducedMap,
    allowed: Option<usize>,
    primes: &mut Primes,
    control: &Control,
) -> Result<Option<Equations>> {
    let Some((mut support, leads)) = search(reduced, degrees(map)[0], control)? else {
        return Ok(None);
    };
    let Some(&last) = leads.last() else { return Ok(None) };
    support.retain(|&exponent| monomial::index(3, exponent) < monomial::index(3, last));
    support.extend(&leads);
    support.sort_by_key(|&exponent| monomial::index(3, exponent));
    let free: Vec<usize> = (0..support.len()).filter(|&k| leads.contains(&support[k])).collect();
    let Some(polynomials) = lift_generators(map, &support, &free, primes, control)? else {
        return Ok(None);
    };
    let degree = monomial::degree(last);
    if let Some(allowed) = allowed.filter(|&allowed| allowed < degree) {
        fail!(
            InvalidArgument,
            "degree {allowed} holds no full set of equations of this curve, which needs {degree}; \
             raise it, or approximate in the numeric mode"
        );
    }
    let report = Report {
        rank: Some(support.len() - free.len()),
        kernel_dimension: Some(free.len()),
        support,
        ..Report::new("exact interpolation")
    };
    Ok(Some(Equations { polynomials, report }))
}

/// The monomials that are independent on the curve, and the leading monomials of generators.
fn search(
    map: &ReducedMap,
    map_degree: usize,
    control: &Control,
) -> Result<Option<(Vec<Exponent>, Vec<Exponent>)>> {
    let mut independent = vec![[0; 3]];
    let mut dependent = Vec::<Exponent>::new();
    let mut generators = Vec::new();
    for degree in 1..=MAX_SPACE_DEGREE {
        let known = independent.len();
        let mut columns = independent;
        let divides = |a: &Exponent, b: &Exponent| (0..3).all(|axis| a[axis] <= b[axis]);
        let fresh = monomial::exponents(3, degree).split_off(monomial::count(3, degree - 1));
        columns.extend(fresh.iter().filter(|b| !dependent.iter().any(|a| divides(a, b))));
        let echelon = map.interpolate(&columns, control)?;
        let free = echelon.free_columns();
        let profile = echelon.profile();
        if free.first().is_some_and(|&column| column < known) {
            return Ok(None);
        }
        let relation =
            |&k: &usize| columns[..=k].iter().copied().zip(echelon.kernel_vector(k)).collect();
        add_needed(map.field, &mut generators, free.iter().map(relation).collect(), control)?;
        dependent.extend(free.iter().map(|&column| columns[column]));
        independent =
            columns.iter().zip(profile).filter(|pair| pair.1).map(|pair| *pair.0).collect();
        // Where the last degree gave every polynomial in the parameter, the curve is smooth and
        // its ideal has no generator past this degree.
        let smooth = degree > 1 && known == map_degree * (degree - 1) + 1;
        if smooth || independent.len() - known <= degree {
            return Ok(Some((independent, generators.iter().map(leading).collect())));
        }
    }
    fail!(
        LimitExceeded,
        "the curve's equations cannot be proven complete within degree {MAX_SPACE_DEGREE}; \
         use the numeric mode"
    )
}

/// Adds the candidates, all of one degree, that are not sums of multiples of the generators.
/// Where that is too costly to tell it adds them all, which is redundant but right.
fn add_needed(
    field: Field,
    generators: &mut Vec<Generator>,
    candidates: Vec<Generator>,
    control: &Control,
) -> Result<()> {
    let Some(degree) = candidates.first().map(|first| monomial::degree(leading(first))) else {
        return Ok(());
    };
    let multiples = generators.iter().chain(&candidates).flat_map(|generator| {
        let factors = monomial::exponents(3, degree - monomial::degree(leading(generator)));
        factors.into_iter().map(move |factor| (generator, factor))
    });
    let multiples: Vec<_> = multiples.take(MAX_SUPPORT).collect();
    let rows = monomial::count(3, degree);
    if generators.is_empty() || multiples.len().max(rows) >= MAX_SUPPORT {
        generators.extend(candidates);
        return Ok(());
    }
    let mut matrix = ModularMatrix::zeros(rows, multiples.len())?;
    for (index, &(generator, factor)) in multiples.iter().enumerate() {
        let column = matrix.column_mut(index);
        for &(exponent, residue) in generator {
            column[monomial::index(3, monomial::product(exponent, factor))] = residue;
        }
    }
    let needed =
        matrix.eliminate(field, control)?.profile().split_off(multiples.len() - candidates.len());
    generators.extend(candidates.into_iter().zip(needed).filter(|pair| pair.1).map(|pair| pair.0));
    Ok(())
}

fn lift_generators(
    map: &RationalMap,
    support: &[Exponent],
    free: &[usize],
    primes: &mut Primes,
    control: &Control,
) -> Result<Option<Vec<IntegerPolynomial>>> {
    let image = |field, control: &Control| {
        let Some(reduced) = ReducedMap::faithful(map, field) else { return Ok(None) };
        let echelon = reduced.interpolate(support, control)?;
        let residues = || free.iter().flat_map(|&column| echelon.kernel_vector(column)).collect();
        Ok((echelon.free_columns() == free).then(|| Image { shape: (), residues: residues() }))
    };
    let prove = |_: &(), numerators: Vec<IBig>| {
        let vectors = numerators.chunks(support.len());
        vectors.map(|vector| proven(map, support, vector.iter().cloned(), control)).collect()
    };
    lift(primes, None, image, prove, control)
}
