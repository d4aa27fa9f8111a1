//! Shapes that the distances cannot tell apart, and what the normals say about them.
//!
//! Probed points are often this regular: two rings lie on a sphere as well as on their cylinder,
//! and two rings of four lie on three cylinders.

use super::problem::{PrimitiveProblem, ScaledLoss};
use crate::fit::data::outliers::median;
use crate::geometry::vector;
use crate::primitive::estimate::{Estimate, Minimum};

/// Costs S and S′ are tied if `(ν − ½)·ln(S′/S)` is below this, with ν points to spare. That is
/// three standard deviations, by Bartlett's form of the t test.
const TIE: f64 = 9.0;
/// The greatest ratio of tied costs. With one point to spare, the test would tie nearly any two.
pub(super) const WIDEST_TIE: f64 = 400.0;
/// Normals decide if they are this many times as far from one shape's as from the other's, and this
/// many radians more.
const DECIDING_RATIO: f64 = 3.0;
const DECIDING_ANGLE: f64 = 0.01;

/// Of minima that are ranked, the first and those that tie with it. If normals contradict some of
/// them, those are left out.
pub(super) fn tied(
    problem: &PrimitiveProblem,
    minima: &[Minimum],
    loss: ScaledLoss,
) -> Vec<Minimum> {
    let Some(least) = minima.first() else { return Vec::new() };
    let count = problem.cloud.counted as f64;
    let spare = (count - problem.fewest_points(least.estimate.kind()) as f64).max(1.0);
    // Outliers add to a robust cost, but not to the noise.
    let noise = least.cost.min(count * (loss.scale / 2.0).powi(2));
    let margin = (TIE / (spare - 0.5)).exp_m1().min(WIDEST_TIE)
        * noise.max(count * problem.rounding.powi(2));
    let close: Vec<_> = minima.iter().filter(|it| it.cost <= least.cost + margin).collect();
    let stands = |own: &&Minimum| {
        !close.iter().any(|other| normals_prefer(problem, &other.estimate, &own.estimate))
    };
    close.iter().copied().filter(stands).copied().collect()
}

/// Whether the points have normals that are clearly those of `this` and not of `that`.
pub(super) fn normals_prefer(problem: &PrimitiveProblem, this: &Estimate, that: &Estimate) -> bool {
    let pair = misalignment(problem, this).zip(misalignment(problem, that));
    pair.is_some_and(|(near, far)| far > DECIDING_RATIO * near + DECIDING_ANGLE)
}

/// The median sine of the angles between the normals that are given and the shape's.
fn misalignment(problem: &PrimitiveProblem, estimate: &Estimate) -> Option<f64> {
    let shape = estimate.primitive().ok().filter(|it| !it.kind.is_space_curve(it.dimension))?;
    let sine = |(&(point, _), &normal)| {
        Some(vector::norm(vector::cross(vector::unit(normal)?, shape.foot(point).normal)))
    };
    let mut sines: Vec<_> = problem.sample.iter().zip(&problem.normals).filter_map(sine).collect();
    (!sines.is_empty()).then(|| median(&mut sines))
}
