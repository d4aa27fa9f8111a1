//! The whole fit: the cascade, repeated while the normals, the weights or the tolerance change.

use super::cascade;
use super::distances::{Probes, WALKS};
use super::feet;
use super::noise::{self, Noise};
use super::problem::{Problem, Trust};
use super::repair::{Repaired, Rules, repair};
use super::report::{self, Outcome};
use super::samples::Sample;
use super::scan::{Normals, Scan};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::fit::data::cloud::Cloud;
use crate::fit::data::outliers::median;
use crate::fit::loss::Loss;
use crate::fit::options::FitOptions;
use crate::geometry::{thinned, vector};
use crate::implicit::Implicit;
use crate::implicit::piecewise::Piecewise;
use crate::implicit::piecewise::spline::Spline;

/// By default, a misfit under this fraction of the diagonal is left alone.
const DEFAULT_TOLERANCE: f64 = 2e-4;
/// Fits that only serve to renew estimated normals, and to reweigh the points for a robust loss.
const NORMAL_ROUNDS: usize = 3;
const ROBUST_ROUNDS: usize = 3;
/// The error that is assumed of estimated normals, in radians.
const ESTIMATED_TILT: f64 = 0.15;
/// A robust loss sets in no nearer than this many spacings, or it would discount every sharp edge.
const LEAST_SCALE: f64 = 0.1;
/// Beyond this many scales a point is an outlier, and no longer counts.
const OUTLYING: f64 = 4.0;
/// The residuals whose median sets the scale.
const SCALE_SAMPLE: usize = 1 << 14;
/// In the plane and in space: the distinct points that a piece needs, unless every point counts.
const LEAST_SUPPORT: [usize; 2] = [3, 6];
/// Fits that may try to come within a distance. Each aims lower than the one before by this factor,
/// and multiplies the weight of the points that were too far.
const WITHIN_ROUNDS: usize = 6;
const TIGHTENING: f64 = 0.8;
const INSISTENCE: f32 = 8.0;

/// The fractions of the time after which the points are prepared, and the spline is proven.
const PREPARED: f64 = 0.15;
const PROVEN: f64 = 0.85;

/// Fits a piecewise polynomial, with options that have been checked.
pub(crate) fn fit(cloud: Cloud, options: &FitOptions, progress: &Control) -> Result<Implicit> {
    let control = &progress.nested();
    progress.report(0.0)?;
    let scan = Scan::new(cloud, options, control)?;
    let mut fitter = Fitter::new(scan, options, control)?;
    progress.report(PREPARED)?;
    if fitter.scan.normals == Normals::Estimated {
        fitter.settle_normals(control)?;
    }
    if options.loss != Loss::Squared {
        fitter.discount_outliers(control)?;
    }
    let outcome = match options.within {
        Some(distance) => fitter.fit_within(distance, control)?,
        None => fitter.fit_once(fitter.problem(&fitter.scan.samples), control)?,
    };
    progress.report(PROVEN)?;

    let scan = fitter.scan;
    let report = report::describe(cloud, options, &scan, &outcome, control)?;
    let frame = scan.frame;
    drop(scan);
    let Repaired { spline, dissection, pieces, .. } = outcome.fit;
    let function = Piecewise::proven(spline, dissection, pieces, control)?;
    let mut model = Implicit::from_piecewise(frame, function, report);
    model.extent = cloud.extent(control)?;
    Ok(model)
}

struct Fitter<'a> {
    scan: Scan,
    options: &'a FitOptions,
    noise: Noise,
    trust: Trust,
}

impl<'a> Fitter<'a> {
    fn new(scan: Scan, options: &'a FitOptions, control: &Control) -> Result<Self> {
        let are_given = scan.normals == Normals::Given;
        let measured = noise::estimate(scan.dimension, &scan.samples, are_given, control)?;
        let noise = if are_given { measured } else { Noise { normal: ESTIMATED_TILT, ..measured } };
        let trust = if are_given {
            Trust::GIVEN
        } else {
            Trust { slope: Trust::ESTIMATED.slope, tilt: Trust::ESTIMATED.tilt }
        };
        Ok(Self { scan, options, noise, trust })
    }

    fn problem<'b>(&'b self, samples: &'b [Sample]) -> Problem<'b> {
        Problem {
            dimension: self.scan.dimension,
            samples,
            guides: &self.scan.guides,
            noise: self.noise,
            trust: self.trust,
            tolerance: DEFAULT_TOLERANCE * self.scan.diagonal,
            within: false,
        }
    }

    /// Replaces estimated normals by those of a fit to them, a few times over. Of many points, only
    /// the guides take part until the end.
    fn settle_normals(&mut self, control: &Control) -> Result<()> {
        let rounds = NORMAL_ROUNDS;
        for round in 1..=rounds {
            let samples = self.scan.guide_samples.as_ref().unwrap_or(&self.scan.samples);
            let spline = cascade::solve(&self.problem(samples), control)?.spline;
            if round == rounds {
                self.scan.guide_samples = None;
            }
            let samples = self.scan.guide_samples.as_mut().unwrap_or(&mut self.scan.samples);
            renew_normals(samples, &spline, control)?;
            self.trust = if round == rounds {
                Trust { slope: Trust::RENEWED.slope, tilt: Trust::RENEWED.tilt }
            } else {
                Trust { slope: 0.6, tilt: 0.7 }
            };
        }
        Ok(())
    }

