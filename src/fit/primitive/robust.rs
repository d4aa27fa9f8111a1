//! Finds a primitive among outliers.
//!
//! A robust loss has a minimum wherever a few points agree, so it needs a start that is already
//! right. That is the least trimmed squares: the primitive whose nearer half of the points has the
//! least sum of squares (Rousseeuw and Van Driessen, *Computing LTS Regression for Large Data Sets*,
//! 2006). Many subsets are fitted. Each result is *concentrated*: fitted again to the half that is
//! nearest to it, which can only lower that sum.
//!
//! A random subset is seldom both clean and large enough to settle a torus. So subsets are also
//! drawn from the points whose neighbourhoods are flattest, and from patches of those.

use super::problem::{PrimitiveProblem, ScaledLoss, Weighted};
use super::search::{SearchEffort, has_free_axis, ranked, search, tangent_planes};
use crate::error::Result;
use crate::fit::loss::Loss;
use crate::geometry::{thinned, vector};
use crate::primitive::PrimitiveKind;
use crate::primitive::estimate::{Estimate, Minimum, Stop};

/// Random subsets. With 45% outliers, one of 150 sets of five is clean but for one time in 2,000.
const SUBSETS: usize = 150;
/// The same for a kind with a free axis, whose subsets cost ten times as much.
const AXIS_SUBSETS: usize = 40;
/// Patches, each a quarter of the flatter half of the points.
const PATCHES: usize = 6;
/// With fewer points, neighbourhoods are too wide to be flat.
const FEWEST_FOR_PATCHES: usize = 100;
/// The points and the rounds of concentration for all results, and for the best few.
const FIRST_ROUND: (usize, usize) = (128, 2);
const SECOND_ROUND: (usize, usize) = (512, 12);
const FINALISTS: usize = 8;
const CONCENTRATION: Stop = Stop { steps: 3, gain: 1e-3 };
/// How often the scale is taken again from the distances, and the steps between.
const SCALE_ROUNDS: usize = 4;
const BETWEEN_SCALES: Stop = Stop { steps: 15, gain: 1e-5 };
/// A distance of more than this many medians is an outlier's. For Gaussian noise that is four
/// standard deviations, or one point in 16,000.
pub(super) const OUTLIER_MEDIANS: f64 = 6.0;

pub(super) struct RobustSearch<'a> {
    pub problem: &'a PrimitiveProblem<'a>,
    pub kind: PrimitiveKind,
}

