//! Damped Gauss–Newton steps within a family. Each is a convex problem, and is kept only if the
//! true distances bear it out.

use super::effort::{Effort, Outcome};
use super::survey::{EXACT, Measure, Survey};
use crate::control::Control;
use crate::error::{ErrorKind, Result};
use crate::fit::family::members::{Family, Solution};
use crate::fit::family::problem::{Inequality, Problem};
use crate::fit::job::{Job, Scope};
use crate::fit::loss::Loss;
use crate::fit::options::Refinement;
use crate::fit::start::cost::Quadratic;
use crate::geometry::vector;
use crate::implicit::certificate::Shape;
use crate::implicit::certificate::identity::Identity;
use crate::linalg::Vector;
use crate::poly::Polynomial;

/// The cost of changing the gradient on the data by its own size, over the mean squared distance.
/// The first-order model fails as the gradient changes, so this is the trust region.
const FIRST_DAMPING: f64 = 0.3;
/// The value over the gradient also falls if the gradient is inflated, which takes more to stop.
const FIRST_SAMPSON_DAMPING: f64 = 10.0;
const DAMPING_RANGE: (f64, f64) = (1e-3, 1e4);
/// The damping is scaled by these. A step is good or poor by the part of its promise that it keeps.
const AFTER_SUCCESS: f64 = 0.3;
const AFTER_FAILURE: f64 = 10.0;
const GOOD_STEP: f64 = 0.7;
const POOR_STEP: f64 = 0.3;
/// A solve may be off by this fraction of the gain that is expected of it.
const SOLVE_ERROR: f64 = 0.5;
/// The gain expected of the first step, and the least ratio of one expectation to the one before.
const FIRST_EXPECTATION: f64 = 0.2;
const STEEPEST_FALL: f64 = 0.01;
/// A small gain shows convergence only if no more than this many times as much was expected.
const PRECISE: f64 = 4.0;
/// A step on all points is dear, so it must gain this many times as much to earn another.
const WHOLE_PREMIUM: f64 = 4.0;
/// A step of the focus by this local length costs as much as such a change.
const FOCUS_STRIDE: f64 = 0.1;
/// Parts of a step that are tried in turn.
const FRACTIONS: [f64; 3] = [1.0, 0.5, 0.2];
/// Failed steps in a row after which none is expected to succeed.
const MAX_FAILURES: usize = 4;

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
    scope: Scope,
    damping: f64,
    /// The fraction by which the next step is expected to lower the cost.
    expected: f64,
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
            scope: Scope::Sample,
            damping: if refinement == Refinement::Sampson {
                FIRST_SAMPSON_DAMPING
            } else {
                FIRST_DAMPING
            },
            expected: FIRST_EXPECTATION,
            solution: start,
            outcome: Outcome::LINEAR,
        };
        // The last word goes to all points, so one step of a caller's limit is kept for them.
        let is_sampled = effort.whole_steps > 0 && self.is_sampled(family.identity.degree);
        refiner.run(Scope::Sample, effort.steps.saturating_sub(usize::from(is_sampled)))?;
        if is_sampled {
            let left = effort.steps - refiner.outcome.iterations;
            refiner.run(Scope::Whole, left.min(effort.whole_steps))?;
        }
        Ok((refiner.solution, refiner.outcome))
    }
}

impl Refiner<'_, '_> {
    fn survey(&self, solution: &Solution, measure: Measure) -> Result<Survey> {
        let (polynomial, angle) = (self.family.polynomial(solution)?, self.effort.angle);
        self.job.survey(&polynomial, solution.focus, self.scope, measure, angle, self.control)
    }

    /// Surveys the solution, with the loss scale that its own distances give.
    fn rescaled_survey(&mut self) -> Result<Survey> {
        let polynomial = self.family.polynomial(&self.solution)?;
        self.measure.scale = self.job.loss_scale(&polynomial, self.solution.focus)?;
        self.survey(&self.solution, self.measure)
    }

