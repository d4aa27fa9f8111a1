//! The numeric equations of a space curve.
//!
//! Each degree adds the polynomials that meet the tolerance and are orthogonal to the multiples of
//! the earlier ones. The search ends when a degree adds none to two or more, or leaves as few new
//! monomials independent as only a complete set does.

use super::super::options::ImplicitizeOptions;
use super::problem::{Approximation, SampledShape};
use super::spectrum::{Spectrum, enough};
use crate::control::Control;
use crate::error::Result;
use crate::implicit::Report;
use crate::linalg::{self, Matrix};
use crate::poly::{Polynomial, monomial};

/// An equation's mean distance must be this far inside the tolerance, which bounds the largest.
const MARGIN: f64 = 0.25;
/// Multiples count as dependent below this share of their largest singular value, at most.
const DEPENDENT: f64 = 1e-2;

pub(super) fn solve(
    problem: &SampledShape,
    options: &ImplicitizeOptions,
    control: &Control,
) -> Result<Approximation> {
    let last = problem.last_degree(options)?;
    let count = problem.points.len();
    let mut equations = Vec::new();
    let mut report = Report::default();
    let mut independent = 1;
    let mut complete = false;
    for degree in 1..=last {
        let support = monomial::exponents(3, degree);
        control.report(support.len() as f64 / monomial::count(3, last + 1) as f64)?;

        // Count the equations of this degree that are no multiples of earlier ones.
        let subspace = beside_multiples(&equations, degree, problem.tolerance, control)?;
        let points = enough(&problem.points, support.len());
        let spectrum = Spectrum::new(points, None, &support, subspace.as_ref(), control)?;
        let mut added = spectrum.count_within(MARGIN * problem.tolerance);
        let rank = subspace.map_or(support.len(), |basis| basis.ncols()) - added;
        ensure!(
            rank < count || degree == 1,
            Degenerate,
            "{count} distinct points are too few to tell the curve's equations of degree {degree}; \
             give more, or raise the tolerance"
        );

        // Keep them. A degree that the caller chose must end with two at least.
        complete = equations.len() + added >= 2 && (added == 0 || rank <= independent + degree);
        if options.degree == Some(degree) {
            added = added.max(2usize.saturating_sub(equations.len())).min(spectrum.distances.len());
        }
        for index in 0..added {
            equations.push(problem.polynomial(&support, spectrum.vector(index))?);
        }
        if added > 0 {
            let kernel_dimension = Some(support.len() - rank);
            let gap = spectrum.gap(added);
            report = Report { rank: Some(rank), kernel_dimension, gap, support, ..report };
        }
        if complete {
            break;
        }
        independent = rank;
    }

    // Check that together they cut out the curve.
    let errors =
        if equations.len() >= 2 { Some(problem.errors(&equations, control)?) } else { None };
    let accepted = |largest| options.degree.is_some() || largest <= problem.tolerance;
    let Some(errors) = errors.filter(|errors| accepted(errors.largest)) else {
        fail!(
            NotConverged,
            "no equations up to degree {last} cut out the curve within the tolerance of {:.1e}; \
             raise the tolerance, or choose a degree",
            problem.tolerance / problem.diagonal
        );
    };
    if !complete {
        report
            .warnings
            .push(format!("equations up to degree {last} may share more than this curve"));
    }
    Ok(Approximation { equations, errors, report })
}

/// An orthonormal basis of the coefficients orthogonal to every multiple of the equations.
fn beside_multiples(
    equations: &[Polynomial],
    degree: usize,
    tolerance: f64,
    control: &Control,
) -> Result<Option<Matrix>> {
    let multiples = equations.iter().flat_map(|equation| {
        let factors = monomial::exponents(3, degree - equation.degree());
        factors.into_iter().map(move |factor| (equation, factor))
    });
    let multiples: Vec<_> = multiples.collect();
    if multiples.is_empty() {
        return Ok(None);
    }
    let mut matrix = linalg::zeros(multiples.len(), monomial::count(3, degree))?;
    for (row, (equation, factor)) in multiples.into_iter().enumerate() {
        for (exponent, value) in equation.terms() {
            matrix[(row, monomial::index(3, monomial::product(exponent, factor)))] = value;
        }
    }
    // Relations among the multiples hold about as well as the equations do.
    let inner = control.nested();
    let spectrum = crate::kernel::Spectrum::new(&matrix, &inner)?;
    let values = spectrum.values();
    let rank = values.partition_point(|&value| value > tolerance.sqrt().min(DEPENDENT) * values[0]);
    // The constants stay, even if the equations are too rough to have a common zero.
    spectrum.kernel(rank.min(matrix.ncols() - 1), &inner).map(Some)
}
