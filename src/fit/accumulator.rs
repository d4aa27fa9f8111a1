//! A summary of fixed size for clouds that come in chunks.

use super::data::cloud::{BLOCK, Cloud, Site, sample_size};
use super::data::moments::Moments;
use super::data::placement::principal_axes;
use super::job::{BYTES_PER_SITE, Job, Source, localized};
use super::loss::Loss;
use super::options::{FitOptions, Refinement};
use super::search;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Frame, Point, check_dimension, vector};
use crate::implicit::Implicit;
use crate::implicit::certificate::Shape;

/// Points that are summed in a frame of their own, and the runs that are held at once.
const RUN: usize = 1 << 16;
const RUNS_AT_ONCE: usize = 16;
/// Working memory for each point of a run, generously.
const BYTES_PER_POINT: usize = 128;

/// All that the linear-cost fit of any shape needs to know of any number of points.
///
/// It holds their moments, and a sample for the normals and the report. Neither depends, beyond
/// rounding, on how the points were cut into chunks or in which order those were merged.
#[derive(Clone, Debug, PartialEq)]
pub struct Accumulator {
    dimension: usize,
    degree: usize,
    pub(crate) summary: Option<Summary>,
}

/// The content of an accumulator that is not empty.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Summary {
    pub count: u64,
    /// The sum of the weights.
    pub weight: f64,
    pub extent: Bounds,
    /// In it the points have zero mean and unit covariance. Far from that, moments lose their digits.
    pub frame: Frame,
    /// Weighted means, up to twice the degree.
    pub moments: Moments,
    /// The points of least hash, in the caller's coordinates and weights.
    pub sample: Vec<Site>,
}

impl Accumulator {
    /// An empty accumulator for fits of up to this degree.
    pub fn new(dimension: usize, degree: usize) -> Result<Self> {
        check_dimension(dimension)?;
        Shape::Free.check_degree(dimension, degree)?;
        Ok(Self { dimension, degree, summary: None })
    }

    /// Two or three.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The highest degree that it can fit.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The number of points added, without those of weight zero.
    pub fn count(&self) -> u64 {
        self.summary.as_ref().map_or(0, |summary| summary.count)
    }

    /// Adds a chunk of points. On failure nothing is added.
    pub fn add(&mut self, cloud: Cloud, control: &Control) -> Result<()> {
        let given = cloud.dimension();
        let dimension = self.dimension;
        ensure!(
            given == dimension,
            InvalidArgument,
            "the points have {given} coordinates but the accumulator takes {dimension}"
        );
        let count = cloud.len();
        let mut total = self.summary.clone();
        memory::require(BYTES_PER_POINT * count.min(RUN * RUNS_AT_ONCE))?;
        for first in (0..count).step_by(RUN * RUNS_AT_ONCE) {
            control.report(first as f64 / count as f64)?;
            let full = total.as_ref().and_then(|it| it.sample.get(sample_size(dimension) - 1));
            let cut = full.map_or(u64::MAX, |last| hash(last.point));
            let starts = (first..count.min(first + RUN * RUNS_AT_ONCE)).step_by(RUN);
            let parts = control.nested().map(starts, |start, control| {
                Summary::of(&cloud, start..count.min(start + RUN), self.degree, cut, control)
            })?;
            total = Summary::merged(total.into_iter().chain(parts.into_iter().flatten()), control)?;
        }
        self.summary = total;
        Ok(())
    }

    /// Adds the points of another accumulator of the same dimension and degree.
    pub fn merge(&mut self, other: &Self) -> Result<()> {
        let ours = (self.dimension, self.degree);
        let theirs = (other.dimension, other.degree);
        ensure!(
            ours == theirs,
            InvalidArgument,
            "other: its dimension and degree are {theirs:?}, not {ours:?}; make all alike"
        );
        let parts = self.summary.iter().chain(&other.summary).cloned();
        self.summary = Summary::merged(parts, &Control::new())?;
        Ok(())
    }

    /// The fit of the points so far, of the accumulator's degree unless the options give a lower one.
    ///
    /// By default it minimizes the linear cost. Refinement, if asked for, sees only the sample.
    pub fn fit(&self, options: &FitOptions, control: &Control) -> Result<Implicit> {
        let mut options = options.clone();
        let most = self.degree;
        let is_plain = options.loss == Loss::Squared && options.iterations.is_none();
        if options.refinement == Refinement::Auto && is_plain {
            options.refinement = Refinement::None;
        }
        for (name, is_set) in [("piecewise", options.piecewise), ("contain", options.contain)] {
            ensure!(!is_set, InvalidArgument, "{name} needs every point, not an accumulator");
        }
        let degree = *options.degree.get_or_insert(most);
        options.check(self.dimension)?;
        ensure!(
            degree <= most,
            InvalidArgument,
            "degree is {degree}, but the accumulator was made for at most {most}"
        );
        ensure!(
            !options.ordered,
            InvalidArgument,
            "ordered: an accumulator keeps no order; leave it out"
        );
        let Some(summary) = &self.summary else {
            fail!(Degenerate, "the accumulator is empty; add points first");
        };
        memory::require(BYTES_PER_SITE * summary.sample.len())?;
        let heaviest = summary.sample.iter().map(|site| site.weight).fold(0.0, f64::max);
        let sample =
            summary.sample.iter().map(|&site| Site { weight: site.weight / heaviest, ..site });
        let source = Source::Moments(&summary.moments, &summary.frame);
        let control = &control.nested();
        let extent = Some(summary.extent);
        let job = Job::new(source, sample.collect(), summary.count, extent, &options, control)?;
        search::run(job, degree, control)
    }
}

