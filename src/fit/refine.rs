//! Damped Gauss–Newton steps within a family. Each is a convex problem, and is kept only if the
//! true distances bear it out.

use super::cost::Quadratic;
use super::family::{Family, Solution};
use super::job::{Job, Scope};
use super::options::{Loss, Refinement};
use super::solver::{Inequality, Problem};
use super::survey::{Measure, Survey};
use crate::control::Control;
use crate::error::{ErrorKind, Result};
use crate::implicit::certificate::Shape;
use crate::linalg::Vector;
use crate::poly::{Polynomial, vector};

/// The cost of changing the gradient on the data by its own size, over the mean squared distance.
/// The first-order model fails as the gradient changes, so this is the trust region.
const FIRST_DAMPING: f64 = 0.3;
const DAMPING_RANGE: (f64, f64) = (1e-3, 1e4);
/// A step of the focus by this local length costs as much as such a change.
const FOCUS_STRIDE: f64 = 0.1;
/// Parts of a step that are tried in turn.
const FRACTIONS: [f64; 3] = [1.0, 0.5, 0.2];
/// Failed steps in a row after which none is expected to succeed.
const MAX_FAILURES: usize = 3;
/// An RMS distance, over the data's radius, that is all rounding.
const EXACT: f64 = 1e-14;
/// The loss scales over the median distance that are 95% efficient for Gaussian noise.
const HUBER_SCALE: f64 = 1.345 * 1.4826;
const CAUCHY_SCALE: f64 = 2.385 * 1.4826;

/// How hard to refine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// The most steps on the working sample, and then on all points.
    pub steps: usize,
    pub whole_steps: usize,
    /// A step that lowers the cost by a smaller fraction is the last.
    pub least_gain: f64,
    /// The accuracy of feet: see `ZeroSet`.
    pub angle: f64,
}

impl Effort {
    const QUICK: Self = Self { steps: 12, whole_steps: 1, least_gain: 0.03, angle: 0.03 };
    const FULL: Self = Self { steps: 200, whole_steps: 20, least_gain: 1e-8, angle: 1e-5 };

    /// Conics and quadrics are cheap, and are used to measure, so they are taken to convergence.
    pub(crate) fn of(job: &Job, degree: usize) -> Self {
        match job.options.iterations {
            Some(steps) => Self { steps, whole_steps: steps, ..Self::FULL },
            None if degree <= 2 => Self::FULL,
            None if job.options.loss != Loss::Squared => Self { steps: 30, ..Self::QUICK },
            None => Self {
                steps: super::tune("ST", 12.0) as usize,
                least_gain: super::tune("LG", 0.05),
                ..Self::QUICK
            },
        }
    }
}

/// How a fit ended.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outcome {
    pub iterations: usize,
    pub converged: bool,
    pub reason: &'static str,
}

impl Outcome {
    pub(crate) const LINEAR: Self =
        Self { iterations: 0, converged: true, reason: "the linear cost is at its minimum" };
}

/// Keeps refinement to a part of the family. `current` holds the coefficients before the step.
pub(crate) trait Guard {
    /// Inequalities for the next step, which `current` meets strictly.
    fn inequalities(&self, current: &Vector) -> Vec<Inequality>;
    /// Whether a trial that lowers the distance may be kept.
    fn admits(&mut self, trial: &Polynomial, current: &Vector) -> Result<bool>;
}

struct Refiner<'a, 'g> {
    job: &'a Job<'a>,
    family: &'a Family,
    guard: Option<&'g mut dyn Guard>,
    effort: Effort,
    control: &'a Control,
    measure: Measure,
    damping: f64,
    solution: Solution,
    outcome: Outcome,
}

