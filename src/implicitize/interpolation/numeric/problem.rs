//! Samples in local coordinates, and the tolerance that an equation must meet on them.

use super::distance::{Errors, Gauge};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Frame, Point, Points, vector};
use crate::implicit::Report;
use crate::implicitize::interpolation::options::ImplicitizeOptions;
use crate::implicitize::interpolation::orientation;
use crate::implicitize::interpolation::placing::{frame_around, frame_at_origin};
use crate::poly::{Exponent, Polynomial, monomial};

/// Monomials in the numeric mode: all those of degree 18 in space, or 50 in the plane.
const MAX_NUMERIC_SUPPORT: usize = 1330;
/// The highest degree searched unless the caller names one, in the plane and in space.
const SEARCHED_DEGREE: [usize; 2] = [24, 12];
/// The default largest distance, over the diagonal of the extent.
const TOLERANCE: f64 = 1e-9;
/// The error of a coordinate that has been through a few operations, over its size.
pub(super) const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// Samples and the tolerance, in local coordinates.
pub(super) struct SampledShape<'a> {
    pub frame: Frame,
    /// Distinct, and spread evenly in every leading part. The equation is computed from these.
    pub points: Vec<Point>,
    /// A cloud's points, in the caller's coordinates. The error is measured on all.
    pub cloud: Option<Points<'a>>,
    pub tolerance: f64,
    pub diagonal: f64,
    /// The error of the coordinates themselves.
    pub rounding: f64,
}

/// Polynomials in local coordinates, with their distances from the samples.
pub(super) struct Approximation {
    pub equations: Vec<Polynomial>,
    pub errors: Errors,
    pub report: Report,
}

impl SampledShape<'_> {
    pub(super) fn new(
        dimension: usize,
        mut points: Vec<Point>,
        extent: Bounds,
        options: &ImplicitizeOptions,
    ) -> Result<Self> {
        let frame = match options.graded_support(dimension) {
            // Moving the origin would bring in the missing lower monomials.
            Some(support) if !is_closed_downwards(&support) => frame_at_origin(dimension, &extent)?,
            _ => frame_around(dimension, &extent)?,
        };
        let mut seen = std::collections::BTreeSet::new();
        points.retain(|point| seen.insert(point.map(|entry| (entry + 0.0).to_bits())));
        points.iter_mut().for_each(|point| *point = frame.to_local(*point));
        let diagonal = vector::distance(frame.to_local(extent.lower), frame.to_local(extent.upper));
        let rounding = ROUNDING * (vector::norm(frame.to_local([0.0; 3])) + 1.0);
        let default = rounding.max(TOLERANCE * diagonal);
        let tolerance = options.tolerance.map_or(default, |tolerance| tolerance * diagonal);
        Ok(Self { frame, points, cloud: None, tolerance, diagonal, rounding })
    }

    pub(super) fn dimension(&self) -> usize {
        self.frame.dimension()
    }

    /// The length of a local unit, in the caller's units.
    pub(super) fn unit(&self) -> f64 {
        self.frame.inverse()[0][0]
    }

    /// The highest degree to try.
    pub(super) fn last_degree(&self, options: &ImplicitizeOptions) -> Result<usize> {
        let degree = options.degree.unwrap_or(SEARCHED_DEGREE[self.dimension() - 2]);
        check_size(monomial::count(self.dimension(), degree))?;
        Ok(degree)
    }

    /// The oriented polynomial with these coefficients, scaled so that the largest is one, and
    /// without those that are only rounding.
    pub(super) fn polynomial(
        &self,
        support: &[Exponent],
        coefficients: &[f64],
    ) -> Result<Polynomial> {
        let largest = coefficients.iter().fold(0.0, |largest, value| value.abs().max(largest));
        let divisor = orientation::sign(support, coefficients) * largest;
        let scaled = coefficients.iter().map(|value| value / divisor);
        let terms = support
            .iter()
            .copied()
            .zip(scaled.map(|value| if value.abs() < ROUNDING { 0.0 } else { value }));
        Polynomial::from_terms(self.dimension(), &terms.collect::<Vec<_>>())
    }

    /// The distances from all samples to the common zeros of the equations.
    pub(super) fn errors(&self, equations: &[Polynomial], control: &Control) -> Result<Errors> {
        let gauge = Gauge::new(equations, &self.points)?;
        match self.cloud {
            Some(cloud) => {
                gauge.errors(cloud.len(), |k| self.frame.to_local(cloud.get(k)), control)
            }
            None => gauge.errors(self.points.len(), |k| self.points[k], control),
        }
    }
}

pub(super) fn check_size(monomials: usize) -> Result<()> {
    ensure!(
        monomials <= MAX_NUMERIC_SUPPORT,
        LimitExceeded,
        "{monomials} monomials are past the numeric mode's limit of {MAX_NUMERIC_SUPPORT}; \
         use a lower degree or a smaller support"
    );
    Ok(())
}

fn is_closed_downwards(support: &[Exponent]) -> bool {
    let held: std::collections::BTreeSet<_> = support.iter().collect();
    let below = |exponent: &Exponent, axis: usize| {
        std::array::from_fn(|k| exponent[k].saturating_sub(usize::from(k == axis)))
    };
    support.iter().all(|exponent| (0..3).all(|axis| held.contains(&below(exponent, axis))))
}