impl Summary {
    /// The summary of a run of points. Those whose hash is over `cut` cannot enter the sample.
    fn of(
        cloud: &Cloud,
        run: std::ops::Range<usize>,
        degree: usize,
        cut: u64,
        control: &Control,
    ) -> Result<Option<Self>> {
        let dimension = cloud.dimension();
        let points: Vec<_> =
            cloud.indices(run.clone()).map(|index| cloud.weighted(index)).collect();
        let total: f64 = points.iter().map(|entry| entry.1).sum();
        let extent = Bounds::around(points.iter().map(|entry| entry.0));
        let Some(extent) = extent.filter(|_| total > 0.0) else { return Ok(None) };
        let frame = principal_axes(dimension, &points)?.0.frame()?;
        let mut moments = Moments::of(dimension, 2 * degree, &[]);
        for block in points.chunks(4 * BLOCK) {
            control.check()?;
            moments = moments.plus(Moments::of(dimension, 2 * degree, &localized(block, &frame)));
        }
        let eligible = cloud.indices(run).filter(|&index| hash(cloud.weighted(index).0) <= cut);
        let site = |index| Site { weight: cloud.weight(index), ..cloud.site(index) };
        let sample = least_hashed(eligible.map(site), dimension);
        let count = points.len() as u64;
        let weight = total * cloud.heaviest;
        Ok(Some(Self { count, weight, extent, frame, moments: moments.times(1.0 / total), sample }))
    }

    fn merged(parts: impl Iterator<Item = Self>, control: &Control) -> Result<Option<Self>> {
        let parts: Vec<Self> = parts.collect();
        let Some(extent) = parts.iter().map(|part| part.extent).reduce(Bounds::union) else {
            return Ok(None);
        };
        let Moments { dimension, degree, .. } = parts[0].moments;
        let weight: f64 = parts.iter().map(|part| part.weight).sum();
        let overflow = || error!(NotFinite, "weights: their sums overflow; bring them closer to 1");
        if !weight.is_finite() {
            return Err(overflow());
        }
        let stand_ins: Vec<_> =
            parts.iter().flat_map(|it| it.stand_ins(it.weight / weight)).collect();
        let frame = principal_axes(dimension, &stand_ins)?.0.frame()?;
        let moved = control.nested().map(&parts, |part, _| {
            Ok(part.moments.reframed(&part.frame, &frame, degree).times(part.weight / weight))
        })?;
        let moments = moved.into_iter().fold(Moments::of(dimension, degree, &[]), Moments::plus);
        if !moments.sums.iter().all(|sum| sum.is_finite()) {
            return Err(overflow());
        }
        let count = parts.iter().fold(0, |count: u64, part| count.saturating_add(part.count));
        let sample = least_hashed(parts.into_iter().flat_map(|part| part.sample), dimension);
        Ok(Some(Self { count, weight, extent, frame, moments, sample }))
    }

    /// A few weighted points with the same mean and covariance.
    fn stand_ins(&self, weight: f64) -> impl Iterator<Item = (Point, f64)> {
        let dimension = self.frame.dimension();
        let ends = [-1.0, 1.0].map(|sign| sign * (dimension as f64).sqrt());
        let axes = vector::IDENTITY.into_iter().take(dimension);
        axes.flat_map(move |axis| {
            ends.map(|end| (self.frame.to_world(vector::scale(axis, end)), weight))
        })
    }
}

/// The sample among these sites, in an order that does not depend on theirs.
fn least_hashed(sites: impl Iterator<Item = Site>, dimension: usize) -> Vec<Site> {
    let size = sample_size(dimension);
    let rest = |site: &Site| (site.weight.to_bits(), site.normal.map(f64::to_bits));
    let order =
        |a: &(u64, Site), b: &(u64, Site)| a.0.cmp(&b.0).then_with(|| rest(&a.1).cmp(&rest(&b.1)));
    let trim = |kept: &mut Vec<(u64, Site)>| {
        if kept.len() > size {
            kept.select_nth_unstable_by(size, order);
            kept.truncate(size);
        }
    };
    let mut kept = Vec::new();
    for site in sites {
        kept.push((hash(site.point), site));
        if kept.len() == 2 * size {
            trim(&mut kept);
        }
    }
    trim(&mut kept);
    kept.sort_unstable_by(order);
    kept.into_iter().map(|entry| entry.1).collect()
}

/// SplitMix64's mixing, over the coordinates. Saved samples rely on it, so it must never change.
fn hash(point: Point) -> u64 {
    point.into_iter().fold(0, |state: u64, coordinate| {
        let mut bits = (state ^ coordinate.to_bits()).wrapping_add(0x9e37_79b9_7f4a_7c15);
        bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ bits >> 31
    })
}