    /// Iteratively reweighted least squares. An outlier's normal is as wrong as its place, so the
    /// first fit hardly heeds any.
    fn discount_outliers(&mut self, control: &Control) -> Result<()> {
        let loss = self.options.loss;
        let spacing = self.scan.guides.median_spacing();
        let given = memory::collect(self.scan.samples.iter().map(|sample| sample.weight))?;
        for round in 0..ROBUST_ROUNDS {
            let mut problem = self.problem(&self.scan.samples);
            if round == 0 {
                problem.trust = Trust { slope: 1.0, tilt: 1.0 };
                problem.noise.position = problem.noise.position.max(0.3 * spacing);
            }
            let spline = cascade::solve(&problem, control)?.spline;
            let residual = |sample: &Sample| {
                let foot = feet::walk(&spline, sample.point, sample.point);
                let lever = if sample.normal() == [0.0; 3] { 0.0 } else { 0.2 * spacing };
                foot.map_or(1.0, |foot| {
                    foot.distance.hypot(lever * vector::distance(foot.normal, sample.normal()))
                })
            };
            let residuals = control.map_chunks(given.len(), WALKS, |run, _| {
                Ok(self.scan.samples[run].iter().map(residual).collect())
            })?;
            let usual = loss.scale_over_median() * median(&mut thinned(&residuals, SCALE_SAMPLE));
            let chosen = self.options.loss_scale.map(|scale| scale / self.scan.unit());
            let scale = chosen.unwrap_or(usual.max(LEAST_SCALE * spacing));
            for (at, sample) in self.scan.samples.iter_mut().enumerate() {
                control.check_at(at)?;
                let is_outlier = residuals[at] > OUTLYING * scale;
                let share = if is_outlier { 0.0 } else { loss.count(residuals[at], scale).1 };
                sample.weight = given[at] * share as f32;
            }
        }
        Ok(())
    }

    fn fit_once(&self, problem: Problem, control: &Control) -> Result<Outcome> {
        let solution = cascade::solve(&problem, control)?;
        let rules = Rules {
            samples: problem.samples,
            guides: problem.guides,
            least_support: if problem.within { 1 } else { LEAST_SUPPORT[problem.dimension - 2] },
            one_piece: self.options.one_piece || self.scan.is_outline,
        };
        let fit = repair(solution.spline, &rules, control)?;
        Ok(Outcome { fit, noise: self.noise.position, is_cut_short: solution.is_cut_short })
    }

    /// The first fit with no point farther than `distance`, in the caller's units.
    fn fit_within(&mut self, distance: f64, control: &Control) -> Result<Outcome> {
        let limit = distance / self.scan.unit();
        let mut tolerance = limit;
        let mut best = f64::INFINITY;
        for _ in 0..WITHIN_ROUNDS {
            tolerance *= TIGHTENING;
            // Noise beyond the tolerance has to be followed, not smoothed away.
            let noise = Noise { position: self.noise.position.min(tolerance / 3.0), ..self.noise };
            let usual = self.problem(&self.scan.samples);
            let outcome =
                self.fit_once(Problem { noise, tolerance, within: true, ..usual }, control)?;

            let probes = Probes::new(&outcome.fit, &self.scan, control)?;
            let parts = control.map(self.scan.samples.chunks_mut(WALKS), |run, _| {
                let mut largest = 0.0;
                for sample in run.iter_mut().filter(|sample| sample.weight > 0.0) {
                    let reached = probes.foot(sample.point).upper_bound();
                    if reached > limit {
                        sample.weight = INSISTENCE * sample.weight.max(1.0);
                    }
                    largest = reached.max(largest);
                }
                Ok(largest)
            })?;
            let largest = parts.into_iter().fold(0.0, f64::max);
            if largest <= limit {
                return Ok(Outcome { is_cut_short: false, ..outcome });
            }
            best = best.min(largest);
            if outcome.is_cut_short {
                break;
            }
        }
        fail!(
            NotConverged,
            "within: no piecewise fit comes within {distance:e} of every point; the best reaches \
             {:.3e}; raise the distance, or use a robust loss if there are outliers",
            best * self.scan.unit()
        )
    }
}

/// Sets the normals to the direction of a spline's gradient.
fn renew_normals(samples: &mut [Sample], spline: &Spline, control: &Control) -> Result<()> {
    control.map(samples.chunks_mut(WALKS), |run, _| {
        for sample in run {
            let gradient = spline.jet::<1>(sample.point).gradient;
            sample.set_normal(vector::unit(gradient).unwrap_or_default());
        }
        Ok(())
    })?;
    Ok(())
}
