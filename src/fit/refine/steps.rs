//! Damped Gauss–Newton steps within a family.
//!
//! Keren and Gotsman (1999) minimize `Σ (f/‖∇f‖)²` over the squares themselves, from random starts.
//! Here each step is a convex problem: over the changes δ that stay in the family, minimize
//!
//! ```text
//! mean of (d + δ/‖∇f‖)²  +  the model of `reverse`  +  λ·d̄²·(mean of ‖∇δ‖²/‖∇f‖² + κ·T(δ)).
//! ```
//!
//! d is a point's signed distance, δ and ∇f are taken at its foot, d̄² is the mean squared distance,
//! and T is the trust region of `trust`. The damping λ follows Marquardt (1963). A step, or a part of
//! it, is kept only if the true distances bear it out.

use super::cover::Fineness;
use super::effort::{Effort, Outcome};
use super::survey::{EXACT, Measure, Scope, Survey};
use super::trust::relative_weights;
use crate::control::Control;
use crate::error::{ErrorKind, Result};
use crate::fit::family::members::{Family, Solution};
use crate::fit::family::problem::{Inequality, Problem};
use crate::fit::job::{Job, Source, Weighting};
use crate::fit::loss::Loss;
use crate::fit::options::Refinement;
use crate::fit::start::cost::Quadratic;
use crate::geometry::{Frame, Point, vector};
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

/// κ. From 5 to 150, it moved the mean error on three hard bodies by under 1%; more takes more steps.
const TRUST_WEIGHT: f64 = 15.0;
/// A stray point is on a new sheet if the present zero set is this part of its distance away. Its
/// anchor keeps this part of its weight at each step, which is a half after four.
const NEW_SHEET: f64 = 0.5;
const ANCHOR_FADING: f64 = 0.85;
/// A good step that gains little shows only that its damping was high, if that is over this.
const CAUTIOUS: f64 = 0.05;

/// Keeps refinement to a part of the family. `current` holds the coefficients before the step.
pub(crate) trait Guard {
    /// Inequalities for the next step, which `current` meets strictly.
    fn inequalities(&self, current: &Vector) -> Vec<Inequality>;
    /// Whether a trial that lowers the distance may be kept.
    fn admits(&mut self, trial: &Polynomial, current: &Vector) -> Result<bool>;
    /// Takes a new start, if it may be kept.
    fn restart(&mut self, start: &Polynomial) -> Result<bool>;
    /// Whether an admitted trial stands a closer look. Once one does not, all get that look.
    fn confirms(&mut self, admitted: &Polynomial) -> Result<bool>;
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
    /// Places where a failed trial grew new zero set, each with the cost of a unit change there.
    anchors: Vec<(Point, f64)>,
    /// The solutions before this one, from the start.
    history: Vec<Solution>,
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
            scope: Scope::Working,
            damping: if refinement == Refinement::Sampson {
                FIRST_SAMPSON_DAMPING
            } else {
                FIRST_DAMPING
            },
            expected: FIRST_EXPECTATION,
            anchors: Vec::new(),
            history: Vec::new(),
            solution: start,
            outcome: Outcome::LINEAR,
        };
        // The last word goes to all points, so one step of a caller's limit is kept for them.
        let has_more = matches!(self.source, Source::Cloud(_))
            && self.count > self.sites.len() as u64
            && self.weighting == Weighting::Given;
        let widest = if has_more && effort.reads_cloud { Scope::Cloud } else { Scope::Sites };
        let leaves_out = self.working_size(family.identity.degree) < self.sites.len();
        let may_hide = self.is_two_way && self.dimension() == 3;
        let is_sampled = leaves_out || may_hide || widest == Scope::Cloud;
        loop {
            let taken = refiner.outcome.iterations + usize::from(is_sampled);
            refiner.run(Scope::Working, effort.steps.saturating_sub(taken))?;
            if is_sampled {
                let left = effort.steps.saturating_sub(refiner.outcome.iterations).max(1);
                refiner.run(widest, left.min(effort.whole_steps))?;
            }
            if refiner.keeps_last_confirmed()? {
                break;
            }
        }
        Ok((refiner.solution, refiner.outcome))
    }
}

impl Refiner<'_, '_> {
    fn survey(&self, solution: &Solution, measure: Measure) -> Result<Survey> {
        let polynomial = self.family.polynomial(solution)?;
        let angle = self.effort.angle;
        let mut survey = self.job.survey(
            &polynomial,
            solution.focus,
            self.scope,
            measure,
            angle,
            self.control,
        )?;
        if self.job.is_two_way && survey.objective.is_finite() {
            let shape = self.family.identity.shape;
            // A needle can hide between the lines of a rough cover, but only in space.
            let is_rough = self.scope == Scope::Working || self.job.dimension() == 2;
            let fineness = if is_rough { Fineness::Rough } else { Fineness::Fine };
            let reverse = self.job.reverse_cost(&polynomial, shape, solution.focus, fineness)?;
            survey.add_reverse(reverse);
        }
        Ok(survey)
    }

    /// Surveys the solution, with the loss scale that its own distances give.
    fn rescaled_survey(&mut self) -> Result<Survey> {
        let polynomial = self.family.polynomial(&self.solution)?;
        self.measure.scale = self.job.loss_scale(&polynomial, self.solution.focus)?;
        self.survey(&self.solution, self.measure)
    }

