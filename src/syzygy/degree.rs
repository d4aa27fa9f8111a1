//! The least degree at which a rational shape passes through samples, within their noise.

use std::collections::BTreeMap;

use super::fit::Fit;
use super::samples::Samples;
use super::{LocalShape, Recovery};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::parametric::rational::{PatchKind, Whole};

/// The highest degree sought for a curve.
pub(super) const MAX_CURVE_SEARCH: usize = 24;
/// The highest degree sought for a surface: in each parameter, or in total.
pub(super) const MAX_SURFACE_SEARCH: usize = 8;
/// The next lower degree must fit this many times worse.
const CLEAR_GAP: f64 = 3.0;
/// A fall of the misfit by this factor leaves no doubt.
const DECISIVE_GAP: f64 = 1e5;
/// A misfit within this many roundings of a sample is exact.
const EXACT_ROUNDINGS: f64 = 2.0;
/// Samples that were computed in doubles may be off by this many roundings.
const COMPUTED_ROUNDINGS: f64 = 1e4;
/// Cancellation near a pole may raise that to this many, in a few samples.
const UNEVEN_ROUNDINGS: f64 = 1e7;
/// By fitting those few, higher degrees lower the misfit by up to this factor.
const UNEVEN_GAIN: f64 = 100.0;
/// Rounding errors are not alike from sample to sample, so their misfit varies by this factor.
const ROUNDING_SPREAD: f64 = 8.0;
/// A misfit may pass the noise by this factor, plus [`CHANCE`] over the root of its freedom.
const ALLOWANCE: f64 = 1.2;
const CHANCE: f64 = 2.5;
/// Spare equations that a fit needs for its misfit to estimate the noise.
const ESTIMATE_FREEDOM: usize = 8;
/// With fewer, chance may make the misfit this many times less than the noise.
const LUCK: f64 = 30.0;
/// Higher degrees of a curve that must fit no better, to show that a misfit is noise.
const PLATEAU: usize = 2;
/// A misfit past this, in local units, is never taken for noise unless the caller says so.
const LOUDEST_NOISE: f64 = 0.05;

type Degree = [usize; 2];

/// `noise` is in the caller's units.
pub(super) fn recover(
    mut samples: Samples,
    kinds: &[PatchKind],
    noise: Option<f64>,
    control: &Control,
) -> Result<LocalShape> {
    let undecided =
        |error: &Error| matches!(error.kind(), ErrorKind::Ambiguous | ErrorKind::Degenerate);
    let wide = recover_in_basis(&samples, kinds, noise, control);
    let exact = |shape: &LocalShape| shape.precision <= ROUNDING_SPREAD * samples.rounding;
    if wide.as_ref().map_or_else(|error| !undecided(error), exact) || !samples.narrow() {
        return wide;
    }
    let gap = |shape: &LocalShape| shape.recovery.map_or(0.0, |recovery| recovery.gap);
    match (wide, recover_in_basis(&samples, kinds, noise, control)) {
        (wide, Err(error)) if undecided(&error) => wide,
        (Ok(wide), Ok(narrow)) if gap(&narrow) < CLEAR_GAP * gap(&wide) => Ok(wide),
        (_, narrow) => narrow,
    }
}

