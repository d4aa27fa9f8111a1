//! Standard deviations for the ellipse or ellipsoid of a polynomial fit of degree 2.
//!
//! In its own axes, with the foot q of a point and the unit normal n there, the distance falls by
//! `nₖ` with the centre, by `nₖ·qₖ/aₖ` with the semi-axis aₖ, and by `(q × n)ₖ` with a turn.

use std::array::from_fn;

use super::covariance::{Information, MOST_UNKNOWNS, Slopes, length};
use super::problem::{PrimitiveProblem, ScaledLoss, Weighted};
use crate::control::Control;
use crate::error::{Result, attempted};
use crate::fit::data::cloud::Cloud;
use crate::fit::data::outliers::median;
use crate::fit::options::FitOptions;
use crate::geometry::finite::all_finite;
use crate::geometry::{Point, vector};
use crate::implicit::Implicit;
use crate::primitive::ellipsoid_foot;

/// A semi-axis is undetermined if its standard deviation is more than this part of it. A fit of
/// degree 2 is often asked only for a curve through an arc, so this is laxer than for a primitive.
const UNDETERMINED: f64 = 0.5;

/// Adds the standard deviations to the report, if the model is an ellipse or ellipsoid and some
/// point is to spare.
pub(in crate::fit) fn add_deviations(
    model: &mut Implicit,
    cloud: Cloud,
    options: &FitOptions,
    control: &Control,
) -> Result<()> {
    let Some(ellipsoid) = attempted(model.ellipsoid())? else { return Ok(()) };
    let Some(problem) = attempted(PrimitiveProblem::new(cloud, control))? else { return Ok(()) };
    let dimension = problem.dimension;
    let unit = problem.units.unit;
    let centre = problem.units.local(ellipsoid.centre);
    let semi_axes = ellipsoid.semi_axes.map(|semi_axis| semi_axis / unit);

    // The unknowns: shifts, semi-axes, and last the turns, which a round shape does not have.
    let unknowns = if dimension == 2 { 5 } else { MOST_UNKNOWNS };
    let row = |point: Point| {
        let own = vector::apply(&ellipsoid.directions, vector::sub(point, centre));
        let (distance, normal) = ellipsoid_foot(&own[..dimension], &semi_axes[..dimension]);
        let foot = vector::step(own, -distance, normal);
        let turns = vector::cross(foot, normal);
        let slopes: Slopes = from_fn(|k| match k / dimension {
            _ if k >= unknowns => 0.0,
            0 => normal[k],
            1 => normal[k - dimension] * foot[k - dimension] / semi_axes[k - dimension],
            // The turn about z is first, since the plane has no other.
            _ => turns[2 - (k - 2 * dimension)],
        });
        (slopes, distance)
    };

    let mut distances: Vec<_> = problem.sample.iter().map(|at| row(at.0).1.abs()).collect();
    let usual = options.loss.scale_over_median() * median(&mut distances).max(problem.rounding);
    let scale = options.loss_scale.map_or(usual, |scale| scale / unit);
    let loss = ScaledLoss { loss: options.loss, scale };
    let of_block = |block: &[Weighted]| Information::new(block, row, loss, problem.rounding);
    let information = problem.reduce(of_block, Information::joined)?;
    let Some(noise) = information.noise(unknowns) else { return Ok(()) };

    let deviation = |slopes: Slopes| noise * unit * length(&information.response(unknowns, slopes));
    let of_centre = |axis: usize| {
        deviation(from_fn(|k| if k < dimension { ellipsoid.directions[k][axis] } else { 0.0 }))
    };
    let of_semi_axis = |axis: usize| deviation(from_fn(|k| f64::from(k == dimension + axis)));
    let centre_sd: Vec<_> = (0..dimension).map(of_centre).collect();
    let semi_axes_sd: Vec<_> = (0..dimension).map(of_semi_axis).collect();
    if !(all_finite(&centre_sd) && all_finite(&semi_axes_sd)) {
        return Ok(());
    }

    let mut pairs = ellipsoid.semi_axes.iter().zip(&semi_axes_sd);
    if let Some((size, sd)) = pairs.find(|&(size, sd)| *sd > UNDETERMINED * size) {
        model.report.warnings.push(format!(
            "the data does not determine the semi-axis {size:.3e}: its standard deviation is {sd:.2e}"
        ));
    }
    model.report.centre_sd = centre_sd;
    model.report.semi_axes_sd = semi_axes_sd;
    Ok(())
}
