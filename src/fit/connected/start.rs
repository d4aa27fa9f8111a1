//! From a draft to a member of a family with an enclosure, and on through refinement.

use super::draft::Draft;
use super::flaws::Flaws;
use super::keeper::Keeper;
use crate::control::Control;
use crate::error::Result;
use crate::fit::family::members::{Family, Solution};
use crate::fit::family::problem::Problem;
use crate::fit::job::Job;
use crate::fit::refine::effort::{Effort, Outcome};
use crate::fit::refine::steps::Guard;
use crate::fit::setback::unconnected;
use crate::implicit::certificate::Shape;

/// Solves in the bounded family before giving up. Three served every case, but other scans of the
/// same bodies have needed six.
const MAX_SOLVES: usize = 8;
/// Solves after which one piece will do, whatever its genus and its necks. It changed no case.
const CHOOSY_SOLVES: usize = 3;
/// How near its least the cost is brought. Stopping early also keeps the fit off the cones' edge.
/// Slack.
const TOLERANCE: f64 = 0.02;

/// The refined fit in a family with an enclosure. It starts from `lower`, which is one piece if the
/// family is connected, or else from a draft.
pub(crate) fn fit(
    job: &Job,
    family: &Family,
    lower: Option<Solution>,
    effort: Effort,
    control: &Control,
) -> Result<(Solution, Outcome)> {
    let degree = family.identity.degree;
    let finish = |start, guard: Option<&mut dyn Guard>| match job.options.contain {
        true => job.contain(family, start, guard, control),
        false => job.refine(family, start, guard, effort, control),
    };
    if family.identity.shape != Shape::Connected {
        let drafted = || {
            let cost = Draft::new(job, degree, control)?.cost_near()?;
            family.solve(&Problem::new(&cost, TOLERANCE), control)
        };
        return finish(lower.map_or_else(drafted, Ok)?, None);
    }
    let (start, flaws) = match lower {
        Some(start) => {
            let flaws = Flaws::of(&family.polynomial(&start)?, control)?;
            flaws.genus.ok_or_else(unconnected)?;
            (start, flaws)
        }
        None => {
            let mut draft = Draft::new(job, degree, control)?;
            draft.mend(job.sides(), control)?;
            bounded_like(&draft, family, job, control)?
        }
    };
    // Shrinking takes no steps back, so each of its steps is surveyed.
    let is_strict = job.options.contain;
    let mut keeper = Keeper::new(&family.polynomial(&start)?, flaws, is_strict, control)?;
    finish(start, Some(&mut keeper))
}

/// A member of the family that is near the draft and in one piece, and the flaws that it has left.
/// Wherever a solution goes wrong, the next is tied to the draft's value.
fn bounded_like(
    draft: &Draft,
    family: &Family,
    job: &Job,
    control: &Control,
) -> Result<(Solution, Flaws)> {
    let mut cost = draft.cost_near()?;
    let mut last = None;
    for round in 0..MAX_SOLVES {
        let problem = Problem { start: last.as_ref(), ..Problem::new(&cost, TOLERANCE) };
        let solution = family.solve(&problem, control)?;
        let polynomial = family.polynomial(&solution)?;
        let flaws = Flaws::of(&polynomial, control)?;
        if flaws.is_like(&draft.flaws) || (flaws.genus.is_some() && round >= CHOOSY_SOLVES) {
            return Ok((solution, flaws));
        }
        let pins =
            flaws.pins().chain(flaws.misplaced_saddles(&polynomial, job.sides(), control)?);
        cost.add_values(&pins.map(|pin| draft.tie(&pin, round)).collect::<Vec<_>>());
        last = Some(solution);
    }
    Err(unconnected())
}