fn recover_in_basis(
    samples: &Samples,
    kinds: &[PatchKind],
    noise: Option<f64>,
    control: &Control,
) -> Result<LocalShape> {
    let scale = samples.frame.matrix()[0][0];
    let mut search = DegreeSearch { samples, control, fits: BTreeMap::new() };
    let ladders = kinds.iter().map(|&kind| Ok((kind, search.ladder(kind)?)));
    let ladders = ladders.collect::<Result<Vec<_>>>()?;
    let (level, estimated) = search.noise_level(&ladders, noise.map(|noise| noise * scale))?;
    let mut found: Vec<Fit> = Vec::new();
    for (kind, ladder) in &ladders {
        let mut rungs = ladder.clone();
        if estimated {
            rungs.retain(|&degree| samples.freedom(*kind, degree) >= ESTIMATE_FREEDOM);
            let plateau = if *kind == PatchKind::Curve { PLATEAU } else { 1 };
            rungs.truncate(rungs.len().saturating_sub(plateau));
        }
        rungs.retain(|&degree| found.iter().all(|fit| kind.count(degree) < fit.patch.net.len()));
        found.extend(search.least_fit(*kind, &rungs, level)?);
    }
    let Some(fit) = found.pop() else { return Err(search.no_degree(&ladders, scale)?) };
    let gap = search.gap(&fit)?;
    ensure!(
        gap >= CLEAR_GAP,
        Ambiguous,
        "no clear gap: degree {} fits the samples to {:.1e}, only {gap:.1} times better than the \
         one below; the shape may not be rational, or needs less noise or a wider range",
        spelled(fit.patch.kind, fit.patch.degree),
        fit.misfit / scale
    );
    let overall = samples.misfit(&fit.patch, control)?;
    ensure!(
        overall <= CLEAR_GAP * level.max(fit.misfit),
        Ambiguous,
        "the shape through most samples misses the rest by {:.1e} RMS; remove the outliers",
        overall / scale
    );
    Ok(LocalShape {
        frame: samples.frame,
        precision: (fit.misfit * allowance(&fit)).max(samples.rounding).min(1.0),
        recovery: Some(Recovery { noise: noise.unwrap_or(fit.misfit / scale), gap }),
        whole: Whole { patch: fit.patch, parameters: samples.parameters, triangular: false },
    })
}

fn spelled(kind: PatchKind, [p, q]: Degree) -> String {
    if kind == PatchKind::Tensor { format!("({p}, {q})") } else { p.to_string() }
}

/// One degree lower along an axis, where the kind of net has such a degree.
fn lowered(kind: PatchKind, mut degree: Degree, axis: usize) -> Option<Degree> {
    degree[axis] = degree[axis].checked_sub(1)?;
    Some(if kind == PatchKind::Triangle { [degree[axis]; 2] } else { degree })
}

fn allowance(fit: &Fit) -> f64 {
    ALLOWANCE + CHANCE / (fit.freedom as f64).sqrt()
}

struct DegreeSearch<'a> {
    samples: &'a Samples<'a>,
    control: &'a Control,
    fits: BTreeMap<(u8, Degree), Fit>,
}