    fn run(&mut self, scope: Scope, steps: usize) -> Result<()> {
        self.scope = scope;
        self.expected = FIRST_EXPECTATION;
        let mut survey = self.rescaled_survey()?;
        let mut failures = 0;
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
            let damping = self.damping;
            let (next, promised) = self.step(&survey)?;
            let was_cautious =
                self.is_trust_bound() && damping > CAUTIOUS && self.damping < damping;
            let gain = next.as_ref().map_or(0.0, |next| 1.0 - next.objective / survey.objective);
            failures = if next.is_some() { 0 } else { failures + 1 };
            self.expected = gain.clamp(self.expected * STEEPEST_FALL, FIRST_EXPECTATION);
            if was_precise && !was_cautious && gain.max(0.5 * promised) < self.least_gain() {
                ending = (true, "steps no longer gain much");
                break;
            }
            if failures >= MAX_FAILURES {
                ending = (true, "no step lowers the distance");
                break;
            }
            let is_rescaled = self.measure.loss != Loss::Squared && scope == Scope::Working;
            survey = if is_rescaled { self.rescaled_survey()? } else { next.unwrap_or(survey) };
        }
        (self.outcome.converged, self.outcome.reason) = ending;
        Ok(())
    }

    /// Goes back to a solution that the guard confirms. Returns whether that is the last one.
    fn keeps_last_confirmed(&mut self) -> Result<bool> {
        let Some(guard) = &mut self.guard else { return Ok(true) };
        let mut is_last = true;
        while !self.history.is_empty()
            && !guard.confirms(&self.family.polynomial(&self.solution)?)?
        {
            self.history.truncate(3 * self.history.len() / 4 + 1);
            self.solution = self.history.pop().expect("the history is not empty");
            self.outcome.iterations = self.history.len();
            is_last = false;
        }
        Ok(is_last)
    }

    /// Anchors the places where a trial strayed from the data, and the solution has no zero set. The
    /// model knows nothing of those, so it learns what they cost.
    fn anchor(&mut self, trial: &Survey) -> Result<()> {
        let frame = Frame::identity(self.job.dimension())?;
        let places = trial.strays.iter().map(|stray| stray.point);
        let tangents = self.family.polynomial(&self.solution)?.tangents(&frame, places);
        for (stray, (value, gradient)) in trial.strays.iter().zip(tangents) {
            let slope = vector::norm(std::array::from_fn(|k| gradient[k] / self.job.lengths[k]));
            if value.abs() > NEW_SHEET * stray.distance * slope {
                self.anchors.push((stray.point, stray.cost / (value * value)));
            }
        }
        Ok(())
    }

    /// Whether T counts. A family with a focus cannot grow a new sheet.
    fn is_trust_bound(&self) -> bool {
        self.job.is_two_way && self.family.identity.shape.has_ellipsoid()
    }

    fn least_gain(&self) -> f64 {
        self.effort.least_gain * if self.scope != Scope::Working { WHOLE_PREMIUM } else { 1.0 }
    }

    /// Moves to a better solution, if it finds one, and returns its survey. Also returns the
    /// fraction by which the model promised to lower the cost.
    fn step(&mut self, at: &Survey) -> Result<(Option<Survey>, f64)> {
        let cost = self.model(at)?;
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
            let admitted = is_better && self.admits(&trial, &cost.centre)?;
            if admitted {
                let kept = (1.0 - survey.objective / at.objective) / promised;
                if fraction < FRACTIONS[1] || kept < POOR_STEP * fraction {
                    self.scale_damping(1.0 / AFTER_SUCCESS);
                } else if fraction == 1.0 && kept > GOOD_STEP {
                    self.scale_damping(AFTER_SUCCESS);
                }
                self.history.push(std::mem::replace(&mut self.solution, trial));
                self.anchors.iter_mut().for_each(|anchor| anchor.1 *= ANCHOR_FADING);
                return Ok((Some(survey), promised));
            }
            if !is_better {
                self.anchor(&survey)?;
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
        let before = self.family.polynomial(&self.solution)?;
        let mut after = self.family.coefficients(proposal);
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
    fn model(&self, at: &Survey) -> Result<Quadratic> {
        let mut cost = Quadratic::zero(self.job.dimension(), self.family.identity.degree);
        let (moments, pull) = at.step.as_ref().expect("a refining survey has the step's sums");
        let damping = self.damping * at.kept_mean_square() / at.weight;
        let of_slopes = self.job.lengths.map(|length| damping / (length * length));
        cost.add_squares(moments, 1.0 / at.weight, of_slopes);
        let mut held = self.anchors.clone();
        if self.is_trust_bound() {
            let stiffness = TRUST_WEIGHT * self.damping * at.kept_mean_square();
            let places = relative_weights(&self.family.polynomial(&self.solution)?)?;
            held.extend(places.iter().map(|it| (it.0, stiffness * it.1)));
        }
        if !held.is_empty() {
            cost.add_squares(&cost.moments(&held), 1.0, [0.0; 3]);
        }
        cost.pull = pull / at.weight;
        cost.constant = at.objective / at.weight;
        cost.centre = self.family.coefficients(&self.solution);
        Ok(cost)
    }
}