    fn run(&mut self, scope: Scope, steps: usize) -> Result<()> {
        (self.scope, self.expected) = (scope, FIRST_EXPECTATION);
        let (mut survey, mut failures) = (self.rescaled_survey()?, 0);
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
            if survey.step.is_none() {
                survey = self.survey(&self.solution, self.measure)?;
            }
            self.outcome.iterations += 1;
            let was_precise = self.expected <= PRECISE * self.least_gain();
            let (next, promised) = self.step(&survey)?;
            let gain = next.as_ref().map_or(0.0, |next| 1.0 - next.objective / survey.objective);
            failures = if next.is_some() { 0 } else { failures + 1 };
            self.expected = gain.clamp(self.expected * STEEPEST_FALL, FIRST_EXPECTATION);
            if was_precise && gain.max(0.5 * promised) < self.least_gain() {
                ending = (true, "steps no longer gain much");
                break;
            }
            if failures >= MAX_FAILURES {
                ending = (true, "no step lowers the distance");
                break;
            }
            let is_rescaled = self.measure.loss != Loss::Squared && scope == Scope::Sample;
            survey = if is_rescaled { self.rescaled_survey()? } else { next.unwrap_or(survey) };
        }
        (self.outcome.converged, self.outcome.reason) = ending;
        Ok(())
    }

    fn least_gain(&self) -> f64 {
        self.effort.least_gain * if self.scope == Scope::Whole { WHOLE_PREMIUM } else { 1.0 }
    }

    /// Moves to a better solution, if it finds one, and returns its survey. Also returns the
    /// fraction by which the model promised to lower the cost.
    fn step(&mut self, at: &Survey) -> Result<(Option<Survey>, f64)> {
        let cost = self.model(at);
        let Some(proposal) = self.propose(&cost, at)? else {
            self.scale_damping(AFTER_FAILURE);
            return Ok((None, 1.0));
        };
        let travel = vector::sub(proposal.focus, self.solution.focus);
        let promised = self.promised_gain(&cost, &proposal, travel)?;
        if promised <= 0.0 {
            return Ok((None, 0.0));
        }
        let mut measure = self.measure;
        if measure.refinement == Refinement::Distance && promised < self.least_gain() {
            // This is likely the last step, so the sums for another are left out.
            measure.refinement = Refinement::None;
        }
        for fraction in FRACTIONS {
            let mut trial = self.solution.combined(1.0 - fraction, fraction, &proposal);
            trial.focus = vector::step(trial.focus, fraction, travel);
            let survey = self.survey(&trial, measure)?;
            let is_better = survey.objective < at.objective && survey.loss <= at.loss;
            if is_better && self.admits(&trial, &cost.centre)? {
                let kept = (1.0 - survey.objective / at.objective) / promised;
                if fraction < 1.0 || kept < POOR_STEP {
                    self.scale_damping(1.0 / AFTER_SUCCESS);
                } else if kept > GOOD_STEP {
                    self.scale_damping(AFTER_SUCCESS);
                }
                self.solution = trial;
                return Ok((Some(survey), promised));
            }
        }
        self.scale_damping(AFTER_FAILURE);
        Ok((None, promised))
    }

    fn scale_damping(&mut self, factor: f64) {
        self.damping = (factor * self.damping).clamp(DAMPING_RANGE.0, DAMPING_RANGE.1);
    }

    /// The member that minimizes the model, or `None` if the solver fails.
    fn propose(&self, cost: &Quadratic, at: &Survey) -> Result<Option<Solution>> {
        let Identity { shape, degree, .. } = self.family.identity;
        // A quadric is line-convex about any point inside it.
        let matters = shape == Shape::Star || (shape == Shape::LineConvex && degree > 2);
        let focus_cost = self.damping * at.kept_squares / at.weight / FOCUS_STRIDE.powi(2);
        let inequalities = self.guard.as_ref().map(|guard| guard.inequalities(&cost.centre));
        let problem = Problem {
            cost,
            inequalities: inequalities.as_deref().unwrap_or_default(),
            start: Some(&self.solution),
            focus_cost: (matters && self.job.options.focus.is_none()).then_some(focus_cost),
            tolerance: SOLVE_ERROR * self.expected.max(self.effort.least_gain),
        };
        match self.family.solve(&problem, self.control) {
            Err(error) if error.kind() == ErrorKind::NotConverged => Ok(None),
            other => other.map(Some),
        }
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
