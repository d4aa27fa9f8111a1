//! The stages of a fit: a search on the sample for each kind, the choice, and all the points.

use super::choose::{KindFit, is_scatter, simplest};
use super::options::PrimitiveFitOptions;
use super::problem::{PrimitiveProblem, ScaledLoss};
use super::report::{Converged, PrimitiveFit};
use super::robust::{OUTLIER_MEDIANS, RobustSearch};
use super::search::{SearchEffort, ranked, search};
use super::ties::tied;
use crate::control::Control;
use crate::error::Result;
use crate::fit::data::cloud::Cloud;
use crate::fit::loss::Loss;
use crate::primitive::estimate::{Estimate, Minimum, Stop, minimize, polish};
use crate::primitive::{Primitive, PrimitiveKind};

/// The minima of the search that are run on the whole sample.
const CONTENDERS: usize = 6;
const ON_SAMPLE: Stop = Stop { steps: 400, gain: 1e-9 };
const ON_ALL: Stop = Stop { steps: 200, gain: 1e-12 };
/// The sample cannot rank minima whose costs on it are within this ratio.
const CLOSE_COSTS: f64 = 1.2;

impl Primitive {
    /// The primitive with the least sum of squared orthogonal distances from the points, or of a
    /// robust loss of them. It needs no guess. Normals only settle what the distances leave open:
    /// the side of a plane or line, and a tie between shapes that fit equally well.
    ///
    /// The time is linear in the points, and the memory does not depend on them.
    pub fn fit(
        cloud: Cloud,
        options: &PrimitiveFitOptions,
        control: &Control,
    ) -> Result<PrimitiveFit> {
        options.check(cloud.dimension())?;
        let control = &control.nested();
        let problem = &PrimitiveProblem::new(cloud, control)?;

        // Fit each kind, from the simplest. With a tolerance, the first to meet it is the answer.
        let mut candidates: Vec<KindFit> = Vec::new();
        let mut nearest: Option<PrimitiveFit> = None;
        for kind in kinds_to_search(problem, options.kind)? {
            let wanted = options.kind.is_none_or(|asked| asked == kind);
            let Some(candidate) = find(problem, kind, options.loss, &candidates)? else { continue };
            if let Some(tolerance) = options.tolerance.filter(|_| wanted) {
                let fit = finish(problem, &candidate, options)?;
                if fit.rms_distance <= tolerance {
                    return Ok(fit);
                }
                nearest =
                    nearest.filter(|other| other.rms_distance <= fit.rms_distance).or(Some(fit));
            }
            candidates.push(candidate);
        }
        if let Some(PrimitiveFit { primitive, rms_distance, .. }) = nearest {
            fail!(
                NotConverged,
                "tolerance: it is not reached; the best RMS distance is {rms_distance:.3e}, of a {}; \
                 raise the tolerance, or use a robust loss",
                primitive.kind.name()
            );
        }

        // Without one, take the simplest kind that is not clearly worse than another.
        candidates.retain(|candidate| options.kind.is_none_or(|asked| asked == candidate.kind));
        ensure!(
            !candidates.is_empty(),
            Degenerate,
            "points: no {} fits them; give points that are spread over one",
            options.kind.map_or("primitive", PrimitiveKind::name)
        );
        let (chosen, doubt) = simplest(problem, &candidates);

        // A surface may only be following the scatter round a curve.
        if options.kind.is_none() && problem.dimension == 3 {
            for &kind in PrimitiveKind::curves(3) {
                let curve = find(problem, kind, options.loss, &[])?;
                if let Some(curve) = curve.filter(|it| is_scatter(problem, &candidates[chosen], it))
                {
                    return finish(problem, &curve, options);
                }
            }
        }
        let mut fit = finish(problem, &candidates[chosen], options)?;
        fit.warnings.extend(doubt);
        Ok(fit)
    }
}

