//! The numeric equation of a plane curve or a surface.
//!
//! Each degree in turn offers the best polynomial of its spectrum. The first whose true distance
//! from every sample meets the tolerance is the result.

use super::super::options::ImplicitizeOptions;
use super::distance::Gauge;
use super::problem::{Approximation, SampledShape, check_size};
use super::spectrum::{Spectrum, enough};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::geometry::vector;
use crate::implicit::Report;
use crate::poly::{Exponent, Polynomial, monomial};

/// Rounds in which the samples are weighted anew to lower the largest distance.
const ROUNDS: usize = 6;
/// A degree is not refined if its mean distance is this many times the tolerance.
const HOPELESS: f64 = 2.0;
/// No sample's gradient, or distance, counts as less than this share of the mean.
const FLOOR: f64 = 0.05;

pub(super) fn solve(
    problem: &SampledShape,
    options: &ImplicitizeOptions,
    control: &Control,
) -> Result<Approximation> {
    let dimension = problem.dimension();
    if let Some(support) = options.graded_support(dimension) {
        return on_given_support(problem, support, control);
    }
    let last = problem.last_degree(options)?;
    let mut nearest = f64::INFINITY;
    for degree in 1..=last {
        let support = monomial::exponents(dimension, degree);
        control.report(support.len() as f64 / monomial::count(dimension, last + 1) as f64)?;
        // One point fewer than monomials always has an equation, which shows nothing.
        let chosen = options.degree == Some(degree);
        let needed = support.len() - usize::from(options.degree.is_some() || degree == 1);
        if problem.points.len() < needed {
            return Err(too_few_points(problem, degree, needed));
        }
        let spectrum =
            Spectrum::new(enough(&problem.points, support.len()), None, &support, None, control)?;
        if spectrum.distances[0] > HOPELESS * problem.tolerance && !chosen {
            nearest = nearest.min(spectrum.distances[0]);
            continue;
        }
        let solution = refine(problem, support, &spectrum, control)?;
        if chosen || solution.errors.largest <= problem.tolerance {
            return ensure_unique(problem, &spectrum).map(|()| solution);
        }
        nearest = nearest.min(solution.errors.largest);
    }
    fail!(
        NotConverged,
        "no degree up to {last} meets the tolerance of {:.1e}: the error stays above {:.1e} of the \
         shape's size; raise the tolerance, or choose a degree",
        problem.tolerance / problem.diagonal,
        nearest / problem.diagonal
    )
}

fn on_given_support(
    problem: &SampledShape,
    support: Vec<Exponent>,
    control: &Control,
) -> Result<Approximation> {
    check_size(support.len())?;
    let degree = super::super::support::degree_of(&support);
    if problem.points.len() + 1 < support.len() {
        return Err(too_few_points(problem, degree, support.len() - 1));
    }
    let spectrum =
        Spectrum::new(enough(&problem.points, support.len()), None, &support, None, control)?;
    let solution = refine(problem, support, &spectrum, control)?;
    ensure!(
        solution.errors.largest <= problem.tolerance,
        InvalidArgument,
        "the support holds no equation within the tolerance: the best misses by {:.1e} of the \
         shape's size; add monomials, or raise the tolerance",
        solution.errors.largest / problem.diagonal
    );
    Ok(solution)
}

fn too_few_points(problem: &SampledShape, degree: usize, needed: usize) -> Error {
    error!(
        Degenerate,
        "no lower degree meets the tolerance, and degree {degree} takes {needed} distinct points \
         but there are {}; give more, or raise the tolerance",
        problem.points.len()
    )
}

/// Fails if a cloud lies, to rounding, on two equations.
fn ensure_unique(problem: &SampledShape, spectrum: &Spectrum) -> Result<()> {
    let count = spectrum.count_within(problem.rounding);
    let hint =
        if problem.dimension() == 3 { ", or say that they lie on a space curve" } else { "" };
    ensure!(
        count < 2 || problem.cloud.is_none(),
        Ambiguous,
        "points: {count} independent equations pass through them all; give more points{hint}"
    );
    Ok(())
}

/// The spectrum's best polynomial, improved until it meets the tolerance or the rounds are over.
///
/// Dividing each sample's value by its gradient makes it a distance. Lawson's rule then moves
/// weight to the furthest samples. A round is kept only if the true distance falls.
fn refine(
    problem: &SampledShape,
    support: Vec<Exponent>,
    spectrum: &Spectrum,
    control: &Control,
) -> Result<Approximation> {
    let points = enough(&problem.points, support.len());
    let mut current = [problem.polynomial(&support, spectrum.vector(0))?];
    let mut best = (current.clone(), problem.errors(&current, control)?);
    let mut emphasis = vec![1.0; points.len()];
    let mut rounds = 0;
    while best.1.largest > problem.tolerance && rounds < ROUNDS {
        let [polynomial]: &[Polynomial; 1] = &current;
        let slopes =
            floored(points.iter().map(|&p| vector::norm(polynomial.value_and_gradient(p).1)));
        if rounds > 0 {
            let distances = Gauge::new(&current, &problem.points)?.distances(points, control)?;
            let shares = floored(distances.into_iter().map(|d| d.min(problem.diagonal)));
            emphasis.iter_mut().zip(shares).for_each(|(weight, far)| *weight *= far.sqrt());
        }
        let weights: Vec<f64> = emphasis.iter().zip(slopes).map(|(a, slope)| a / slope).collect();
        let weighted = Spectrum::new(points, Some(&weights), &support, None, control)?;
        current = [problem.polynomial(&support, weighted.vector(0))?];
        let errors = problem.errors(&current, control)?;
        if errors.largest < best.1.largest {
            best = (current.clone(), errors);
        }
        rounds += 1;
    }
    let kernel = spectrum.count_before_gap(problem.tolerance);
    let mut report = Report {
        rank: Some(support.len() - kernel),
        kernel_dimension: Some(kernel),
        gap: spectrum.gap(kernel),
        support,
        ..Report::default()
    };
    if kernel > 1 {
        let warning = format!(
            "{kernel} independent equations fit about equally well, so trust this one only near the samples"
        );
        report.warnings.push(warning);
    }
    Ok(Approximation { equations: best.0.into(), errors: best.1, report })
}

/// The values over their mean, and not below [`FLOOR`].
fn floored(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let values: Vec<f64> = values.collect();
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.into_iter().map(|value| (value / mean).max(FLOOR)).collect()
}