impl Job<'_> {
    /// Refines `start` as the options ask.
    pub(crate) fn refine(
        &self,
        family: &Family,
        start: Solution,
        guard: Option<&mut dyn Guard>,
        effort: Effort,
        control: &Control,
    ) -> Result<(Solution, Outcome)> {
        let refinement = self.options.chosen_refinement();
        if refinement == Refinement::None {
            return Ok((start, Outcome::LINEAR));
        }
        let mut refiner = Refiner {
            job: self,
            family,
            guard,
            effort,
            control,
            measure: Measure { refinement, loss: self.options.loss, scale: f64::INFINITY },
            damping: FIRST_DAMPING * super::tune("DA", 1.0),
            solution: start,
            outcome: Outcome::LINEAR,
        };
        refiner.run(Scope::Sample, effort.steps)?;
        let left = effort.whole_steps.min(self.options.iterations.map_or(usize::MAX, |most| {
            most.saturating_sub(refiner.outcome.iterations).max(most.min(1))
        }));
        if left > 0 && self.is_sampled(family.identity.degree) {
            let sampled = refiner.outcome;
            refiner.run(Scope::Whole, left)?;
            if !refiner.outcome.converged && self.options.iterations.is_none() {
                refiner.outcome = Outcome { iterations: refiner.outcome.iterations, ..sampled };
            }
        }
        Ok((refiner.solution, refiner.outcome))
    }

    /// The metric distance at which the robust loss sets in, given the distances of a sample.
    pub(super) fn loss_scale(&self, distances: impl Iterator<Item = f64>) -> f64 {
        let factor = match (self.options.loss, self.options.loss_scale) {
            (Loss::Squared, _) => return f64::INFINITY,
            (_, Some(scale)) => return (scale / self.unit).clamp(EXACT, 1.0 / EXACT),
            (Loss::Huber, None) => HUBER_SCALE,
            (Loss::Cauchy, None) => CAUCHY_SCALE,
        };
        let mut sizes: Vec<f64> = distances.map(f64::abs).collect();
        let middle = sizes.len() / 2;
        (factor * *sizes.select_nth_unstable_by(middle, f64::total_cmp).1).max(EXACT)
    }
}

impl Refiner<'_, '_> {
    fn survey(&self, solution: &Solution, scope: Scope) -> Result<Survey> {
        let polynomial = self.family.polynomial(solution)?;
        let (measure, angle) = (self.measure, self.effort.angle);
        self.job.survey(&polynomial, solution.focus, scope, measure, angle, self.control)
    }

    /// Surveys the solution, with the loss scale that its own distances give.
    fn rescale(&mut self, scope: Scope) -> Result<Survey> {
        if self.measure.loss != Loss::Squared {
            let polynomial = self.family.polynomial(&self.solution)?;
            let distances = self.job.sample_distances(&polynomial, self.solution.focus)?;
            self.measure.scale = self.job.loss_scale(distances.into_iter());
        }
        self.survey(&self.solution, scope)
    }

    fn run(&mut self, scope: Scope, steps: usize) -> Result<()> {
        let (mut survey, mut failures, mut gain) = (self.rescale(scope)?, 0, 1.0);
        let mut ending = (false, "the step limit was reached");
        for _ in 0..steps {
            if !survey.objective.is_finite() {
                ending = (false, "the start has no zero set near the data");
                break;
            }
            if survey.kept_mean_square() <= EXACT * EXACT {
                ending = (true, "the points lie on the zero set");
                break;
            }
            self.outcome.iterations += 1;
            let Some((solution, next, promised)) = self.step(&survey, scope, gain)? else {
                failures += 1;
                self.damping = (10.0 * self.damping).min(DAMPING_RANGE.1);
                if failures < MAX_FAILURES {
                    continue;
                }
                ending = (true, "no step lowers the distance");
                break;
            };
            (failures, gain) = (0, 1.0 - next.objective / survey.objective);
            if super::tune("V", 0.0) > 0.0 {
                eprintln!(
                    "{scope:?} rms {:.4e} gain {gain:.4} of {promised:.4} damp {:.3} focus {:.3?}",
                    next.rms(),
                    self.damping,
                    solution.focus
                );
            }
            (self.solution, survey) = (solution, next);
            if self.measure.loss != Loss::Squared && scope == Scope::Sample {
                survey = self.rescale(scope)?;
            }
            if gain.max(0.5 * promised) < self.effort.least_gain {
                ending = (true, "steps no longer gain much");
                break;
            }
        }
        (self.outcome.converged, self.outcome.reason) = ending;
        Ok(())
    }