/// The kinds that may be taken, after any whose minima they start from.
fn kinds_to_search(
    problem: &PrimitiveProblem,
    asked: Option<PrimitiveKind>,
) -> Result<Vec<PrimitiveKind>> {
    use PrimitiveKind::*;
    let count = problem.cloud.counted;
    let collinear = problem.is_collinear()?;
    let Some(kind) = asked else {
        let all = if problem.dimension == 2 {
            PrimitiveKind::curves(2)
        } else {
            &PrimitiveKind::SURFACES
        };
        // A kind that passes through any points of this number says nothing about them.
        let testable = all[1..].iter().filter(|&&kind| count > problem.fewest_points(kind));
        return Ok(if collinear {
            vec![Line]
        } else {
            all[..1].iter().chain(testable).copied().collect()
        });
    };
    let name = kind.name();
    let fewest = problem.fewest_points(kind);
    ensure!(
        count >= fewest,
        Degenerate,
        "points: {count} of nonzero weight determine no {name}; give at least {fewest}"
    );
    ensure!(
        kind == Line || !collinear,
        Degenerate,
        "points: they are collinear, so they determine no {name}; fit a line"
    );
    Ok(match kind {
        Cone => vec![Cylinder, Cone],
        Torus => vec![Sphere, Cylinder, Cone, Torus],
        _ => vec![kind],
    })
}

fn find(
    problem: &PrimitiveProblem,
    kind: PrimitiveKind,
    loss: Loss,
    simpler: &[KindFit],
) -> Result<Option<KindFit>> {
    let PrimitiveProblem { dimension, ref sample, control, .. } = *problem;
    let seeds: Vec<Estimate> =
        simpler.iter().flat_map(|it| it.estimates.iter().take(2)).copied().collect();
    let (estimates, median) = if loss == Loss::Squared {
        let found =
            search(kind, dimension, sample, &seeds, SearchEffort::full(sample.len()), control)?;
        let run =
            |it: &Minimum| ScaledLoss::SQUARED.minimize(it.estimate, sample, ON_SAMPLE, control);
        let minima = ranked(found.iter().take(CONTENDERS).map(run).collect::<Result<_>>()?);
        let minima = preferred_first(problem, minima);
        let estimates = minima.iter().map(|minimum| minimum.estimate);
        (estimates.filter(|estimate| estimate.primitive().is_ok()).collect(), None)
    } else {
        let (estimates, median) = RobustSearch { problem, kind }.run(&seeds)?;
        (estimates, Some(median))
    };
    Ok((!estimates.is_empty()).then_some(KindFit { kind, estimates, median }))
}

/// Ranked minima, led by the least that the normals do not contradict.
fn preferred_first(problem: &PrimitiveProblem, mut minima: Vec<Minimum>) -> Vec<Minimum> {
    if let Some(preferred) = tied(problem, &minima, ScaledLoss::SQUARED).first() {
        let passed = minima.iter().take_while(|it| it.cost < preferred.cost).count();
        minima.rotate_left(passed);
    }
    minima
}

/// Minimizes the caller's loss on all points, from each estimate that could still win.
fn finish(
    problem: &PrimitiveProblem,
    candidate: &KindFit,
    options: &PrimitiveFitOptions,
) -> Result<PrimitiveFit> {
    let over_median = options.loss.scale_over_median();
    let scale = match options.loss_scale {
        Some(scale) => (scale / problem.units.unit).clamp(problem.rounding, 1e100),
        None => over_median * candidate.median.unwrap_or(1.0),
    };
    let loss = ScaledLoss { loss: options.loss, scale };
    let outlier_distance =
        if scale.is_finite() { OUTLIER_MEDIANS * scale / over_median } else { scale };

    let on_sample =
        |&start: &Estimate| loss.minimize(start, &problem.sample, ON_SAMPLE, problem.control);
    let contenders = ranked(candidate.estimates.iter().map(on_sample).collect::<Result<_>>()?);
    let linearize = |estimate: &Estimate| problem.linearize(estimate, loss);
    let mut minima = Vec::new();
    for contender in &contenders {
        let close = contender.cost <= CLOSE_COSTS * contenders[0].cost;
        if close || problem.sample.len() == problem.cloud.counted {
            minima.push(minimize(contender.estimate, ON_ALL, linearize)?);
        }
    }
    minima.retain(|minimum| minimum.estimate.primitive().is_ok());
    let minima = tied(problem, &ranked(minima), loss);
    let Some(&best) = minima.first() else {
        let name = candidate.kind.name();
        fail!(Degenerate, "points: no {name} fits them; give points that are spread over one");
    };
    let best = polish(best, linearize)?;
    PrimitiveFit::new(problem, &Converged { best, rivals: &minima[1..], loss, outlier_distance })
}
