//! The ways in which the least-squares primitive can mislead, and a test for each.

use std::array::from_fn;
use std::f64::consts::FRAC_PI_2;

use super::covariance::{Unknowns, length};
use super::problem::{PrimitiveProblem, ScaledLoss, Weighted};
use crate::error::Result;
use crate::fit::data::kd_tree::KdTree;
use crate::fit::data::outliers::median;
use crate::geometry::{Point, spread_direction, vector};
use crate::primitive::estimate::{Minimum, starts};
use crate::primitive::{PARAMETERS, Primitive, PrimitiveKind};

/// A size is undetermined if its standard deviation is more than this part of it. An axis is if
/// its own is more than this many radians.
const UNDETERMINED: f64 = 0.1;
/// Points on one ring seem to determine a cone, since their noise spreads them a little. Shaking
/// them by twice their RMS distance spreads them √5 times as far, and so shrinks such a standard
/// deviation to 0.45 of itself. One that the layout of the points sets does not change.
const SHAKE: f64 = 2.0;
const SET_BY_NOISE: f64 = 0.65;
/// Noise round a point or curve gives a radius of up to 2.4 times the RMS distance.
const THINNEST: f64 = 3.0;
/// A minimum that fits as well is a rival if it differs by more than this many standard deviations.
const RIVAL_DEVIATIONS: f64 = 5.0;
/// The points are of another shape if their RMS distance is more than this part of their spread,
/// and more than this many times the noise that is seen between neighbours.
const MISFIT_SHARE: f64 = 0.02;
const MISFIT_NOISES: f64 = 2.0;
/// At this part of their spread, they are so whatever the noise.
const GROSS_SHARE: f64 = 0.1;
/// The fewest points whose neighbours tell the noise.
const FEWEST_FOR_NOISE: usize = 30;

/// A finished fit, in local coordinates.
pub(super) struct Evidence<'a> {
    pub problem: &'a PrimitiveProblem<'a>,
    pub primitive: &'a Primitive,
    pub deviations: Option<[f64; PARAMETERS]>,
    pub rms: f64,
    pub best: Minimum,
    pub rivals: &'a [Minimum],
    pub outlier_distance: f64,
}

/// The measure of the origin, the axis and each size, from that of each parameter.
fn grouped(of_parameters: [f64; PARAMETERS]) -> [f64; 5] {
    let [x, y, z, ax, ay, az, radius, minor_radius, angle] = of_parameters;
    [vector::norm([x, y, z]), vector::norm([ax, ay, az]), radius, minor_radius, angle]
}

