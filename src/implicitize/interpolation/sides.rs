//! Whether the sign of an equation tells the two sides of its patch apart.
//!
//! An equation describes a whole algebraic surface, and another sheet of that may run through the
//! patch or just beside it. The doubles may also be too coarse for the sign. Both show as wrong
//! signs at points a little way off the patch, along its normals.

use super::placing::{frame_fitted_to, model_of};
use super::sampling::place;
use crate::control::Control;
use crate::error::{Result, attempted};
use crate::geometry::{Bounds, Frame, Point, vector};
use crate::implicit::Implicit;
use crate::parametric::rational::Parametric;
use crate::poly::Polynomial;

/// Places on a curve and on a surface. A sheet that cuts off a smaller share may go unseen.
const PLACES: [usize; 2] = [12, 48];
/// Places keep this far from the edge of the domain, where a patch may end in a pole.
const INSET: f64 = 0.01;
/// The distances from the patch, as shares of its diagonal. A sheet nearer than the last still shows,
/// since both signs beyond it agree.
const OFFSETS: [f64; 3] = [1e-3, 3e-5, 1e-6];
/// A probe is this many times further off than the equation's own error, and than the rounding of a
/// coordinate. Past the share of the diagonal that follows, the patch itself may be in the way.
const CLEARANCE: f64 = 8.0;
const FURTHEST: f64 = 0.02;
/// The step of the differences that give a normal.
const STEP: f64 = 1e-4;

/// Points beside a patch, in pairs: first along the normal, then against it.
pub(super) struct Probes {
    points: Vec<Point>,
    /// For each pair, its distance from the patch.
    offsets: Vec<f64>,
}

/// The probes whose sign is wrong.
pub(super) struct Faults {
    /// Those whose value is within its rounding.
    in_noise: usize,
    /// The least distance of the others from the patch, if there are any.
    nearest_sure: Option<f64>,
}

impl Probes {
    /// For a plane curve or a surface. `error` is how far the equation may be from it.
    pub(super) fn beside(shape: &Parametric, extent: &Bounds, error: f64) -> Self {
        let diagonal = extent.diagonal();
        let least = CLEARANCE * error.max(f64::EPSILON * vector::norm(extent.reach()));
        let mut distances = OFFSETS.map(|share| least.max(share * diagonal)).to_vec();
        distances.dedup();
        distances.retain(|&distance| distance <= FURTHEST * diagonal);

        let parameters = shape.parameter_count();
        let at = |unit: [f64; 2]| shape.point(0, shape.spread(unit));
        let mut probes = Self { points: Vec::new(), offsets: Vec::new() };
        for index in 0..PLACES[parameters - 1] {
            let [u, v] = place(parameters, index).map(|unit| unit.clamp(INSET, 1.0 - INSET));
            let point = at([u, v]);
            let along = vector::unit(vector::sub(at([u + STEP, v]), point));
            let across = if parameters == 1 {
                Some([0.0, 0.0, 1.0])
            } else {
                vector::unit(vector::sub(at([u, v + STEP]), point))
            };
            let Some(normal) =
                along.zip(across).and_then(|(a, b)| vector::unit(vector::cross(a, b)))
            else {
                continue;
            };
            for &distance in &distances {
                probes
                    .points
                    .extend([distance, -distance].map(|step| vector::step(point, step, normal)));
                probes.offsets.push(distance);
            }
        }
        probes
    }

    /// `None` if the polynomial has one sign on one side, and the other on the other.
    pub(super) fn faults(&self, frame: &Frame, polynomial: &Polynomial) -> Option<Faults> {
        let mut values = polynomial.values_at(frame, &self.points);
        values.iter_mut().skip(1).step_by(2).for_each(|value| *value = -*value);
        let usual = if 2 * values.iter().filter(|&&value| value > 0.0).count() >= values.len() {
            1.0
        } else {
            -1.0
        };
        let wrong: Vec<usize> = (0..values.len()).filter(|&k| usual * values[k] <= 0.0).collect();
        if wrong.is_empty() {
            return None;
        }

        // Horner's rule errs by about its number of steps, times ε, times the sum of the terms' sizes.
        let sizes = polynomial.map(f64::abs).ok()?;
        let steps = (polynomial.degree() + polynomial.dimension()) as f64;
        let corners: Vec<Point> =
            wrong.iter().map(|&k| frame.to_local(self.points[k]).map(f64::abs)).collect();
        let sums = sizes.values_at(&Frame::identity(polynomial.dimension()).ok()?, &corners);
        let sure = wrong
            .iter()
            .zip(sums)
            .filter(|&(&k, sum)| values[k].abs() > steps * f64::EPSILON * sum);
        let offsets: Vec<f64> = sure.map(|(&k, _)| self.offsets[k / 2]).collect();
        Some(Faults {
            in_noise: wrong.len() - offsets.len(),
            nearest_sure: offsets.into_iter().reduce(f64::min),
        })
    }
}

/// The model of a patch: in a better frame if that mends its signs, and with a warning for what
/// is left.
pub(super) fn checked(
    mut model: Implicit,
    shape: &Parametric,
    control: &Control,
) -> Result<Implicit> {
    let Some(extent) = model.extent.filter(|_| model.equation_count() == 1) else {
        return Ok(model);
    };
    let probes = Probes::beside(shape, &extent, model.report.max_distance.unwrap_or(0.0));
    let mut faults = probes.faults(&model.frame, model.polynomial(control)?);

    let in_noise = |faults: &Option<Faults>| faults.as_ref().map_or(0, |faults| faults.in_noise);
    if in_noise(&faults) > 0
        && model.exact().is_some()
        && let Some(frame) = attempted(frame_fitted_to(shape.dimension(), &probes.points))?
    {
        let fitted = model_of(frame, model.exact.clone(), model.report.clone(), control)?;
        let left = probes.faults(&frame, fitted.polynomial(control)?);
        if in_noise(&left) < in_noise(&faults) {
            model = Implicit { extent: Some(extent), ..fitted };
            faults = left;
        }
    }

    let warnings = &mut model.report.warnings;
    if let Some(distance) = faults.as_ref().and_then(|faults| faults.nearest_sure) {
        warnings.push(format!(
            "the equation has another sheet that crosses the patch or passes within {distance:.1e} of it, \
             so its sign does not tell the patch's sides, and queries may find that sheet; query the \
             patch itself, or use a larger tolerance"
        ));
    }
    if in_noise(&faults) > 0 {
        warnings.push(
            "beside the patch, the equation's sign is lost in the rounding of doubles, so values, \
             distances and meshes are unreliable there; query the patch itself, or use a larger tolerance"
                .into(),
        );
    }
    Ok(model)
}
