//! Fits of degree 2, which are used to measure.
//!
//! An ellipse or ellipsoid is the plain least-squares one, however little of it the data covers, so
//! no enclosure and no distance back to the data may bend it. Only where it is a rough likeness of
//! a whole body is it fitted both ways, like any other degree.

use std::rc::Rc;

use super::family::members::Solution;
use super::job::{Job, Weighting};
use super::refine::cover::ellipsoid_of;
use super::refine::effort::Effort;
use super::report::candidate::Candidate;
use super::setback::unless_setback;
use crate::control::Control;
use crate::error::Result;
use crate::implicit::certificate::Shape;
use crate::poly::Polynomial;

/// A quadric is only a likeness if its RMS distance is this many times the data's own roughness.
const LIKENESS: f64 = 3.0;
/// An ellipsoid with a local semi-axis over the first may be on its way to infinity. One over the
/// second is: that is a circular arc of 0.1°.
const LONG: f64 = 10.0;
const ENDLESS: f64 = 1e7;

/// `fit_family` gives the refined fit of degree 2 in a family.
pub(super) fn fit<'a>(
    job: &Rc<Job<'a>>,
    fit_family: impl Fn(&Rc<Job<'a>>, Shape) -> Result<Candidate<'a>>,
    control: &Control,
) -> Result<Candidate<'a>> {
    // Any ellipsoid can be given an enclosure afterwards.
    let asked = job.options.shape;
    let needs_room = asked.has_ellipsoid() && job.options.enclosure.is_none();
    let shape = if needs_room { Shape::Convex } else { asked };
    let plain = fit_family(&Rc::new(job.one_way()), shape)?;

    if job.is_two_way && is_likeness(job, &plain) {
        return fit_family(job, shape);
    }
    if !is_endless(&plain, control)? {
        return Ok(plain);
    }
    let (closed, open) = match job.dimension() {
        2 => ("ellipse", "a parabola or a hyperbola"),
        _ => ("ellipsoid", "an open quadric"),
    };
    let mut candidate = if needs_room { fit_family(&plain.job, asked)? } else { plain };
    candidate.warnings.push(format!(
        "no finite {closed} is best, since {open} fits the points better; the size of this one \
         means nothing, so use the shape free, or fit a primitive"
    ));
    Ok(candidate)
}

/// Whether the data is a whole body that is no quadric, and the plain fit does not do it justice.
fn is_likeness(job: &Job, plain: &Candidate) -> bool {
    let support = job.support();
    let rms = plain.forward.kept_mean_square().sqrt();
    let overshoots = plain.reverse.is_some_and(|reverse| reverse.rms > rms);
    let is_whole = !support.has_gaps() && job.sides().is_closed();
    is_whole
        && rms > LIKENESS * support.roughness
        && (overshoots || job.weighting == Weighting::Areas)
}

/// Whether ever longer ellipsoids fit ever better: whether steps that are free of the family leave it.
fn is_endless(candidate: &Candidate, control: &Control) -> Result<bool> {
    let Candidate { job, family, solution, .. } = candidate;
    let length = |polynomial: &Polynomial| -> Result<f64> {
        Ok(ellipsoid_of(polynomial)?.map_or(f64::INFINITY, |it| it.semi_axes[0]))
    };
    let reached = length(&family.polynomial(solution)?)?;
    if reached < LONG || family.identity.shape == Shape::Separated {
        return Ok(false);
    }
    let free = job.family(Shape::Free, 2, control)?;
    let mut start = Solution::free(family.coefficients(solution));
    start.focus = solution.focus;
    let refined = job.refine(&free, start, None, Effort::of(job, 2, false), control);
    let Some((best, _)) = unless_setback(refined)? else { return Ok(reached > ENDLESS) };
    Ok(reached.max(length(&free.polynomial(&best)?)?) > ENDLESS)
}