impl DegreeSearch<'_> {
    fn fit(&mut self, kind: PatchKind, degree: Degree) -> Result<&Fit> {
        let key = (kind as u8, degree);
        if !self.fits.contains_key(&key) {
            self.fits.insert(key, self.samples.fit(kind, degree, self.control)?);
        }
        Ok(&self.fits[&key])
    }

    /// Rising degrees that the samples can test. A tensor's two rise together while both can.
    fn ladder(&self, kind: PatchKind) -> Result<Vec<Degree>> {
        let (limit, steps): (_, &[Degree]) = match kind {
            PatchKind::Curve => (MAX_CURVE_SEARCH, &[[1, 0]]),
            PatchKind::Triangle => (MAX_SURFACE_SEARCH, &[[1, 1]]),
            PatchKind::Tensor => (MAX_SURFACE_SEARCH, &[[1, 1], [1, 0], [0, 1]]),
        };
        let mut ladder = Vec::new();
        let mut top = [0, 0];
        for step in steps {
            loop {
                self.control.check()?;
                let next = [top[0] + step[0], top[1] + step[1]];
                if next[0].max(next[1]) > limit || !self.samples.can_test(kind, next)? {
                    break;
                }
                ladder.push(next);
                top = next;
            }
        }
        Ok(ladder)
    }

    /// The noise in local units, and whether it is an estimate that rounding does not explain.
    fn noise_level(
        &mut self,
        ladders: &[(PatchKind, Vec<Degree>)],
        stated: Option<f64>,
    ) -> Result<(f64, bool)> {
        let [exact, computed] =
            [EXACT_ROUNDINGS, COMPUTED_ROUNDINGS].map(|count| count * self.samples.rounding);
        if let Some(stated) = stated.filter(|&stated| stated >= computed) {
            return Ok((stated, false));
        }
        let mut least = f64::INFINITY;
        for (kind, ladder) in ladders {
            if least > computed {
                least = least.min(self.least_misfit(*kind, ladder)?);
            }
        }
        Ok(match stated {
            None if least > computed && least < LOUDEST_NOISE => (least, true),
            _ => {
                ((ROUNDING_SPREAD * least.clamp(exact, computed)).max(stated.unwrap_or(0.0)), false)
            }
        })
    }

    /// An upper estimate of the noise: the least misfit on a ladder, with room for chance.
    fn least_misfit(&mut self, kind: PatchKind, ladder: &[Degree]) -> Result<f64> {
        let rounding = self.samples.rounding;
        let mut least = f64::INFINITY;
        let mut after_fall = f64::INFINITY;
        for &degree in ladder {
            let fit = self.fit(kind, degree)?;
            let computed = fit.misfit <= COMPUTED_ROUNDINGS * rounding;
            let fell =
                least > DECISIVE_GAP * fit.misfit && fit.misfit <= UNEVEN_ROUNDINGS * rounding;
            let sure = computed || fit.freedom >= ESTIMATE_FREEDOM;
            least = least.min(fit.misfit * if sure { allowance(fit) / ALLOWANCE } else { LUCK });
            if fell {
                after_fall = least;
            }
            if (fell && computed) || least <= EXACT_ROUNDINGS * rounding {
                return Ok(least);
            }
        }
        Ok(if after_fall <= UNEVEN_GAIN * least { after_fall } else { least })
    }

    fn explains(&mut self, kind: PatchKind, degree: Degree, noise: f64) -> Result<bool> {
        if kind == PatchKind::Curve && !self.samples.lemma_allows(degree[0], noise)? {
            return Ok(false);
        }
        let fit = self.fit(kind, degree)?;
        Ok(fit.misfit <= noise * allowance(fit))
    }

    /// The fit at the first rung that explains the samples, lowered as far as it still does.
    fn least_fit(&mut self, kind: PatchKind, rungs: &[Degree], noise: f64) -> Result<Option<Fit>> {
        for &(mut degree) in rungs {
            if !self.explains(kind, degree, noise)? {
                continue;
            }
            for axis in (0..2).filter(|_| kind == PatchKind::Tensor) {
                while let Some(lower) = lowered(kind, degree, axis)
                    && self.explains(kind, lower, noise)?
                {
                    degree = lower;
                }
            }
            return Ok(Some(self.fit(kind, degree)?.clone()));
        }
        Ok(None)
    }

    /// How many times worse the best of the next lower degrees fits.
    fn gap(&mut self, fit: &Fit) -> Result<f64> {
        let kind = fit.patch.kind;
        let mut below = f64::INFINITY;
        for lower in (0..2).filter_map(|axis| lowered(kind, fit.patch.degree, axis)) {
            below = below.min(self.fit(kind, lower)?.misfit);
        }
        Ok(if below.is_finite() { below / fit.misfit.max(self.samples.rounding) } else { 1.0 })
    }

    fn no_degree(&mut self, ladders: &[(PatchKind, Vec<Degree>)], scale: f64) -> Result<Error> {
        let count = self.samples.len();
        let Some((kind, &top)) =
            ladders.iter().find_map(|(kind, ladder)| Some((*kind, ladder.last()?)))
        else {
            return Ok(error!(
                Degenerate,
                "too few samples: {count} cannot confirm even degree 1; add more, at different parameters"
            ));
        };
        let misfit = self.fit(kind, top)?.misfit / scale;
        let reached = spelled(kind, top);
        let limit = if kind == PatchKind::Curve { MAX_CURVE_SEARCH } else { MAX_SURFACE_SEARCH };
        Ok(if top[0] == limit && (kind == PatchKind::Curve || top[1] == limit) {
            error!(
                Ambiguous,
                "no degree up to the limit of {reached} fits within the noise, and that one fits to \
                 {misfit:.1e}; the shape may not be rational, or the noise is greater"
            )
        } else {
            error!(
                Degenerate,
                "too few samples, or more noise than allowed: {count} samples can test degrees up \
                 to {reached}, which fits to {misfit:.1e}; add samples, or state the noise"
            )
        })
    }
}
