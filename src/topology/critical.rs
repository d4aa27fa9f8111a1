//! Searches for critical points by Newton's method. They prove nothing: they let a hopeless survey
//! end early and say exactly where, and show a fit where its zero set nearly touches itself.

use std::array::from_fn;

use nalgebra::{Matrix3, Vector3};

use super::scaled::{NOISE, ScaledPolynomial};
use crate::geometry::{Bounds, Jet, Point, vector};
use crate::poly::Polynomial;

/// Newton's method converges only linearly at a cusp.
const MAX_STEPS: usize = 100;
/// Curvatures below this fraction of the largest are taken as zero.
const FLAT: f64 = 1e-14;
/// Rounding is judged at least this far from the origin, at which terms have no size.
const LEAST_REACH: f64 = 1e-9;
/// A gradient within this many of its error bounds counts as zero.
const GRADIENT_NOISE: f64 = 64.0;
/// The search for a singular point stays within this many diagonals of where it starts.
const LEASH: f64 = 8.0;
/// A rough search ends at a step of this fraction of its radius, or gives up after so many steps.
const ROUGH: f64 = 1e-3;
const MAX_ROUGH_STEPS: usize = 12;

/// A point where the gradient vanishes.
pub(crate) struct Critical {
    pub(crate) point: Point,
    pub(crate) value: f64,
    /// The eigenvalues of the Hessian.
    pub(crate) curvatures: Point,
}

/// A critical point within `radius` of `start`, roughly placed.
pub(crate) fn near(polynomial: &Polynomial, start: Point, radius: f64) -> Option<Critical> {
    let mut point = start;
    for _ in 0..MAX_ROUGH_STEPS {
        let jet = polynomial.jet(point);
        let steepest = vector::norm(jet.hessian.map(vector::norm));
        (vector::norm(jet.gradient) <= 2.0 * radius * steepest).then_some(())?;
        let (step, curvatures) = newton_step(&jet)?;
        if vector::norm(step) <= ROUGH * radius {
            return Some(Critical { point, value: jet.value, curvatures });
        }
        point = vector::add(point, step);
        (vector::distance(point, start) <= radius).then_some(())?;
    }
    None
}

/// A point near `start` where the value vanishes, and so does the gradient along its free axes.
pub(super) fn singular(scaled: &ScaledPolynomial, start: &Bounds) -> Option<Point> {
    let free = |axis: usize| start.width(axis) > 0.0;
    let restricted = |all: Point| from_fn(|k| if free(k) { all[k] } else { 0.0 });
    let mut point = start.centre();
    for _ in 0..MAX_STEPS {
        let mut jet = scaled.polynomial.jet(point);
        jet.gradient = restricted(jet.gradient);
        jet.hessian = from_fn(|k| if free(k) { restricted(jet.hessian[k]) } else { [0.0; 3] });
        let reach = point.map(|coordinate| coordinate.abs() + LEAST_REACH);
        let slack = scaled.slack(&Bounds::at(reach));
        let noise = |k: usize| GRADIENT_NOISE * (slack.gradient[k] + slack.value);
        if (0..3).all(|k| jet.gradient[k].abs() <= noise(k)) {
            return (jet.value.abs() <= NOISE * slack.value).then_some(point);
        }
        point = vector::add(point, restricted(newton_step(&jet)?.0));
        (vector::distance(point, start.centre()) <= LEASH * start.diagonal()).then_some(())?;
    }
    None
}

/// The shortest step that levels the gradient to first order, and the Hessian's eigenvalues.
fn newton_step(jet: &Jet) -> Option<(Point, Point)> {
    let eigen = Matrix3::from(jet.hessian).try_symmetric_eigen(f64::EPSILON, MAX_STEPS)?;
    let gradient = Vector3::from(jet.gradient);
    let mut step = Vector3::zeros();
    for (direction, curvature) in eigen.eigenvectors.column_iter().zip(&eigen.eigenvalues) {
        if curvature.abs() > FLAT * eigen.eigenvalues.amax() {
            step -= direction * (direction.dot(&gradient) / curvature);
        }
    }
    Some((step.into(), eigen.eigenvalues.into()))
}
