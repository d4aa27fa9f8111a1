//! The survey of a polynomial, repeated with other cuts if the zero set is tangent to one.

use super::pieces;
use super::scaled::ScaledPolynomial;
use super::survey::{Doubt, DoubtReason, Survey};
use super::tree::Tree;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Point};
use crate::poly::Polynomial;

/// The work limit, in coefficients visited. It takes a few seconds to reach.
const MAX_WORK: usize = 400_000_000;
/// Where each attempt cuts each axis. Uneven fractions miss the special points of symmetric shapes.
const CUTS: [Point; 3] = [
    [0.487_139_260_7, 0.519_283_746_1, 0.475_731_902_3],
    [0.531_770_418_9, 0.466_104_527_3, 0.512_906_381_7],
    [0.458_362_915_1, 0.541_597_063_9, 0.537_418_259_3],
];
/// The fraction by which a box grows on each side when the zero set is tangent to it.
const GROWTH: f64 = 1e-4;

/// Surveys the zero set in a box of positive size, visiting at most `max_cells` cells.
pub(crate) fn survey(
    polynomial: &Polynomial,
    bounds: &Bounds,
    max_cells: usize,
    control: &Control,
) -> Result<Survey> {
    survey_scaled(&ScaledPolynomial::new(polynomial, bounds)?, max_cells, control)
}

pub(crate) fn survey_scaled(
    scaled: &ScaledPolynomial,
    max_cells: usize,
    control: &Control,
) -> Result<Survey> {
    let max_cells = max_cells.min(MAX_WORK / scaled.work_per_cell());
    let mut bounds = scaled.bounds;
    let mut attempt = 0;
    loop {
        let mut tree = Tree::grow(scaled, bounds, CUTS[attempt], max_cells, control)?;
        let mut survey = pieces::assemble(&mut tree, control)?;
        // A flat doubt comes from a tangency to a cut or to the box, and those can be moved.
        let is_flat = |doubt: &Doubt| scaled.free_axes(&doubt.bounds).count() < scaled.dimension();
        let is_hopeless = |doubt: &Doubt| doubt.reason == DoubtReason::Singular && !is_flat(doubt);
        if survey.doubts.iter().any(is_hopeless) {
            survey.doubts.retain(|doubt| !is_flat(doubt));
        }
        attempt += 1;
        if !survey.doubts.iter().any(is_flat) || attempt == CUTS.len() {
            survey.grown = bounds != scaled.bounds;
            return Ok(survey.mapped(|point| scaled.to_caller(point)));
        }
        if survey.doubts.iter().any(|doubt| scaled.sides(&bounds, &doubt.bounds).next().is_some()) {
            bounds = grown(&bounds, attempt);
        }
    }
}

/// A slightly larger box, by amounts that differ with the axis and the attempt.
pub(crate) fn grown(bounds: &Bounds, attempt: usize) -> Bounds {
    bounds.widened(std::array::from_fn(|k| 2.0 * GROWTH * CUTS[attempt][k] * bounds.width(k)))
}

/// A box that holds the unit ball with room to spare.
pub(crate) fn round_unit_ball(dimension: usize) -> Bounds {
    Bounds::cube(dimension, [0.0; 3], 1.0625)
}

/// Proves that the zero set in the box is exactly one closed curve or surface.
pub(crate) fn prove_one_piece(
    polynomial: &Polynomial,
    bounds: &Bounds,
    control: &Control,
) -> Result<()> {
    let survey = survey(polynomial, bounds, usize::MAX, control)?;
    if let Some(doubt) = survey.doubts.first() {
        let place = &doubt.point[..polynomial.dimension()];
        fail!(NotCertified, "one piece is not proven: {} near local point {place:?}", doubt.reason);
    }
    let count = survey.pieces.len();
    ensure!(count == 1, NotCertified, "the zero set has {count} pieces, not one");
    ensure!(survey.is_one_closed_piece(), NotCertified, "the zero set is not closed in its box");
    Ok(())
}
