//! From a sampled shape or a cloud to a model.

use super::problem::{Approximation, ROUNDING, SampledShape};
use super::{hypersurface, system};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Point, Points, vector};
use crate::implicit::{Form, Implicit};
use crate::implicitize::interpolation::options::ImplicitizeOptions;
use crate::implicitize::interpolation::sampling::{Sampler, Samples, collapsed, nowhere_finite};

/// Samples of a curve and of a surface: over three for each monomial of the largest support.
const SAMPLES: [usize; 2] = [4096, 8192];

/// Samples of a shape that does not collapse.
pub(crate) fn samples(sampler: &mut Sampler, control: &Control) -> Result<Samples> {
    let parameters = sampler.parameters;
    let samples = sampler.samples(SAMPLES[parameters - 1], control)?.ok_or_else(nowhere_finite)?;
    if samples.extent.diagonal() <= ROUNDING * vector::norm(samples.extent.centre()) {
        return Err(collapsed(parameters, 0));
    }
    if parameters == 2 && sampler.is_collapsed()? {
        return Err(collapsed(parameters, 1));
    }
    Ok(samples)
}

pub(crate) fn from_samples(
    samples: Samples,
    dimension: usize,
    parameters: usize,
    options: &ImplicitizeOptions,
    control: &Control,
) -> Result<Implicit> {
    let problem = SampledShape::new(dimension, samples.points, samples.extent, options)?;
    solve(&problem, parameters, samples.extent, options, control)
}

pub(crate) fn from_points(
    cloud: Points,
    parameters: usize,
    options: &ImplicitizeOptions,
    control: &Control,
) -> Result<Implicit> {
    let extent = Bounds::around(cloud.iter()).filter(|extent| extent.lower != extent.upper);
    let Some(extent) = extent else {
        fail!(Degenerate, "points: there are fewer than two distinct points; give more");
    };
    // One point from each of equal runs of the cloud, in a random order.
    let mut generator = fastrand::Rng::with_seed(0);
    let strata = cloud.len().min(SAMPLES[1]);
    let end = |stratum: usize| (stratum as u64 * cloud.len() as u64 / strata as u64) as usize;
    let mut points: Vec<Point> =
        (0..strata).map(|k| cloud.get(generator.usize(end(k)..end(k + 1)))).collect();
    generator.shuffle(&mut points);
    let problem = SampledShape::new(cloud.dimension(), points, extent, options)?;
    solve(&SampledShape { cloud: Some(cloud), ..problem }, parameters, extent, options, control)
}

fn solve(
    problem: &SampledShape,
    parameters: usize,
    extent: Bounds,
    options: &ImplicitizeOptions,
    control: &Control,
) -> Result<Implicit> {
    let is_system = parameters + 1 < problem.dimension();
    let solver = if is_system { system::solve } else { hypersurface::solve };
    let Approximation { mut equations, errors, mut report } = solver(problem, options, control)?;
    ensure!(
        errors.largest.is_finite(),
        NotConverged,
        "the nearest equations of this degree have no zero near the samples; raise the degree"
    );
    let is_met = errors.largest <= problem.tolerance;
    report.method =
        if is_met { "numeric interpolation" } else { "approximate interpolation" }.into();
    report.converged = Some(is_met);
    report.rms_distance = Some(errors.rms * problem.unit());
    report.max_distance = Some(errors.largest * problem.unit());
    let form =
        if is_system { Form::System(equations) } else { Form::Polynomial(equations.remove(0)) };
    Ok(Implicit { extent: Some(extent), ..Implicit::from_form(problem.frame, form, report) })
}
