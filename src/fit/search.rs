//! The search over degrees, enclosures and families for the fit to return.
//!
//! Refinement finds a local minimum, so a fit of one degree can be worse than that of the degree
//! below. Every even degree up to the one asked for is therefore fitted, and the best is returned.

use std::rc::Rc;

use super::connected;
use super::job::{ENCLOSURE_MARGIN, Job};
use super::options::Refinement;
use super::quadric;
use super::refine::cover::{Cover, Fineness};
use super::refine::effort::{Effort, LAST_DRAFTED};
use super::report::candidate::Candidate;
use super::setback::{is_setback, unless_setback};
use crate::control::{Control, memory};
use crate::error::{Error, Result};
use crate::geometry::vector;
use crate::implicit::Implicit;
use crate::implicit::certificate::Shape;
use crate::poly::{Polynomial, monomial};

/// Working memory, generously: for each pair of coefficients.
const BYTES_PER_PAIR: usize = 200;
/// The convex identity has up to this many equations for each coefficient.
const CONVEX_EXCESS: usize = 4;
/// The default enclosure binds a zero set that comes this near. It then grows by the factor, up to
/// so many times, while each time lowers the score to the last fraction.
const BINDING: f64 = 0.96;
const GROWTH: f64 = 1.5;
const MAX_GROWTHS: i32 = 5;
const WORTH_GROWING: f64 = 0.95;
/// A quadric through a partial scan is kept unless a higher degree has this fraction of its score.
/// Following noise with ten points to a coefficient gains 5%.
const BEATS_QUADRIC: f64 = 0.85;

/// The fit of this degree; or, with a tolerance, of the lowest up to it that is good enough.
pub(super) fn run(job: Job, highest: usize, control: &Control) -> Result<Implicit> {
    let job = &Rc::new(job);
    let options = job.options;
    if options.tolerance.is_some() || options.within.is_some() {
        return lowest_degree(job, highest, control);
    }
    require_memory(job, highest)?;
    if !(job.is_two_way || options.contain) {
        let candidate = unrefined(job, highest, control)?;
        return candidate.finish(candidate.degree(), &candidate.of_all_points(control)?, control);
    }

    // Fit each degree, until one passes through the points.
    let mut candidates: Vec<Candidate> = Vec::new();
    let mut failure = None;
    let mut stated = highest;
    for degree in (2..=highest).step_by(2) {
        match fit_after(&candidates, job, degree, degree == highest, control) {
            Ok(mut candidate) => {
                let is_exact = degree < highest && candidate.is_exact();
                if is_exact && options.shape.has_ellipsoid() {
                    candidate.warn_of_exact_degree();
                    stated = degree;
                }
                if is_exact {
                    candidates.clear();
                }
                candidates.push(candidate);
                failure = None;
                if is_exact {
                    break;
                }
            }
            Err(error) if is_setback(&error) => failure = Some(error),
            Err(error) => return Err(error),
        }
    }

    // Prove the best that can be proven.
    let is_fallback = failure.is_some();
    candidates.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
    for mut candidate in candidates {
        if is_fallback {
            stated = candidate.degree();
            let shape = options.shape;
            candidate.warnings.push(format!(
                "no {shape} fit of degree {highest} was found; fell back to degree {stated}"
            ));
        }
        match candidate.finish(stated, &candidate.of_all_points(control)?, control) {
            Err(error) if is_setback(&error) => failure = Some(error),
            other => return other,
        }
    }
    Err(failure.expect("a degree was tried"))
}

/// The score, in favour of a quadric that a partial scan determines.
fn rank(candidate: &Candidate) -> f64 {
    let is_favoured = candidate.degree() == 2
        && !candidate.job.options.contain
        && candidate.job.support().has_gaps()
        && candidate.warnings.is_empty();
    candidate.score() * if is_favoured { BEATS_QUADRIC } else { 1.0 }
}

