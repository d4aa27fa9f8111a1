//! Sampling a path of zeros at every place that matters: its ends, its turning points, and where it
//! leaves its cell or the window.

use std::array::from_fn;

use super::branch::Branch;
use super::cell::Cell;
use super::cluster::{Cluster, Sample};
use super::line::{Interval, bisect};
use super::net::{Lanes, Net, Site, head, plus};
use super::system::{Progress, System, VANISHING};
use crate::geometry::Bounds;

/// A path at least this long is not an artefact of the tolerance round a singular point.
const LONG: f64 = 1.0 / 4096.0;
/// Probes for turning points, per degree and on a path across the whole cube.
const PROBES: f64 = 16.0;
/// The fewest probes on a path that is long or curved.
const FEWEST_PROBES: usize = 4;
/// Blurs by which a cluster reaches out to those of neighbouring cells.
const REACH: f64 = 4.0;
const ROUNDED_SLOPE: f64 = 32.0 * f64::EPSILON;

/// A curve through a cell.
pub(super) struct Path<'a> {
    system: &'a System<'a>,
    cell: Cell,
    /// The cell's own coordinates along the curve.
    net: Net,
    /// How far the tolerance can move the curve along each axis.
    blur: Site,
    length: f64,
}

impl<'a> Path<'a> {
    pub fn along(system: &'a System, branch: Branch) -> Self {
        let Branch { cell, path, blur, free, .. } = branch;
        Self { system, cell, net: path, blur, length: cell.width[free] }
    }

    /// The cell's edge along `axis` from the corner whose bits are given.
    pub fn edge(system: &'a System, cell: Cell, corner: usize, axis: usize) -> Self {
        let ends = [corner, corner | 1 << axis].map(|bits| from_fn(|k| (bits >> k & 1) as f64));
        Self {
            system,
            cell,
            net: Net::line(ends.to_vec()),
            blur: [0.0; 3],
            length: cell.width[axis],
        }
    }

    /// The site and its derivative.
    fn site(&self, along: f64) -> [Site; 2] {
        let [value, slope, ..] = self.net.jet([along, 0.0, 0.0]);
        // The ends of the free axis must be exact, for cells to meet.
        let exact = |x: f64| if (x - along).abs() < 8.0 * f64::EPSILON { along } else { x };
        [self.cell.site(head(value).map(exact)), from_fn(|k| slope[k] * self.cell.width[k])]
    }

    /// The system's value and derivative along the path.
    fn lanes(&self, along: f64) -> [Lanes; 2] {
        let [site, slope] = self.site(along);
        let jet = self.system.net.jet(site);
        [jet[0], (0..3).fold([0.0; 4], |sum, k| plus(sum, slope[k], jet[k + 1]))]
    }

    /// The progress and its derivative.
    fn progress(&self, along: f64) -> [f64; 2] {
        let [value, change] = self.lanes(along);
        let slope = (change[2] * value[3] - value[2] * change[3]) / (value[3] * value[3]);
        [self.system.progress_at(self.site(along)[0], value), slope]
    }

    fn probes(&self, interval: &Interval) -> usize {
        let span = interval.ends[1] - interval.ends[0];
        let degree: usize = self.system.net.degrees.0.iter().sum();
        let probes = (PROBES * degree as f64 * span * self.length).ceil() as usize;
        if span < LONG { 1 } else { probes.max(FEWEST_PROBES) }
    }

    /// A solid interval, cut where its progress passes through infinity.
    pub fn finite_parts(&self, interval: &Interval) -> Vec<Interval> {
        if self.system.weighted
            || !interval.solid
            || !matches!(self.system.progress, Progress::Ratio { .. })
        {
            return vec![*interval];
        }
        let weight = |along| self.lanes(along).map(|lanes| lanes[3]);
        let levels = [-0.5 * VANISHING, 0.5 * VANISHING];
        let mut ends = cuts(weight, interval.ends, self.probes(interval), levels, 0.0);
        ends.sort_unstable_by(f64::total_cmp);
        let part = |pair: &[f64]| Interval {
            ends: [pair[0], pair[1]],
            at: 0.5 * (pair[0] + pair[1]),
            ..*interval
        };
        ends.windows(2).map(part).filter(|part| weight(part.at)[0].abs() > levels[1]).collect()
    }

