//! Fits that are one closed piece. docs/connected.md describes the method.
//!
//! A draft, which needs no cone solver, settles which side of the zero set each place is on. The
//! bounded family and refinement then follow it, held by `fences` wherever `flaws` finds a need.

mod draft;
mod fences;
mod flaws;
mod sides;

use crate::control::Control;
use crate::error::{Error, Result};
use crate::fit::family::members::{Family, Solution};
use crate::fit::family::problem::{Inequality, Problem};
use crate::fit::job::Job;
use crate::fit::loss::Loss;
use crate::fit::refine::effort::{Effort, Outcome};
use crate::fit::refine::steps::Guard;
use crate::fit::report::finish::Fitted;
use crate::fit::setback::{is_setback, unless_setback};
use crate::implicit::certificate::Shape;
use crate::linalg::Vector;
use crate::poly::Polynomial;
use draft::Draft;
use fences::Fences;
use flaws::Flaws;
use sides::Sides;

/// Solves in the bounded family before giving up.
const MAX_SOLVES: usize = 8;
/// Solves after which one piece will do, whatever its genus and its necks.
const CHOOSY_SOLVES: usize = 3;
/// How near its least the cost is brought. Stopping early also keeps the fit off the cones' edge.
const TOLERANCE: f64 = 0.02;
/// Unless more is asked for, refinement ends at a step that gains less than this. Later steps
/// would mostly fold the zero set to pass near more points.
const LEAST_GAIN: f64 = 0.25;

/// A proven fit of this degree or, failing that, the better of a lower degree and a star.
pub(super) fn fit(job: &Job, degree: usize, control: &Control) -> Result<Fitted> {
    let sides = Sides::new(&job.sites, job.dimension(), control)?;
    let failure = match attempt(job, &sides, degree, control) {
        Err(error) if is_setback(&error) => error,
        other => return other,
    };
    let mut fallbacks = Vec::new();
    for lower in (2..degree).step_by(2).rev() {
        if let Some(fitted) = unless_setback(attempt(job, &sides, lower, control))? {
            fallbacks.push((fitted, format!("degree {lower}")));
            break;
        }
    }
    // A star is one closed piece too, but need not stay in an enclosure.
    if job.options.enclosure.is_none() {
        let star = unless_setback(job.fit_shape(Shape::Star, degree, control))?;
        fallbacks.extend(star.map(|fitted| (fitted, "the star family".into())));
    }
    let best = fallbacks.into_iter().min_by(|a, b| a.0.error.total_cmp(&b.0.error));
    let (mut fitted, choice) = best.ok_or(failure)?;
    let warning = format!("no connected fit of degree {degree} was found; fell back to {choice}");
    fitted.model.report.warnings.insert(0, warning);
    Ok(fitted)
}

fn unconnected() -> Error {
    error!(NotConverged, "no fit in one piece was found; check the normals and the enclosure")
}

fn attempt(job: &Job, sides: &Sides, degree: usize, control: &Control) -> Result<Fitted> {
    let draft = Draft::new(job, sides, degree, control)?;
    let family = job.family(Shape::Connected, degree, control)?;
    let (start, flaws) = bounded_like(&draft, &family, sides, control)?;
    let mut effort = Effort::of(job, degree);
    if job.options.iterations.is_none() && job.options.loss == Loss::Squared && degree > 2 {
        effort.least_gain = LEAST_GAIN;
    }
    let mut keeper = Keeper { fences: draft.fences, start: flaws, control };
    let (refined, outcome) =
        job.refine(&family, start.clone(), Some(&mut keeper), effort, control)?;
    let proven = |solution: &Solution, outcome| {
        let fitted = job.finish(&family, solution, outcome, control)?;
        fitted.model.verify(control).map(|_| fitted)
    };
    let undone =
        Outcome { converged: false, reason: "refinement was undone to keep the proof", ..outcome };
    unless_setback(proven(&refined, outcome))?.map_or_else(|| proven(&start, undone), Ok)
}

/// A member of the family that is near the draft and in one piece, and the flaws that it has left.
/// Wherever a solution goes wrong, the next is tied to the draft's value.
fn bounded_like(
    draft: &Draft,
    family: &Family,
    sides: &Sides,
    control: &Control,
) -> Result<(Solution, Flaws)> {
    let (mut cost, mut last) = (draft.penalized_cost(), None);
    for round in 0..MAX_SOLVES {
        let problem = Problem { start: last.as_ref(), ..Problem::new(&cost, TOLERANCE) };
        let solution = family.solve(&problem, control)?;
        let polynomial = family.polynomial(&solution)?;
        let flaws = Flaws::of(&polynomial, control)?;
        if flaws.is_like(&draft.flaws) || (flaws.genus.is_some() && round >= CHOOSY_SOLVES) {
            return Ok((solution, flaws));
        }
        let pins = flaws.pins().chain(flaws.misplaced_saddles(&polynomial, sides, control)?);
        cost.add_values(&pins.map(|pin| draft.tie(&pin, round)).collect::<Vec<_>>());
        last = Some(solution);
    }
    Err(unconnected())
}

/// Keeps refinement in one piece of one genus, and from growing lobes: they would bring the zero
/// set nearer to some points, but are no part of the shape.
struct Keeper<'a> {
    fences: Fences,
    start: Flaws,
    control: &'a Control,
}

impl Guard for Keeper<'_> {
    fn inequalities(&self, current: &Vector) -> Vec<Inequality> {
        self.fences.inequalities(current)
    }

    fn admits(&mut self, trial: &Polynomial, current: &Vector) -> Result<bool> {
        let breaches =
            self.fences.breaches(&Vector::from_column_slice(trial.coefficients()), current);
        if !breaches.is_empty() {
            return self.fences.pin(breaches).map(|()| false);
        }
        let Some(flaws) = self.start.of_refined(trial, self.control)? else { return Ok(false) };
        self.fences.pin(flaws.pins().collect())?;
        Ok(flaws.is_like(&self.start))
    }
}
