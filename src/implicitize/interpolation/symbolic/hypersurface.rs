//! The equation of an algebraic map that has one coordinate more than parameters.

use dashu_int::IBig;

use super::proof;
use super::samples::Sampling;
use super::support::SupportSearch;
use crate::control::Control;
use crate::error::{Result, attempted};
use crate::exact::modular::{Image, Primes, lift};
use crate::implicitize::interpolation::exact::eliminated;
use crate::implicitize::interpolation::reduced::MAX_SUPPORT;
use crate::implicitize::interpolation::sampling::collapsed;
use crate::parametric::formula::{AlgebraicMap, Tower};
use crate::poly::multivariate::{Budget, MAX_VARIABLES, Monomial, Multivariate};

/// Fresh starts, each of which fails with a chance of about the number of terms over the prime.
const ATTEMPTS: usize = 6;
/// Primes that must agree before a shape is called collapsed.
const WITNESSES: usize = 3;
/// Monomials where the numeric mode stands ready. It searches no further than 455 itself, and
/// eliminating this many takes a fraction of a second.
const MODEST_SUPPORT: usize = 1500;
/// An equation with roots is taken from elimination from this degree on, and if applying their
/// relations takes no more products than follow.
const LEAST_ELIMINATED_DEGREE: usize = 8;
const MAX_REDUCTION: usize = 1 << 22;

/// How large a matrix is worth eliminating.
#[derive(Clone, Copy)]
pub(crate) enum Effort {
    Modest,
    Full,
}

/// A polynomial in the constants of a tower, and in the coordinates, which are the next variables.
#[derive(Clone, Debug)]
pub(crate) struct Hypersurface {
    pub tower: Tower,
    pub polynomial: Multivariate,
    /// Otherwise it may be the product of the equations of several branches, as for `t, abs(t)`.
    pub is_irreducible: bool,
}

impl Hypersurface {
    /// The equation of least degree in the coordinates, proven to vanish on the map.
    pub(crate) fn new(map: &AlgebraicMap, effort: Effort, control: &Control) -> Result<Self> {
        ensure!(
            map.parameters + 1 == map.numerators.len(),
            Unavailable,
            "with {} coordinates and only {} of the names as parameters, the shape has several \
             equations, which are exact only with rational coefficients; name all parameters \
             (--parameters in the command), or give each constant a value",
            map.numerators.len(),
            map.parameters
        );
        let sampling = Sampling::new(map, control)?;
        check_dimension(&sampling, control)?;
        let variables = &map.tower.variables;
        let mut found = Self {
            tower: map.tower.clone(),
            polynomial: Multivariate::default(),
            is_irreducible: true,
        };
        let polynomial = match by_elimination(&sampling, control)? {
            Some(polynomial) => polynomial,
            None => by_interpolation(&sampling, effort, control)?,
        };
        found.polynomial = polynomial.primitive();
        if found.leading_first()[0].1 < IBig::ZERO {
            found.polynomial = found.polynomial.negated();
        }

        // Without roots that vary the image is irreducible, and so is its equation of least degree.
        if variables.iter().any(|own| own.varies && own.relation.is_some()) {
            found.is_irreducible =
                proof::is_irreducible(&found.polynomial, &sampling, found.degree(), control)?;
        }
        Ok(found)
    }

    /// The degree of a monomial in the coordinates, and its powers of them.
    pub(crate) fn coordinate_part(&self, monomial: Monomial) -> (usize, Monomial) {
        let first = self.tower.variables.len();
        let part = monomial.map(|variable, power| if variable < first { 0 } else { power });
        (part.degree(), part)
    }

    pub(crate) fn coordinate_power(&self, monomial: Monomial, axis: usize) -> usize {
        let variable = self.tower.variables.len() + axis;
        if variable < MAX_VARIABLES { monomial.exponent(variable) } else { 0 }
    }

    pub(crate) fn has_rational_coefficients(&self) -> bool {
        self.polynomial.variables().trailing_zeros() as usize >= self.tower.variables.len()
    }

    /// The total degree in the coordinates.
    pub(crate) fn degree(&self) -> usize {
        self.polynomial.terms().iter().map(|term| self.coordinate_part(term.0).0).max().unwrap_or(0)
    }

