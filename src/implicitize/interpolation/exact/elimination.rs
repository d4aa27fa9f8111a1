//! Equations of sparse maps by elimination, at a cost that follows their terms.
//!
//! The equations `xᵢ·W − Nᵢ` cut out the graph of the map. It is irreducible if W is a constant, or a
//! power of the only variable. Two steps remove a parameter t and leave exactly the projection:
//!
//! - one equation is `c·t − g` for a number c, and t is replaced in the others;
//! - just two equations hold t, one with a number as its leading coefficient, and their resultant
//!   takes their place.
//!
//! So a single equation that is left is a power of the irreducible one. Where neither step applies,
//! the method declines.

use crate::control::Control;
use crate::error::{Result, attempted};
use crate::poly::multivariate::{Budget, Monomial, Multivariate};

/// Products of terms that are tried, at least and at most. Between those it is a quarter of the
/// cube of the degree, which is about what one prime costs in the other methods.
const WORK: [usize; 2] = [4000, 1 << 22];

/// Equations of the image, in the variables from `first` on. Several are returned only if they
/// generate its ideal. Variables that are not `parameters` are constants.
pub(crate) fn eliminated(
    numerators: &[Multivariate],
    denominator: &Multivariate,
    parameters: &[usize],
    first: usize,
    control: &Control,
) -> Result<Option<Vec<Multivariate>>> {
    let Some(&t) = parameters.first() else { return Ok(None) };
    let [(below, weight)] = denominator.terms() else { return Ok(None) };
    let variables =
        numerators.iter().fold(denominator.variables(), |bits, part| bits | part.variables());
    if *below != Monomial::ONE && variables != 1 << t {
        return Ok(None);
    }
    let equation = |(axis, numerator): (usize, &Multivariate)| {
        let coordinate = Multivariate::term(below.with(first + axis, 1), weight.clone());
        without_power_of(coordinate.minus(numerator.clone()), t)
    };
    let equations: Vec<_> = numerators.iter().enumerate().map(equation).collect();
    let degree = equations.iter().map(|equation| equation.degrees().degree()).max().unwrap_or(0);
    let mut budget = Budget::new((degree.pow(3) / 4).clamp(WORK[0], WORK[1]), control);
    Ok(attempted(eliminate(equations, parameters.to_vec(), &mut budget))?.flatten())
}

fn without_power_of(polynomial: Multivariate, variable: usize) -> Multivariate {
    let shared = polynomial.terms().iter().map(|term| term.0.exponent(variable)).min().unwrap_or(0);
    let lowered =
        |monomial: Monomial| monomial.with(variable, monomial.exponent(variable) - shared);
    Multivariate::from_terms(
        polynomial.terms().iter().map(|term| (lowered(term.0), term.1.clone())),
    )
}

fn eliminate(
    mut equations: Vec<Multivariate>,
    mut parameters: Vec<usize>,
    budget: &mut Budget,
) -> Result<Option<Vec<Multivariate>>> {
    let mut took_resultant = false;
    while !parameters.is_empty() {
        let Some(Pivot { degree, parameter, equation }) = best_pivot(&equations, &parameters)
        else {
            return Ok(None);
        };
        let pivot = equations.remove(equation);
        for other in equations.iter_mut().filter(|other| other.degree_in(parameter) > 0) {
            *other = pivot.clone().resultant(std::mem::take(other), parameter, budget)?.primitive();
        }
        parameters.retain(|&other| other != parameter);
        took_resultant |= degree > 1;
    }
    if took_resultant {
        let Ok([power]) = <[_; 1]>::try_from(equations) else { return Ok(None) };
        return Ok(Some(vec![power.base_of_power(budget)?]));
    }
    Ok(Some(equations))
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Pivot {
    /// The equation's, in the parameter.
    degree: usize,
    parameter: usize,
    equation: usize,
}

/// The step of least degree.
fn best_pivot(equations: &[Multivariate], parameters: &[usize]) -> Option<Pivot> {
    let mut pivots = Vec::new();
    for &parameter in parameters {
        let holders = equations.iter().filter(|equation| equation.degree_in(parameter) > 0).count();
        for (equation, polynomial) in equations.iter().enumerate() {
            let degree = polynomial.degree_in(parameter);
            let mut leading =
                polynomial.terms().iter().filter(|term| term.0.exponent(parameter) == degree);
            let is_monic = leading.all(|term| term.0.with(parameter, 0) == Monomial::ONE);
            if is_monic && (degree == 1 || degree > 1 && holders <= 2) {
                pivots.push(Pivot { degree, parameter, equation });
            }
        }
    }
    pivots.into_iter().min()
}
