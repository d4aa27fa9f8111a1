//! Equations in doubles, of the least degree that passes within a tolerance of samples.

mod distance;
mod hypersurface;
mod spectrum;
mod system;

use distance::{Errors, ZeroSet};

use super::options::ImplicitizeOptions;
use super::sampling::{Sampler, frame_around};
use super::{collapsed, orientation};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Frame, Point, Points, vector};
use crate::implicit::{Form, Implicit, Report};
use crate::poly::{Exponent, Polynomial};

/// Monomials in the numeric mode: all those of degree 18 in space, or 50 in the plane.
const MAX_NUMERIC_SUPPORT: usize = 1330;
/// The highest degree searched unless the caller names one, in the plane and in space.
const SEARCHED_DEGREE: [usize; 2] = [24, 12];
/// Samples of a curve and of a surface.
const SAMPLES: [usize; 2] = [4096, 8192];
/// The default largest distance, over the diagonal of the extent.
const TOLERANCE: f64 = 1e-9;
/// The error of a coordinate that has been through a few operations, over its size.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// Samples and the tolerance, in local coordinates.
struct Problem<'a> {
    frame: Frame,
    /// Distinct, and spread evenly in every leading part. The equation is computed from these.
    points: Vec<Point>,
    /// A cloud's points, in the caller's coordinates. The error is measured on all.
    cloud: Option<Points<'a>>,
    tolerance: f64,
    diagonal: f64,
    /// The error of the coordinates themselves.
    rounding: f64,
}

/// Polynomials in local coordinates, with their distances from the samples.
struct Solution {
    equations: Vec<Polynomial>,
    errors: Errors,
    report: Report,
}

pub(super) fn from_sampler(
    dimension: usize,
    sampler: &mut Sampler,
    options: &ImplicitizeOptions,
    control: &Control,
) -> Result<Implicit> {
    let parameters = sampler.parameters;
    let Some(samples) = sampler.samples(SAMPLES[parameters - 1], control)? else {
        fail!(NotFinite, "the shape has no finite point on its domain; check the domain");
    };
    let extent = samples.extent;
    if extent.diagonal() <= ROUNDING * vector::norm(extent.centre()) {
        return Err(collapsed(parameters, 0));
    }
    if parameters == 2 && sampler.is_collapsed()? {
        return Err(collapsed(parameters, 1));
    }
    let problem = Problem::new(dimension, samples.points, extent, options)?;
    problem.solve(parameters, extent, options, control)
}

pub(super) fn from_points(
    cloud: Points,
    parameters: usize,
    options: &ImplicitizeOptions,
    control: &Control,
) -> Result<Implicit> {
    let extent = Bounds::around(cloud.iter()).filter(|extent| extent.lower != extent.upper);
    let Some(extent) = extent else {
        fail!(Degenerate, "points: there are fewer than two distinct points; give more");
    };
    let (count, mut generator) = (cloud.len(), fastrand::Rng::with_seed(0));
    let strata = count.min(SAMPLES[1]);
    let end = |stratum: usize| (stratum as u64 * count as u64 / strata as u64) as usize;
    let mut points: Vec<Point> =
        (0..strata).map(|k| cloud.get(generator.usize(end(k)..end(k + 1)))).collect();
    generator.shuffle(&mut points);
    let problem = Problem::new(cloud.dimension(), points, extent, options)?;
    Problem { cloud: Some(cloud), ..problem }.solve(parameters, extent, options, control)
}

impl Problem<'_> {
    fn new(
        dimension: usize,
        mut points: Vec<Point>,
        extent: Bounds,
        options: &ImplicitizeOptions,
    ) -> Result<Self> {
        let frame = match options.graded_support(dimension) {
            // Moving the origin would bring in the missing lower monomials.
            Some(support) if !is_closed_downwards(&support) => {
                let mirrored =
                    [extent.lower, extent.upper].map(|corner| vector::scale(corner, -1.0));
                Frame::around(dimension, &extent.union(Bounds::around(mirrored).unwrap_or(extent)))?
            }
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

    fn dimension(&self) -> usize {
        self.frame.dimension()
    }

    fn solve(
        &self,
        parameters: usize,
        extent: Bounds,
        options: &ImplicitizeOptions,
        control: &Control,
    ) -> Result<Implicit> {
        let is_system = parameters + 1 < self.dimension();
        let solve = if is_system { system::solve } else { hypersurface::solve };
        let Solution { mut equations, errors, mut report } = solve(self, options, control)?;
        ensure!(
            errors.largest.is_finite(),
            NotConverged,
            "the nearest equations of this degree have no zero near the samples; raise the degree"
        );
        let unit = self.frame.inverse()[0][0];
        report.method = "numeric interpolation".into();
        report.converged = Some(errors.largest <= self.tolerance);
        report.rms_distance = Some(errors.rms * unit);
        report.max_distance = Some(errors.largest * unit);
        if errors.largest > self.tolerance {
            report.method = "approximate interpolation".into();
        }
        let form =
            if is_system { Form::System(equations) } else { Form::Polynomial(equations.remove(0)) };
        Ok(Implicit { extent: Some(extent), ..Implicit::from_form(self.frame, form, report) })
    }

    /// The highest degree to try.
    fn last_degree(&self, options: &ImplicitizeOptions) -> Result<usize> {
        let degree = options.degree.unwrap_or(SEARCHED_DEGREE[self.dimension() - 2]);
        check_size(crate::poly::monomial::count(self.dimension(), degree))?;
        Ok(degree)
    }

    /// The oriented polynomial with these coefficients, scaled so that the largest is one, and
    /// without those that are only rounding.
    fn polynomial(&self, support: &[Exponent], coefficients: &[f64]) -> Result<Polynomial> {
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
    fn errors(&self, equations: &[Polynomial], control: &Control) -> Result<Errors> {
        let zeros = ZeroSet::new(equations, &self.points);
        match self.cloud {
            Some(cloud) => {
                zeros.errors(cloud.len(), |k| self.frame.to_local(cloud.get(k)), control)
            }
            None => zeros.errors(self.points.len(), |k| self.points[k], control),
        }
    }
}

fn check_size(monomials: usize) -> Result<()> {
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