    /// Adds a cluster for each run of the interval that lies in the cell and in the window.
    pub fn walk(&self, interval: &Interval, clusters: &mut Vec<Cluster>) {
        let mut run: Option<Cluster> = None;
        let stops = self.stops(interval);
        let (spread, slope) =
            (0.5 * (interval.ends[1] - interval.ends[0]), self.site(interval.at)[1]);
        // A zero stands for its whole interval, whose ends may be past the tolerance and give no sample.
        let radius = |sample: &Sample| -> Site {
            let spread = if sample.order > 0 { spread } else { 0.0 };
            from_fn(|k| REACH * self.blur[k] + spread * slope[k].abs() + f64::EPSILON)
        };
        let between = stops.windows(2).flat_map(|pair| [0.5 * (pair[0] + pair[1]), pair[1]]);
        for along in stops.first().copied().into_iter().chain(between) {
            match self.sample(along, interval) {
                Some(sample) => {
                    let next = Cluster::new(sample, radius(&sample));
                    run = run.into_iter().chain([next]).reduce(Cluster::join);
                }
                None => clusters.extend(run.take()),
            }
        }
        clusters.extend(run);
    }

    fn stops(&self, interval: &Interval) -> Vec<f64> {
        let mut stops = vec![interval.ends[0], interval.at, interval.ends[1]];
        let probes = self.probes(interval);
        let Bounds { lower, upper } = self.cell.bounds();
        for axis in (0..3).filter(|&axis| self.blur[axis] > 0.0) {
            // Runs overlap a little at the inner borders of cells, and end exactly at the cube's.
            let slack = 0.5 * self.blur[axis];
            let levels = [lower[axis] - slack, upper[axis] + slack].map(|x| x.clamp(0.0, 1.0));
            let coordinate = |along| self.site(along).map(|site| site[axis]);
            stops.extend(cuts(coordinate, interval.ends, probes, levels, slack));
        }
        if let Progress::Ratio { window, .. } = self.system.progress {
            stops.extend(cuts(|along| self.progress(along), interval.ends, probes, window, 0.0));
        }
        stops.sort_unstable_by(f64::total_cmp);
        stops.dedup();
        stops
    }

    fn sample(&self, along: f64, interval: &Interval) -> Option<Sample> {
        let at = self.site(along)[0].map(|x| x.clamp(0.0, 1.0));
        let Bounds { lower, upper } = self.cell.bounds();
        let reach = |k: usize| self.blur[k] + f64::EPSILON;
        let inside = (0..3).all(|k| lower[k] - reach(k) <= at[k] && at[k] <= upper[k] + reach(k));
        let jet = self.system.net.jet(at);
        let order = if along == interval.at || interval.order == 1 { interval.order } else { 0 };
        let (solid, long) = (interval.solid, self.length >= LONG);
        let mut sample = Sample { order, solid, long, ..Sample::simple(self.system, at, jet[0]) };
        if order != 1 {
            sample.progress = self.system.progress_at(at, jet[0]);
        }
        let vanishes = sample.residual <= self.system.allowance(at, &jet);
        (inside && vanishes && self.system.overshoot(sample.progress).is_none()).then_some(sample)
    }
}

/// The turning points of a function that comes with its slope, and where it passes the levels.
/// It does not pass a level that it only exceeds by `slack`.
fn cuts(
    function: impl Fn(f64) -> [f64; 2],
    [from, to]: [f64; 2],
    probes: usize,
    levels: [f64; 2],
    slack: f64,
) -> Vec<f64> {
    let mut cuts = vec![from];
    let mut last = (from, function(from)[1]);
    for probe in 1..=probes {
        let along = from + (to - from) * probe as f64 / probes as f64;
        let slope = function(along)[1];
        // Along a collapsed edge the slope is rounding alone.
        let is_rounding = slope.abs().max(last.1.abs()) < ROUNDED_SLOPE;
        if (slope < 0.0) != (last.1 < 0.0) && !is_rounding {
            cuts.push(bisect(|along| function(along)[1], [last.0, along]));
        }
        last = (along, slope);
    }
    cuts.push(to);
    for k in 1..cuts.len() {
        let ends = [cuts[k - 1], cuts[k]];
        let [a, b] = ends.map(|along| function(along)[0]);
        for level in
            levels.into_iter().filter(|&level| a.min(b) + slack < level && level < a.max(b) - slack)
        {
            cuts.push(bisect(|along| function(along)[0] - level, ends));
        }
    }
    cuts
}