/// The fit of the lowest degree that meets `tolerance` and `within`.
fn lowest_degree(job: &Rc<Job>, highest: usize, control: &Control) -> Result<Implicit> {
    let options = job.options;
    let stride = if options.shape == Shape::Free { 1 } else { 2 };
    let mut nearest: Option<Miss> = None;
    let mut lower = Vec::new();
    let mut failure = None;
    for degree in (stride..=highest).step_by(stride) {
        require_memory(job, degree)?;
        let mut attempt = || {
            let candidate = match job.is_two_way || options.contain {
                true => fit_after(&lower, job, degree, true, control)?,
                false => unrefined(job, degree, control)?,
            };
            let points = candidate.of_all_points(control)?;
            let rms = points.kept_mean_square().sqrt() * candidate.job.unit;
            let largest = candidate.largest_distance(&points);
            let miss = |name, limit: Option<f64>, reached| {
                let limit = limit.filter(|&limit| reached > limit)?;
                let has_gaps = name == "within" && job.support().has_gaps();
                Some(Miss { name, limit, reached, degree, has_gaps })
            };
            match miss("within", options.within, largest).or(miss(
                "tolerance",
                options.tolerance,
                rms,
            )) {
                Some(miss) => {
                    lower.push(candidate);
                    Ok(Err(miss))
                }
                None => candidate.finish(candidate.degree(), &points, control).map(Ok),
            }
        };
        match attempt() {
            Ok(Ok(model)) => return Ok(model),
            Ok(Err(miss)) => {
                nearest = nearest.filter(|it| it.ratio() <= miss.ratio()).or(Some(miss))
            }
            Err(error) if is_setback(&error) => failure = Some(error),
            Err(error) => return Err(error),
        }
    }
    Err(nearest.map(|miss| miss.error(highest)).or(failure).expect("a degree was tried"))
}

/// How a degree fell short of the option `name`.
#[derive(Clone, Copy)]
struct Miss {
    name: &'static str,
    limit: f64,
    reached: f64,
    degree: usize,
    has_gaps: bool,
}

impl Miss {
    fn ratio(&self) -> f64 {
        self.reached / self.limit
    }

    fn error(self, highest: usize) -> Error {
        let Self { name, limit, reached, degree, .. } = self;
        let figure = if name == "within" { "largest two-way" } else { "RMS" };
        let remedy = match name {
            _ if self.has_gaps => "the data has a gap, so ask for an RMS tolerance instead",
            "within" => "raise the length or the degree, or use a piecewise fit",
            _ => "raise the tolerance or the degree, or change the shape",
        };
        error!(
            NotConverged,
            "{name}: no degree up to {highest} reaches {limit:e}; the best {figure} distance is \
             {reached:.3e}, at degree {degree}; {remedy}"
        )
    }
}

fn require_memory(job: &Job, degree: usize) -> Result<()> {
    let excess = if job.options.shape == Shape::Convex { CONVEX_EXCESS } else { 1 };
    let count = monomial::count(job.dimension(), degree);
    memory::require(BYTES_PER_PAIR * excess * count * count)
}

/// A free fit, or the minimum of the linear cost. Where the points lie on a shape of lower degree
/// and the family would allow a multiple of it, with spurious pieces, that degree is fitted.
fn unrefined<'a>(job: &Rc<Job<'a>>, degree: usize, control: &Control) -> Result<Candidate<'a>> {
    let shape = job.options.shape;
    if shape == Shape::Free {
        return job.fit_free(degree, control);
    }
    debug_assert_eq!(job.options.chosen_refinement(), Refinement::None);
    if shape.has_ellipsoid()
        && degree > 2
        && let Some(Some((least, _))) = unless_setback(job.vanishing(degree - 2, control))?
        && least.is_multiple_of(2)
        && let Some(mut lower) = unless_setback(fit_degree(job, least, true, control))?
        && lower.is_exact()
    {
        lower.warn_of_exact_degree();
        return Ok(lower);
    }
    // Only a connected fit has a reason to fail at one degree and not at the next lower.
    let mut result = fit_degree(job, degree, true, control);
    for lower in (2..degree).step_by(2).rev().filter(|_| shape == Shape::Connected) {
        if !result.as_ref().is_err_and(is_setback) {
            break;
        }
        result = fit_degree(job, lower, true, control).map(|mut candidate| {
            candidate.warnings.push(format!(
                "no connected fit of degree {degree} was found; fell back to degree {lower}"
            ));
            candidate
        });
    }
    result
}

/// The fit of one degree, given those of lower ones. A high degree in space has so much freedom away
/// from the data that a draft is slow and often poor, so it goes on from the best of them.
fn fit_after<'a>(
    lower: &[Candidate<'a>],
    job: &Rc<Job<'a>>,
    degree: usize,
    is_last: bool,
    control: &Control,
) -> Result<Candidate<'a>> {
    let shape = job.options.shape;
    let goes_on = job.dimension() == 3 && degree > LAST_DRAFTED && shape.has_ellipsoid();
    let alike = lower.iter().filter(|it| goes_on && it.family.identity.shape == shape);
    let Some(best) = alike.min_by(|a, b| a.score().total_cmp(&b.score())) else {
        return fit_degree(job, degree, is_last, control);
    };
    let family = best.job.family(shape, degree, control)?;
    let start = family.raised(&best.family, &best.solution)?;
    let effort = Effort::of(job, degree, is_last);
    let refined = connected::start::fit(&best.job, &family, Some(start), effort, control)?;
    Candidate::new(&best.job, family, refined, control)
}