    /// The terms in falling graded order of the coordinates, and then of the constants.
    pub(crate) fn leading_first(&self) -> Vec<&(Monomial, IBig)> {
        let mut terms: Vec<_> = self.polynomial.terms().iter().collect();
        terms.sort_by_key(|term| {
            std::cmp::Reverse((self.coordinate_part(term.0), term.0.degree(), term.0))
        });
        terms
    }
}

fn check_dimension(sampling: &Sampling, control: &Control) -> Result<()> {
    let map = sampling.map;
    let mut primes = Primes::sequence(0);
    let mut dimension = 0;
    for _ in 0..WITNESSES {
        if dimension < map.parameters {
            dimension = dimension.max(sampling.image_dimension(primes.next_field()?, control)?);
        }
    }
    ensure!(
        dimension <= map.parameters,
        Unavailable,
        "no substitution makes the formulas algebraic, as none does for t beside sin(t), so they \
         have no exact equation; give each constant a value, and use the numeric mode"
    );
    // Two variables may stand for one parameter, as t and sin t do.
    let least = dimension.min(map.tower.parameter_count());
    if least < map.parameters { Err(collapsed(map.parameters, least)) } else { Ok(()) }
}

/// Elimination takes every constant for a free one. Once roots among them meet their relations, the
/// result may have a factor, and so must be proven to have none.
fn by_elimination(sampling: &Sampling, control: &Control) -> Result<Option<Multivariate>> {
    let map = sampling.map;
    let variables = &map.tower.variables;
    let varying: Vec<usize> = (0..variables.len()).filter(|&k| variables[k].varies).collect();
    if varying.iter().any(|&k| variables[k].relation.is_some()) {
        return Ok(None);
    }
    let found =
        eliminated(&map.numerators, &map.denominator, &varying, map.first_coordinate(), control)?;
    let Some(Ok([generic])) = found.map(<[_; 1]>::try_from) else { return Ok(None) };
    if sampling.roots.all.is_empty() {
        return Ok(Some(generic));
    }
    let reduced = attempted(map.tower.reduced(generic, &mut Budget::new(MAX_REDUCTION, control)))?;
    let Some(equation) = reduced else { return Ok(None) };
    let degree = equation
        .terms()
        .iter()
        .map(|term| sampling.coordinate_part(term.0).degree())
        .max()
        .unwrap_or(0);
    // At low degrees interpolation is as quick, and finds the simplest multiple.
    let is_proven = degree >= LEAST_ELIMINATED_DEGREE
        && proof::is_irreducible(&equation, sampling, degree, control)?;
    Ok(is_proven.then_some(equation))
}

fn by_interpolation(
    sampling: &Sampling,
    effort: Effort,
    control: &Control,
) -> Result<Multivariate> {
    let limit = match effort {
        Effort::Modest => MODEST_SUPPORT,
        Effort::Full => MAX_SUPPORT,
    };
    for attempt in 0..ATTEMPTS {
        let mut primes = Primes::sequence(attempt);
        let search = SupportSearch { sampling, field: primes.next_field()?, limit, control };
        let mut equations = Vec::new();
        for support in search.supports()? {
            equations.extend(lifted(&search, &support, &mut primes)?.map(Multivariate::primitive));
        }
        if let Some(shortest) = equations.into_iter().min_by_key(Multivariate::height) {
            return Ok(shortest);
        }
    }
    fail!(
        Unavailable,
        "no exact equation could be proven, as happens where one root among the constants can be \
         written with the others; write it so, or use the numeric mode"
    )
}

/// The one polynomial with these monomials that vanishes on the map, if there is one.
fn lifted(
    search: &SupportSearch,
    support: &[Monomial],
    primes: &mut Primes,
) -> Result<Option<Multivariate>> {
    let SupportSearch { sampling, limit, control, .. } = *search;
    let degree = sampling.coordinate_part(support[support.len() - 1]).degree();
    let image = |field, inner: &Control| {
        let residues =
            SupportSearch { sampling, field, limit, control: inner }.coefficients(support, &[])?;
        Ok(residues.map(|residues| Image { shape: (), residues }))
    };
    let prove = |_: &(), numerators: Vec<IBig>| {
        let equation = Multivariate::from_terms(support.iter().copied().zip(numerators));
        let holds =
            !equation.is_zero() && proof::vanishes(&equation, sampling.map, degree, control)?;
        Ok(holds.then_some(equation))
    };
    lift(primes, None, image, prove, control)
}