impl Evidence<'_> {
    pub(super) fn warnings(&self) -> Result<Vec<String>> {
        let name = self.primitive.kind.name();
        let near = |at: &&Weighted| self.primitive.distance(at.0).abs() <= self.outlier_distance;
        let inliers: Vec<_> = self.problem.sample.iter().filter(near).copied().collect();
        let mut warnings = Vec::new();
        if !self.best.converged {
            warnings.push(format!("the iteration did not converge, so a nearer {name} may exist"));
        }
        warnings.extend(self.misfit(&inliers)?);
        match self.deviations {
            Some(deviations) => {
                let undetermined = self.undetermined(grouped(deviations), &inliers);
                let rival = self.rival(grouped(deviations)).filter(|_| undetermined.is_empty());
                warnings.extend(undetermined.into_iter().chain(rival));
            }
            None => warnings.push(format!(
                "no point is to spare, so the data does not determine the uncertainty of the {name}"
            )),
        }
        Ok(warnings)
    }

    fn undetermined(&self, deviations: [f64; 5], inliers: &[Weighted]) -> Vec<String> {
        let Primitive { kind, radius, minor_radius, angle, .. } = *self.primitive;
        let shake = |(index, &(point, weight)): (usize, &Weighted)| {
            // A stride that is prime to the count parts the directions from the points' order.
            let direction = spread_direction(self.problem.dimension, index * 37 % 101, 101);
            let reach = SHAKE * self.rms * (self.problem.dimension as f64).sqrt();
            (vector::step(point, reach, direction), weight)
        };
        let still = self.sensitivities(inliers);
        let shaken = self.sensitivities(&inliers.iter().enumerate().map(shake).collect::<Vec<_>>());
        let set_by_noise = |k: usize| shaken[k] < SET_BY_NOISE * still[k];

        let has = self.primitive.parameters().map(|parameter| parameter.is_some());
        let unit = self.problem.units.unit;
        let quantities = [
            ("position", true, f64::INFINITY, unit),
            ("direction", has[3] && kind != PrimitiveKind::Ellipse, 1.0, 1.0),
            ("radius", has[6], radius, unit),
            ("minor radius", has[7], minor_radius, unit),
            ("angle", has[8], angle.min(FRAC_PI_2 - angle), 1.0),
        ];
        let mut warnings = Vec::new();
        for (k, (quantity, exists, size, unit)) in quantities.into_iter().enumerate().rev() {
            let cause = if !exists || (k == 0 && !warnings.is_empty()) {
                continue;
            } else if deviations[k] > UNDETERMINED * size {
                format!("its standard deviation is {:.2e}", deviations[k] * unit)
            } else if set_by_noise(k) || (matches!(k, 2 | 3) && size < THINNEST * self.rms) {
                "only the scatter of the points sets it".into()
            } else {
                continue;
            };
            warnings.push(format!(
                "the data does not determine the {quantity} of the {}: {cause}; cover more of it, \
                 or fit a simpler kind",
                kind.name()
            ));
        }
        warnings
    }

    /// The standard deviations that unit noise on these points would give.
    fn sensitivities(&self, points: &[Weighted]) -> [f64; 5] {
        let mut lengths = [0.0; PARAMETERS];
        for unknowns in Unknowns::of(self.primitive) {
            let information = unknowns.information(points, ScaledLoss::SQUARED, 0.0);
            let responses = unknowns.responses(self.primitive, &information);
            lengths = from_fn(|k| length(&responses[k]).hypot(lengths[k]));
        }
        grouped(lengths)
    }

    fn rival(&self, deviations: [f64; 5]) -> Option<String> {
        let own = self.primitive;
        let differs = |other: &Primitive| {
            let turn = own.axis().map_or(0.0, |axis| vector::norm(vector::cross(axis, other.axis)));
            let gaps = [
                turn,
                other.radius - own.radius,
                other.minor_radius - own.minor_radius,
                other.angle - own.angle,
            ];
            gaps.iter()
                .zip(&deviations[1..])
                .any(|(gap, sd)| gap.abs() > RIVAL_DEVIATIONS * sd + 1e-6)
        };
        let other =
            self.rivals.iter().filter_map(|other| other.estimate.primitive().ok()).find(differs)?;
        let size = match other.radius() {
            Some(radius) => format!("radius {:.6e}", radius * self.problem.units.unit),
            None => format!("angle {:.6}", other.angle),
        };
        Some(format!(
            "the data does not determine the {}: another, of {size}, fits about as well; add points, \
             or give normals",
            own.kind.name()
        ))
    }

    fn misfit(&self, inliers: &[Weighted]) -> Result<Option<String>> {
        if inliers.is_empty() {
            return Ok(None);
        }
        let count = inliers.len() as f64;
        let middle = starts::centroid(inliers);
        let places: Vec<_> = inliers.iter().map(|entry| entry.0).collect();
        let spread =
            places.iter().map(|&at| vector::distance(at, middle).powi(2)).sum::<f64>() / count;
        let share = self.rms / spread.sqrt();
        let far = share > GROSS_SHARE || (share > MISFIT_SHARE && self.is_systematic(&places)?);
        Ok(far.then(|| {
            format!(
                "the points are far from any {}: their RMS distance is {:.0}% of their spread; try \
                 another kind, or a robust loss",
                self.primitive.kind.name(),
                100.0 * share
            )
        }))
    }

    /// Neighbours along the primitive share its error of form, so their difference is noise.
    fn is_systematic(&self, places: &[Point]) -> Result<bool> {
        let unsigned = self.primitive.kind.is_space_curve(self.problem.dimension);
        if unsigned || places.len() < FEWEST_FOR_NOISE {
            return Ok(false);
        }
        let control = self.problem.control;
        let feet: Vec<_> = places.iter().map(|&point| self.primitive.foot(point)).collect();
        let tree = KdTree::new(&feet.iter().map(|foot| foot.point).collect::<Vec<_>>(), control)?;
        let mut steps = tree.map_neighbourhoods(1, control, |own, nearest| {
            (feet[own].distance - feet[nearest[0].1 as usize].distance).abs()
        })?;
        // The median difference of two Gaussian numbers is 0.95 of their standard deviation.
        let noise = median(&mut steps) / 0.95;
        Ok(self.rms > MISFIT_NOISES * noise)
    }
}