    /// A better solution, its survey and the gain that the model promised, if one is found.
    fn step(
        &mut self,
        at: &Survey,
        scope: Scope,
        last_gain: f64,
    ) -> Result<Option<(Solution, Survey, f64)>> {
        let cost = self.model(at);
        let moves_focus = self.job.options.focus.is_none()
            && matches!(self.family.identity.shape, Shape::Star | Shape::LineConvex)
            && self.family.identity.degree > 2;
        let stride = FOCUS_STRIDE * super::tune("FS", 1.0);
        let focus_cost = self.damping.max(super::tune("FM", 0.0)) * at.kept_squares
            / at.weight
            / (stride * stride);
        let inequalities = self.guard.as_ref().map(|guard| guard.inequalities(&cost.centre));
        let problem = Problem {
            inequalities: inequalities.as_deref().unwrap_or_default(),
            start: Some(&self.solution),
            focus_cost: moves_focus.then_some(focus_cost),
            // The error of a solve need only be small beside what the step gains.
            ..Problem::new(
                &cost,
                super::tune("TO", 0.3) * last_gain.clamp(self.effort.least_gain, 0.2),
            )
        };
        let proposal = match self.family.solve(&problem, self.control) {
            Err(error) if error.kind() == ErrorKind::NotConverged => return Ok(None),
            other => other?,
        };
        let travel = vector::sub(proposal.focus, self.solution.focus);
        let promised = self.promised_gain(&cost, &proposal, travel)?;
        for fraction in FRACTIONS {
            let mut trial = self.solution.combined(1.0 - fraction, fraction, &proposal);
            trial.focus = vector::step(trial.focus, fraction, travel);
            let survey = self.survey(&trial, scope)?;
            if survey.objective < at.objective
                && survey.loss <= at.loss
                && self.admits(&trial, &cost.centre)?
            {
                let ratio = (1.0 - survey.objective / at.objective) / promised;
                let change = if fraction < 1.0 || ratio < 0.3 {
                    3.0
                } else if ratio > 0.7 {
                    super::tune("DD", 0.3)
                } else {
                    1.0
                };
                self.damping = (change * self.damping).clamp(DAMPING_RANGE.0, DAMPING_RANGE.1);
                return Ok(Some((trial, survey, promised)));
            }
        }
        Ok(None)
    }

    fn admits(&mut self, trial: &Solution, current: &Vector) -> Result<bool> {
        let Some(guard) = &mut self.guard else { return Ok(true) };
        guard.admits(&self.family.polynomial(trial)?, current)
    }

    /// The fraction by which the model of the cost falls.
    fn promised_gain(
        &self,
        cost: &Quadratic,
        proposal: &Solution,
        travel: [f64; 3],
    ) -> Result<f64> {
        let (before, mut after) =
            (self.family.polynomial(&self.solution)?, self.family.coefficients(proposal));
        for axis in 0..before.dimension() {
            let slopes = before.derivative(axis)?;
            after
                .iter_mut()
                .zip(slopes.coefficients())
                .for_each(|(it, slope)| *it -= travel[axis] * slope);
        }
        Ok(1.0 - cost.at(&after) / cost.constant)
    }

    /// The Gauss–Newton model of the mean loss, with its damping.
    fn model(&self, at: &Survey) -> Quadratic {
        let mut cost = Quadratic::zero(self.job.dimension(), self.family.identity.degree);
        let (moments, pull) = at.step.as_ref().expect("a refining survey has the step's sums");
        let damping = self.damping * at.kept_mean_square() / at.weight;
        let of_slopes = self.job.lengths.map(|length| damping / (length * length));
        cost.add_squares(moments, 1.0 / at.weight, of_slopes);
        cost.pull = pull / at.weight;
        cost.constant = at.objective / at.weight;
        cost.centre = self.family.coefficients(&self.solution);
        cost
    }
}