/// The fit of one degree, in an enclosure that does not bind it. The last steps use all points only
/// if it `is_last`: the degree that was asked for.
fn fit_degree<'a>(
    job: &Rc<Job<'a>>,
    degree: usize,
    is_last: bool,
    control: &Control,
) -> Result<Candidate<'a>> {
    let effort = Effort::of(job, degree, is_last);
    let fit = |job: &Rc<Job<'a>>, shape| fit_family(job, shape, degree, effort, control);
    if degree == 2 && !job.options.contain {
        return quadric::fit(job, fit, control);
    }
    let shape = job.options.shape;
    let may_be_star = shape == Shape::Connected && job.options.enclosure.is_none();

    // Part of a closed shape of just this degree stays that shape, as part of a quadric does.
    if let Some(plain) = job_of_exact_shape(job, degree, control)?
        && let Some(exact) = unless_setback(fit(&Rc::new(plain), shape))?
        && exact.is_exact()
    {
        return Ok(exact);
    }
    match fit(job, shape) {
        // A star is one closed piece too, but need not stay in an enclosure.
        Err(error) if is_setback(&error) && may_be_star => {
            let mut star = fit(job, Shape::Star)?;
            star.warnings.push(format!(
                "no connected fit of degree {degree} was found; fell back to the star family"
            ));
            Ok(star)
        }
        other => given_room(other?, fit, control),
    }
}

/// If the data has gaps, and lies on one closed shape of this degree and of no lower: the one-way
/// job, with room for that shape.
fn job_of_exact_shape<'a>(
    job: &Job<'a>,
    degree: usize,
    control: &Control,
) -> Result<Option<Job<'a>>> {
    let is_partial = job.is_two_way && !job.options.contain && job.support().has_gaps();
    if !is_partial || degree > LAST_DRAFTED {
        return Ok(None);
    }
    let vanishing = unless_setback(job.vanishing(degree, control))?.flatten();
    let Some((_, coefficients)) = vanishing.filter(|found| found.0 == degree) else {
        return Ok(None);
    };
    // The cover of a star is not confined to the enclosure.
    let polynomial = Polynomial::new(job.dimension(), degree, coefficients.data.into())?;
    let spots = Cover::new(&polynomial, Shape::Star, job.lengths, Fineness::Rough)?.spots;
    let reach = spots.iter().map(|spot| vector::norm(spot.point)).fold(0.0, f64::max);
    if reach > GROWTH.powi(MAX_GROWTHS) {
        return Ok(None);
    }
    let may_grow = job.options.shape.has_ellipsoid() && job.options.enclosure.is_none();
    let factor = if may_grow { (ENCLOSURE_MARGIN * reach).max(1.0) } else { 1.0 };
    Ok(Some(job.grown(factor, control)?.one_way()))
}

/// Fits again in a larger enclosure, for as long as the default one binds and that helps.
fn given_room<'a>(
    mut best: Candidate<'a>,
    fit: impl Fn(&Rc<Job<'a>>, Shape) -> Result<Candidate<'a>>,
    control: &Control,
) -> Result<Candidate<'a>> {
    let options = best.job.options;
    if !options.shape.has_ellipsoid() || options.enclosure.is_some() {
        return Ok(best);
    }
    // The score leaves out what closes a gap, which must not use the room to swell.
    let reverse_rms = |it: &Candidate| it.job.unit * it.reverse.unwrap_or_default().rms;
    for _ in 0..MAX_GROWTHS {
        if best.reverse.is_none_or(|reverse| reverse.reach < BINDING) {
            break;
        }
        let roomier = Rc::new(best.job.grown(GROWTH, control)?);
        let Some(grown) = unless_setback(fit(&roomier, options.shape))? else { break };
        let swells = roomier.is_two_way && WORTH_GROWING * reverse_rms(&grown) > reverse_rms(&best);
        if swells || grown.score() >= WORTH_GROWING * best.score() {
            break;
        }
        best = grown;
    }
    Ok(best)
}

/// The start in one family, and its refinement.
fn fit_family<'a>(
    job: &Rc<Job<'a>>,
    shape: Shape,
    degree: usize,
    effort: Effort,
    control: &Control,
) -> Result<Candidate<'a>> {
    let family = job.family(shape, degree, control)?;
    // A bounded quadric is one piece as it is.
    let needs_sides = shape == Shape::Connected || (shape.has_ellipsoid() && job.is_two_way);
    let refined = if needs_sides && degree > 2 {
        connected::start::fit(job, &family, None, effort, control)?
    } else if job.options.contain {
        job.contain(&family, job.start(&family, control)?, None, control)?
    } else {
        job.refine(&family, job.start(&family, control)?, None, effort, control)?
    };
    Candidate::new(job, family, refined, control)
}
