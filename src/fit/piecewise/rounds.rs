//! The whole fit: the cascade, repeated while the normals, the weights or the bound change.

use super::creases::with_creases;
use super::distances::{Probes, WALKS};
use super::guides::GUIDES;
use super::noise::{self, Noise};
use super::pace::Pace;
use super::problem::{Anchor, SplineProblem, Trust};
use super::repair::{Repaired, Rules, repair};
use super::report::{self, FinishedFit};
use super::samples::Sample;
use super::scan::{Normals, Scan};
use super::{cascade, feet, lids};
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
/// In the plane and in space: the distinct points that a piece needs, unless every point counts.
const LEAST_SUPPORT: [usize; 2] = [3, 6];

/// Fits that only serve to renew estimated normals.
const NORMAL_ROUNDS: usize = 3;
/// The error that is assumed of estimated normals, in radians.
const ESTIMATED_TILT: f64 = 0.15;

/// Fits that only serve to reweigh the points for a robust loss. The first takes the noise as at
/// least so many spacings, and is too stiff to reach for an outlier.
const ROBUST_ROUNDS: usize = 3;
const FIRST_NOISE: f64 = 0.3;
/// A wrong normal counts as the height that it makes over this many spacings.
const LEVER: f64 = 0.2;
/// A robust loss sets in no nearer than this many spacings, or it would discount every sharp edge.
const LEAST_SCALE: f64 = 0.1;
/// Beyond this many scales a point is an outlier, and no longer counts.
const OUTLYING: f64 = 4.0;
/// The residuals whose median sets the scale.
const SCALE_SAMPLE: usize = 1 << 14;

/// Fits that may try to come within a distance. Each aims lower than the one before by this factor,
/// and multiplies the weight of the points that were too far.
const WITHIN_ROUNDS: usize = 8;
const TIGHTENING: f64 = 0.8;
const INSISTENCE: f32 = 8.0;
/// No distance under this, in the unit cube, can be counted on: it is a step of the finest details.
const LEAST_DISTANCE: f64 = 6e-11;
/// The tips of an outline are no outliers. Each point is met within this fraction of the diagonal,
/// or else this many times the noise.
const OUTLINE_DISTANCE: f64 = 0.0025;
const OUTLINE_NOISE: f64 = 3.5;

/// Fits a piecewise polynomial, with options that have been checked.
pub(crate) fn fit(cloud: Cloud, options: &FitOptions, progress: &Control) -> Result<Implicit> {
    let control = &progress.nested();
    progress.report(0.0)?;
    let scan = Scan::new(cloud, options, control)?;
    let mut fitter = Fitter::new(scan, options, progress, control)?;
    if fitter.scan.normals == Normals::Estimated {
        fitter.settle_normals(control)?;
    }
    if options.loss != Loss::Squared {
        fitter.discount_outliers(control)?;
    }
    let outcome = match options.within {
        Some(distance) => fitter.fit_within(distance, control)?,
        None if fitter.scan.is_outline => fitter.fit_outline(control)?,
        None => fitter.fit_once(fitter.problem(&fitter.scan.samples), control)?,
    };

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
    anchors: Vec<Anchor>,
    pace: Pace<'a>,
}

/// The best of some fits that tried to come within a limit.
struct Approach {
    outcome: FinishedFit,
    /// The largest distance, if it is not proven to be within the limit.
    shortfall: Option<f64>,
    /// The largest distance over the limit either way, as far as that is known; or zero.
    excess: f64,
}

impl<'a> Fitter<'a> {
    fn new(
        scan: Scan,
        options: &'a FitOptions,
        progress: &'a Control,
        control: &Control,
    ) -> Result<Self> {
        let are_given = scan.normals == Normals::Given;
        let measured = noise::estimate(scan.dimension, &scan.samples, are_given, control)?;
        let noise = if are_given { measured } else { Noise { normal: ESTIMATED_TILT, ..measured } };
        let trust = if are_given { Trust::GIVEN } else { Trust::ESTIMATED };
        let for_normals = if are_given { 0 } else { NORMAL_ROUNDS };
        let for_weights = if options.loss == Loss::Squared { 0 } else { ROBUST_ROUNDS };
        let pace = Pace::new(progress, for_normals + for_weights + 1);
        Ok(Self { scan, options, noise, trust, anchors: Vec::new(), pace })
    }

    fn problem<'b>(&'b self, samples: &'b [Sample]) -> SplineProblem<'b> {
        SplineProblem {
            dimension: self.scan.dimension,
            samples,
            anchors: &self.anchors,
            guides: &self.scan.guides,
            noise: self.noise,
            trust: self.trust,
            tolerance: DEFAULT_TOLERANCE * self.scan.diagonal,
            bound: None,
            is_frugal: false,
        }
    }

