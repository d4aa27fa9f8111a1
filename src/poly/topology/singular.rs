//! A search for singular points. It proves nothing: it only lets a hopeless survey end early, and
//! say exactly where.

use nalgebra::{Matrix3, Vector3};

use super::field::{Field, NOISE};
use super::width;
use crate::poly::{Bounds, Point};

/// Newton's method converges only linearly at a cusp.
const MAX_STEPS: usize = 100;
/// Curvatures below this fraction of the largest are taken as zero.
const FLAT: f64 = 1e-14;
/// Rounding is judged at least this far from the origin, at which terms have no size.
const LEAST_REACH: f64 = 1e-9;
/// A gradient within this many of its error bounds counts as zero.
const GRADIENT_NOISE: f64 = 64.0;
/// The search stays within this many diagonals of where it starts.
const LEASH: f64 = 8.0;

/// A point near `start` where the value vanishes, and so does the gradient along its free axes.
pub(super) fn search(field: &Field, start: &Bounds) -> Option<Point> {
    let free = |axis: usize| width(start, axis) > 0.0;
    let centre = Vector3::from(start.centre());
    let mut point = centre;
    for _ in 0..MAX_STEPS {
        let jet = field.polynomial.jet(point.into());
        let gradient = Vector3::from_fn(|k, _| if free(k) { jet.gradient[k] } else { 0.0 });
        let reach = point.abs().add_scalar(LEAST_REACH).into();
        let slack = field.slack(&Bounds { lower: reach, upper: reach });
        let level =
            |k: usize| gradient[k].abs() <= GRADIENT_NOISE * (slack.gradient[k] + slack.value);
        if (0..3).all(level) {
            return (jet.value.abs() <= NOISE * slack.value).then(|| point.into());
        }
        let hessian =
            Matrix3::from_fn(|a, b| if free(a) && free(b) { jet.hessian[a][b] } else { 0.0 });
        let eigen = hessian.try_symmetric_eigen(f64::EPSILON, MAX_STEPS)?;
        for (direction, curvature) in eigen.eigenvectors.column_iter().zip(&eigen.eigenvalues) {
            if curvature.abs() > FLAT * eigen.eigenvalues.amax() {
                point -= direction * (direction.dot(&gradient) / curvature);
            }
        }
        point = Vector3::from_fn(|k, _| if free(k) { point[k] } else { centre[k] });
        ((point - centre).norm() <= LEASH * start.diagonal()).then_some(())?;
    }
    None
}