impl RobustSearch<'_> {
    /// Minima of Cauchy's loss on the sample, best first, and the median distance to the first.
    pub(super) fn run(&self, simpler: &[Estimate]) -> Result<(Vec<Estimate>, f64)> {
        let sample = &self.problem.sample;

        // Fit subsets, and concentrate the results.
        let mut entrants = self.best_of(sample, simpler, SearchEffort::full(sample.len()), 2)?;
        for subset in self.subsets()? {
            entrants.extend(self.best_of(&subset, &[], SearchEffort::LIGHT, 2)?);
        }
        let heats = self.concentrate(&entrants, FIRST_ROUND)?;
        let mut finalists = self.concentrate(&heats[..heats.len().min(FINALISTS)], SECOND_ROUND)?;
        let Some(&leader) = finalists.first() else { return Ok((Vec::new(), 0.0)) };

        // The leader may be the wrong minimum for the right points. Search those in full.
        let (settled, median) = self.settle(leader)?;
        let near = |at: &&Weighted| settled.residual(at.0).abs() <= OUTLIER_MEDIANS * median;
        let inliers: Vec<_> = sample.iter().filter(near).copied().collect();
        finalists.truncate(FINALISTS / 2);
        finalists.extend(self.best_of(&inliers, simpler, SearchEffort::full(inliers.len()), 3)?);

        // Compare them at one scale: the least.
        let settled: Vec<_> = finalists.iter().map(|&it| self.settle(it)).collect::<Result<_>>()?;
        let least = settled.iter().map(|entry| entry.1).fold(f64::INFINITY, f64::min);
        let minima = settled.iter().map(|entry| self.cauchy_steps(entry.0, least));
        let mut minima = ranked(minima.collect::<Result<_>>()?);
        minima.retain(|minimum| minimum.estimate.primitive().is_ok());
        let median = minima.first().map_or(least, |best| self.median_distance(&best.estimate));
        Ok((minima.iter().map(|minimum| minimum.estimate).collect(), median))
    }

    fn best_of(
        &self,
        points: &[Weighted],
        simpler: &[Estimate],
        effort: SearchEffort,
        count: usize,
    ) -> Result<Vec<Estimate>> {
        let PrimitiveProblem { dimension, control, .. } = *self.problem;
        let minima = search(self.kind, dimension, points, simpler, effort, control)?;
        Ok(minima.iter().take(count).map(|minimum| minimum.estimate).collect())
    }

    fn subsets(&self) -> Result<Vec<Vec<Weighted>>> {
        let sample = &self.problem.sample;
        let mut random = fastrand::Rng::with_seed(0);
        let fewest = self.problem.fewest_points(self.kind);
        let mut draw = |from: &[Weighted], size| random.choose_multiple(from.iter().copied(), size);
        if !has_free_axis(self.kind) {
            return Ok((0..SUBSETS).map(|_| draw(sample, fewest)).collect());
        }
        // Two points to spare tell the right minimum from the others that fit as many exactly.
        let size = (fewest + 2).min(self.trimmed_count(sample.len()));
        if sample.len() < FEWEST_FOR_PATCHES {
            return Ok((0..SUBSETS).map(|_| draw(sample, size)).collect());
        }

        let planes = tangent_planes(sample, self.problem.control)?;
        let roughness = |k: usize| planes[k].across + planes[k].height(sample[k].0).powi(2);
        let flatter = least_by(sample, sample.len() / 2, roughness);
        let pools = [&flatter, &flatter, &flatter, sample];
        let mut subsets: Vec<_> = (0..AXIS_SUBSETS).map(|k| draw(pools[k % 4], size)).collect();
        for (seed, _) in draw(&flatter, PATCHES) {
            let gap = |k: usize| vector::distance(flatter[k].0, seed);
            subsets.push(thinned(&least_by(&flatter, flatter.len() / 4, gap), FIRST_ROUND.0));
        }
        subsets.push(flatter);
        Ok(subsets)
    }

    /// The points that are kept, of `count`: half of those to spare, and the rest.
    fn trimmed_count(&self, count: usize) -> usize {
        (count + self.problem.fewest_points(self.kind)).div_ceil(2).min(count)
    }

    /// The estimates after some rounds on some points, in the order of their trimmed sums.
    fn concentrate(
        &self,
        entrants: &[Estimate],
        (count, rounds): (usize, usize),
    ) -> Result<Vec<Estimate>> {
        let points = thinned(&self.problem.sample, count);
        let kept = self.trimmed_count(points.len());
        let mut results: Vec<Minimum> = Vec::new();
        for &start in entrants {
            let mut last: Option<Minimum> = None;
            for _ in 0..rounds {
                let estimate = last.map_or(start, |minimum| minimum.estimate);
                let nearer = least_by(&points, kept, |k| estimate.residual(points[k].0).abs());
                // Weights are left out, or the half with the least weights would win.
                let nearer: Vec<_> = nearer.iter().map(|entry| (entry.0, 1.0)).collect();
                let control = self.problem.control;
                last = Some(ScaledLoss::SQUARED.minimize(
                    estimate,
                    &nearer,
                    CONCENTRATION,
                    control,
                )?);
            }
            results.extend(last);
        }
        Ok(ranked(results).iter().map(|minimum| minimum.estimate).collect())
    }

    /// Minimizes Cauchy's loss with the scale that its own distances give. Also gives their median.
    fn settle(&self, start: Estimate) -> Result<(Estimate, f64)> {
        let mut estimate = start;
        for _ in 0..SCALE_ROUNDS {
            estimate = self.cauchy_steps(estimate, self.median_distance(&estimate))?.estimate;
        }
        Ok((estimate, self.median_distance(&estimate)))
    }

    fn cauchy_steps(&self, start: Estimate, median: f64) -> Result<Minimum> {
        let loss =
            ScaledLoss { loss: Loss::Cauchy, scale: Loss::Cauchy.scale_over_median() * median };
        loss.minimize(start, &self.problem.sample, BETWEEN_SCALES, self.problem.control)
    }

    /// The median of the distances that the fit could not make zero. A fit to few points finds a
    /// half that agrees by chance, for which Rousseeuw and Leroy's factor makes up.
    fn median_distance(&self, estimate: &Estimate) -> f64 {
        let sample = &self.problem.sample;
        let mut distances: Vec<_> = sample.iter().map(|at| estimate.residual(at.0).abs()).collect();
        let rank = self.trimmed_count(sample.len()) - 1;
        let median = *distances.select_nth_unstable_by(rank, f64::total_cmp).1;
        let spare = sample.len().saturating_sub(self.problem.fewest_points(self.kind)).max(1);
        (median * (1.0 + 5.0 / spare as f64)).max(self.problem.rounding)
    }
}

/// The `count` points whose indices have the least keys.
fn least_by(points: &[Weighted], count: usize, key: impl Fn(usize) -> f64) -> Vec<Weighted> {
    let mut keyed: Vec<_> = (0..points.len()).map(|index| (key(index), index)).collect();
    keyed.select_nth_unstable_by(count - 1, |a, b| a.0.total_cmp(&b.0));
    keyed[..count].iter().map(|entry| points[entry.1]).collect()
}