    /// Replaces estimated normals by those of a fit to them, a few times over. Of many points, only
    /// the guides take part until the last time.
    fn settle_normals(&mut self, control: &Control) -> Result<()> {
        for round in 1..=NORMAL_ROUNDS {
            let samples = self.scan.guide_samples.as_ref().unwrap_or(&self.scan.samples);
            let spline = cascade::solve(&self.problem(samples), &self.pace, control)?.spline;
            if round + 1 >= NORMAL_ROUNDS {
                self.scan.guide_samples = None;
            }
            let samples = self.scan.guide_samples.as_mut().unwrap_or(&mut self.scan.samples);
            renew_normals(samples, &spline, control)?;
            if self.scan.dimension == 3 && self.scan.samples.len() <= GUIDES {
                let Scan { samples, guides, .. } = &self.scan;
                lids::find(&spline, samples, guides, &mut self.anchors, control)?;
            }
            self.trust = Trust::RENEWED;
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
                problem.trust = Trust::DOUBTED;
                problem.noise.position = problem.noise.position.max(FIRST_NOISE * spacing);
            }
            let spline = cascade::solve(&problem, &self.pace, control)?.spline;
            let residuals = control.map_chunks(given.len(), WALKS, |run, _| {
                let samples = self.scan.samples[run].iter();
                Ok(samples.map(|sample| residual(&spline, sample, LEVER * spacing)).collect())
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

    fn fit_once(&self, problem: SplineProblem, control: &Control) -> Result<FinishedFit> {
        // In a dense scan the points themselves come close enough to the edges.
        let is_sparse = problem.samples.len() <= GUIDES && !self.scan.is_outline;
        let solution = if is_sparse && !problem.is_frugal {
            let samples =
                with_creases(problem.dimension, problem.samples, self.noise.position, control)?;
            cascade::solve(&SplineProblem { samples: &samples, ..problem }, &self.pace, control)?
        } else {
            cascade::solve(&problem, &self.pace, control)?
        };
        let rules = Rules {
            samples: problem.samples,
            guides: problem.guides,
            least_support: if problem.is_frugal { 1 } else { LEAST_SUPPORT[problem.dimension - 2] },
            one_piece: self.options.one_piece || self.scan.is_outline,
            tube_cell: problem.guides.median_spacing().min(problem.bound.unwrap_or(1.0)),
        };
        let fit = repair(solution.spline, &rules, control)?;
        Ok(FinishedFit {
            fit,
            noise: self.noise.position,
            is_cut_short: solution.is_cut_short,
            is_reweighed: false,
        })
    }

    fn fit_outline(&mut self, control: &Control) -> Result<FinishedFit> {
        let limit =
            (OUTLINE_DISTANCE * self.scan.diagonal).max(OUTLINE_NOISE * self.noise.position);
        Ok(self.approach(limit, control)?.outcome)
    }

    /// The first fit with no point farther than `distance`, in the caller's units.
    fn fit_within(&mut self, distance: f64, control: &Control) -> Result<FinishedFit> {
        let Approach { outcome, shortfall, .. } =
            self.approach(distance / self.scan.unit(), control)?;
        if let Some(reached) = shortfall {
            fail!(
                NotConverged,
                "within: no piecewise fit comes within {distance:e} of every point; the best \
                 reaches {:.3e}; raise the distance, or use a robust loss if there are outliers",
                reached * self.scan.unit()
            );
        }
        Ok(FinishedFit { is_cut_short: false, ..outcome })
    }

    fn approach(&mut self, limit: f64, control: &Control) -> Result<Approach> {
        let mut bound = limit.max(LEAST_DISTANCE);
        let mut best: Option<Approach> = None;
        let mut is_reweighed = false;
        for _ in 0..WITHIN_ROUNDS {
            bound *= TIGHTENING;
            let mut problem =
                SplineProblem { bound: Some(bound), ..self.problem(&self.scan.samples) };
            if self.options.within.is_some() {
                // Noise beyond the bound has to be followed, not smoothed away.
                problem.noise.position = problem.noise.position.min(bound / 3.0);
                problem.tolerance = bound;
                problem.is_frugal = true;
            }
            let outcome = self.fit_once(problem, control)?;
            let probes = Probes::new(&outcome.fit, &self.scan, control)?;
            let shortfall = self.insist(&probes, limit, control)?;
            let horns = probes.horns(&self.scan, limit, control)?;
            let excess =
                horns.iter().map(|it| it.clearance).fold(shortfall.unwrap_or(0.0), f64::max);
            self.anchors.extend(horns);
            is_reweighed |= shortfall.is_some();
            let is_last = excess == 0.0 || outcome.is_cut_short || limit < LEAST_DISTANCE;
            let latest = Approach { outcome, shortfall, excess };
            let rank = |it: &Approach| (self.options.within.and(it.shortfall), it.excess);
            best = best.filter(|best| rank(best) <= rank(&latest)).or(Some(latest));
            if is_last {
                break;
            }
        }
        let mut best = best.expect("a fit was made");
        best.outcome.is_reweighed = is_reweighed;
        Ok(best)
    }

    /// Raises the weights of the points that are not proven to be within a limit of a fit. Returns
    /// the largest of their distances.
    fn insist(&mut self, probes: &Probes, limit: f64, control: &Control) -> Result<Option<f64>> {
        let parts = control.map(self.scan.samples.chunks_mut(WALKS), |run, _| {
            let mut largest = None;
            for sample in run.iter_mut().filter(|sample| sample.weight > 0.0) {
                if let Some(distance) = probes.distance_beyond(sample.point, limit) {
                    sample.weight = INSISTENCE * sample.weight.max(1.0);
                    largest = Some(distance.max(largest.unwrap_or(limit)));
                }
            }
            Ok(largest)
        })?;
        Ok(parts.into_iter().flatten().reduce(f64::max))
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

/// How far a sample is from a spline in place and direction. It is 1 if there is no foot.
fn residual(spline: &Spline, sample: &Sample, lever: f64) -> f64 {
    let Some(foot) = feet::walk(spline, sample.point, sample.point) else { return 1.0 };
    if sample.normal() == [0.0; 3] {
        return foot.distance;
    }
    foot.distance.hypot(lever * vector::distance(foot.normal, sample.normal()))
}
