//! The two proofs that make an equation the equation: it vanishes on the map, and has no factor.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::super::reduced::{ReducedMap, degrees};
use super::form::{Evaluator, HomogeneousForm};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::modular::univariate::{factor_degrees, interpolate};
use crate::exact::modular::{Field, LANES, Lanes, Primes};
use crate::parametric::rational::RationalMap;
use crate::poly::{IntegerPolynomial, monomial};

/// Terms evaluated, each in all lanes, between two chances to cancel.
const TERMS_PER_CHECK: usize = 1 << 19;
/// What one monomial of the map costs, in those terms.
const STEP_COST: usize = 16;
/// Lines tried before a polynomial is taken to have a factor. Each rules out any one degree of a
/// false factor with a chance of a third or more.
pub(crate) const LINES: usize = 96;
const LINES_PER_PRIME: usize = 12;

/// Whether the equation is zero all over the map.
///
/// With the map substituted and the denominator cleared, it is a polynomial with integer
/// coefficients of bounded degree and size. It is zero if it is zero on a grid that fixes its
/// degree, modulo primes whose product is past that size.
pub(super) fn vanishes(
    equation: &IntegerPolynomial,
    map: &RationalMap,
    control: &Control,
) -> Result<bool> {
    let mut primes = Primes::sequence(0);
    let mut fields = Vec::new();
    let mut bits = 0.0;
    let bound = substituted_bits(equation, map) as f64 + 1.0;
    while bits < bound {
        let field = primes.next_field()?;
        bits += f64::from(field.prime()).log2();
        fields.push(field);
    }

    let form = HomogeneousForm::new(equation);
    let holds = |group: &[Field], control: &Control| {
        // Reducing by the group's product first saves most of the long divisions.
        let product: IBig = group.iter().map(|field| IBig::from(field.prime())).product();
        let coefficients = memory::collect(equation.terms().iter().map(|term| &term.1 % &product))?;
        for &field in group {
            let residues = coefficients.iter().map(|coefficient| field.residue(coefficient));
            let mut evaluator = form.modulo(field, &memory::collect(residues)?)?;
            control.check()?;
            if !vanishes_modulo(
                &mut evaluator,
                equation,
                &ReducedMap::new(map, field),
                degrees(map),
                control,
            )? {
                return Ok(false);
            }
        }
        Ok(true)
    };
    // Smaller groups share out more evenly among threads.
    let groups = fields.chunks(fields.len().isqrt().div_ceil(control.threads()));
    Ok(control.nested().map(groups, holds)?.into_iter().all(|holds| holds))
}

/// A bound on the bits of the sum of the magnitudes of the substituted equation's coefficients.
fn substituted_bits(equation: &IntegerPolynomial, map: &RationalMap) -> usize {
    let norm = |part: &IntegerPolynomial| {
        part.terms().iter().map(|term| (&term.1).unsigned_abs()).sum::<UBig>().bit_len()
    };
    let norms: Vec<usize> = map.components().map(norm).collect();
    let (weight, coordinates) = norms.split_last().expect("there is a denominator");
    let terms = equation.terms().iter().map(|(exponent, coefficient)| {
        let powers: usize = coordinates.iter().zip(exponent).map(|(bits, k)| bits * k).sum();
        let rest = equation.degree() - monomial::degree(*exponent);
        coefficient.unsigned_abs().bit_len() + powers + weight * rest
    });
    terms.max().unwrap_or(0) + equation.terms().len().bit_len()
}

/// `degrees` are the map's, in each parameter and in both.
fn vanishes_modulo(
    evaluator: &mut Evaluator,
    equation: &IntegerPolynomial,
    reduced: &ReducedMap,
    degrees: [usize; 3],
    control: &Control,
) -> Result<bool> {
    let [last_u, last_v, last_sum] = degrees.map(|degree| degree * equation.degree());
    let grid = (0..=last_v).flat_map(|v| (0..=last_u.min(last_sum - v)).map(move |u| [u, v]));
    let mut at = [Lanes::ZERO; 2];
    let mut work = 0;
    let mut nodes = grid.peekable();
    while nodes.peek().is_some() {
        for (lane, [u, v]) in nodes.by_ref().take(LANES).enumerate() {
            at[0].0[lane] = u as f64;
            at[1].0[lane] = v as f64;
        }
        if evaluator.values(&reduced.homogeneous_points(&at)) != Lanes::ZERO {
            return Ok(false);
        }
        work += equation.terms().len() + STEP_COST * (degrees[0] + 1) * (degrees[1] + 1);
        if work > TERMS_PER_CHECK {
            work = 0;
            control.check()?;
        }
    }
    Ok(true)
}

/// Whether the equation is proven to have no factor, and so to have the least degree.
pub(super) fn is_irreducible(
    equation: &IntegerPolynomial,
    primes: &mut Primes,
    control: &Control,
) -> Result<bool> {
    let degree = equation.degree();
    let form = HomogeneousForm::new(equation);
    let mut possible = FactorDegrees::new(degree);
    for _ in 0..LINES / LINES_PER_PRIME {
        let field = primes.next_field()?;
        let residues = memory::collect(equation.terms().iter().map(|term| field.residue(&term.1)))?;
        let mut evaluator = form.modulo(field, &residues)?;
        let mut generator = field.generator();
        for _ in 0..LINES_PER_PRIME {
            if possible.is_empty() {
                return Ok(true);
            }
            control.check()?;
            let line = [(); 4].map(|()| [(); 2].map(|()| field.random(&mut generator)));
            let runs = (0..=degree).step_by(LANES).flat_map(|first| {
                let along = |[start, step]: [f64; 2]| {
                    Lanes(std::array::from_fn(|lane| {
                        field.reduce(start + step * (first + lane) as f64)
                    }))
                };
                evaluator.values(&line.map(along)).0
            });
            possible.keep_those_of(field, &interpolate(field, runs.take(degree + 1).collect()));
        }
    }
    Ok(possible.is_empty())
}

/// The degrees that a factor of an equation may still have.
///
/// A factor would be one of the equation on every line modulo every prime. So its degree would be
/// a sum of the degrees of the irreducible factors there, on each line.
pub(crate) struct FactorDegrees {
    degree: usize,
    possible: Vec<usize>,
}

impl FactorDegrees {
    pub(crate) fn new(degree: usize) -> Self {
        Self { degree, possible: (1..=degree / 2).collect() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.possible.is_empty()
    }

    /// `section` is the equation along one line.
    pub(crate) fn keep_those_of(&mut self, field: Field, section: &[f64]) {
        if section.len() == self.degree + 1
            && let Some(factors) = factor_degrees(field, section)
        {
            let sums = factors.iter().fold(UBig::ONE, |sums, &factor| (&sums << factor) | sums);
            self.possible.retain(|&candidate| sums.bit(candidate));
        }
    }
}
