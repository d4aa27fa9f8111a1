//! Sampling a path of zeros at every place that matters: its ends, its turning points, and where it
//! leaves its cell or the window.

use std::array::from_fn;

use super::Site;
use super::branch::ZeroCurve;
use super::cluster::{Cluster, Zero};
use super::line::Stretch;
use super::system::{Progress, System, VANISHING};
use crate::geometry::Bounds;
use crate::poly::bernstein::{Lanes, Net, plus};
use crate::solve::bracket::bracketed_root;

/// A path at least this long is not an artefact of the tolerance round a singular point.
const LONG: f64 = 1.0 / 4096.0;
/// Probes for turning points, per degree and on a path across the whole cube.
const PROBES: f64 = 16.0;
/// The fewest probes on a path that is long or curved.
const FEWEST_PROBES: usize = 4;
/// Blurs by which a cluster reaches out to those of neighbouring cells.
const REACH: f64 = 4.0;
/// A slope below this may be rounding alone.
const ROUNDED_SLOPE: f64 = 32.0 * f64::EPSILON;

/// A curve through a cell.
pub(super) struct Path<'a, const N: usize> {
    system: &'a System<'a, N>,
    region: Bounds<N>,
    /// The cell's own coordinates along the curve.
    net: Net<Lanes, N>,
    /// How far the tolerance can move the curve along each axis.
    blur: Site<N>,
    length: f64,
}

impl<'a, const N: usize> Path<'a, N> {
    pub fn along(system: &'a System<N>, branch: ZeroCurve<N>) -> Self {
        let ZeroCurve { region, path, blur, free, .. } = branch;
        Self { system, region, net: path, blur, length: region.width(free) }
    }

    /// The cell's edge along `axis` from the corner whose bits are given.
    pub fn edge(system: &'a System<N>, region: Bounds<N>, corner: usize, axis: usize) -> Self {
        let ends = [corner, corner | 1 << axis].map(|bits| from_fn(|k| (bits >> k & 1) as f64));
        Self {
            system,
            region,
            net: Net::line(ends.to_vec()),
            blur: [0.0; N],
            length: region.width(axis),
        }
    }

    /// The site and its derivative.
    fn site(&self, along: f64) -> [Site<N>; 2] {
        let jet = self.net.jet_along(along);
        // The ends of the free axis must be exact, for cells to meet.
        let exact = |x: f64| if (x - along).abs() < 8.0 * f64::EPSILON { along } else { x };
        let site = self.region.site(from_fn(|k| exact(jet.value[k])));
        [site, from_fn(|k| jet.slopes[0][k] * self.region.width(k))]
    }

    /// The system's value and derivative along the path.
    fn lanes(&self, along: f64) -> [Lanes; 2] {
        let [site, slope] = self.site(along);
        let jet = self.system.net.jet(site);
        [jet.value, (0..N).fold([0.0; 4], |sum, k| plus(sum, slope[k], jet.slopes[k]))]
    }

    /// The progress and its derivative.
    fn progress(&self, along: f64) -> [f64; 2] {
        let [value, change] = self.lanes(along);
        let slope = (change[2] * value[3] - value[2] * change[3]) / (value[3] * value[3]);
        [self.system.progress_at(self.site(along)[0], value), slope]
    }

    fn probes(&self, stretch: &Stretch) -> usize {
        let span = stretch.ends[1] - stretch.ends[0];
        let degree = self.system.net.degrees.total();
        let probes = (PROBES * degree as f64 * span * self.length).ceil() as usize;
        if span < LONG { 1 } else { probes.max(FEWEST_PROBES) }
    }

    /// A solid stretch, cut where its progress passes through infinity.
    pub fn finite_parts(&self, stretch: &Stretch) -> Vec<Stretch> {
        if self.system.weighted
            || !stretch.solid
            || !matches!(self.system.progress, Progress::Ratio { .. })
        {
            return vec![*stretch];
        }
        let weight = |along| self.lanes(along).map(|lanes| lanes[3]);
        let levels = [-0.5 * VANISHING, 0.5 * VANISHING];
        let mut ends = cuts(weight, stretch.ends, self.probes(stretch), levels, 0.0);
        ends.sort_unstable_by(f64::total_cmp);
        let part = |pair: &[f64]| Stretch {
            ends: [pair[0], pair[1]],
            at: 0.5 * (pair[0] + pair[1]),
            ..*stretch
        };
        ends.windows(2).map(part).filter(|part| weight(part.at)[0].abs() > levels[1]).collect()
    }

    /// Adds a cluster for each run of the stretch that lies in the cell and in the window.
    pub fn walk(&self, stretch: &Stretch, clusters: &mut Vec<Cluster<N>>) {
        let mut run: Option<Cluster<N>> = None;
        let stops = self.stops(stretch);
        let spread = 0.5 * (stretch.ends[1] - stretch.ends[0]);
        let slope = self.site(stretch.at)[1];
        // A zero stands for its whole stretch, whose ends may be past the tolerance and give no sample.
        let radius = |sample: &Zero<N>| -> Site<N> {
            let spread = if sample.order > 0 { spread } else { 0.0 };
            from_fn(|k| REACH * self.blur[k] + spread * slope[k].abs() + f64::EPSILON)
        };
        let between = stops.windows(2).flat_map(|pair| [0.5 * (pair[0] + pair[1]), pair[1]]);
        for along in stops.first().copied().into_iter().chain(between) {
            match self.sample(along, stretch) {
                Some(sample) => {
                    let next = Cluster::new(sample, radius(&sample));
                    run = run.into_iter().chain([next]).reduce(Cluster::join);
                }
                None => clusters.extend(run.take()),
            }
        }
        clusters.extend(run);
    }

    fn stops(&self, stretch: &Stretch) -> Vec<f64> {
        let mut stops = vec![stretch.ends[0], stretch.at, stretch.ends[1]];
        let probes = self.probes(stretch);
        let Bounds { lower, upper } = self.region;
        for axis in (0..N).filter(|&axis| self.blur[axis] > 0.0) {
            // Runs overlap a little at the inner borders of cells, and end exactly at the cube's.
            let slack = 0.5 * self.blur[axis];
            let levels = [lower[axis] - slack, upper[axis] + slack].map(|x| x.clamp(0.0, 1.0));
            let coordinate = |along| self.site(along).map(|site| site[axis]);
            stops.extend(cuts(coordinate, stretch.ends, probes, levels, slack));
        }
        if let Progress::Ratio { window, .. } = self.system.progress {
            stops.extend(cuts(|along| self.progress(along), stretch.ends, probes, window, 0.0));
        }
        stops.sort_unstable_by(f64::total_cmp);
        stops.dedup();
        stops
    }

    fn sample(&self, along: f64, stretch: &Stretch) -> Option<Zero<N>> {
        let at = self.site(along)[0].map(|x| x.clamp(0.0, 1.0));
        let Bounds { lower, upper } = self.region;
        let reach = |k: usize| self.blur[k] + f64::EPSILON;
        let inside = (0..N).all(|k| lower[k] - reach(k) <= at[k] && at[k] <= upper[k] + reach(k));
        let jet = self.system.net.jet(at);
        let order = if along == stretch.at || stretch.order == 1 { stretch.order } else { 0 };
        let solid = stretch.solid;
        let long = self.length >= LONG;
        let mut sample = Zero { order, solid, long, ..Zero::simple(self.system, at, jet.value) };
        if order != 1 {
            sample.progress = self.system.progress_at(at, jet.value);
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
    // Between turning points the function is monotone.
    let mut cuts = vec![from];
    let mut last = (from, function(from)[1]);
    for probe in 1..=probes {
        let along = from + (to - from) * probe as f64 / probes as f64;
        let slope = function(along)[1];
        // Along a collapsed edge the slope is rounding alone.
        let is_rounding = slope.abs().max(last.1.abs()) < ROUNDED_SLOPE;
        if (slope < 0.0) != (last.1 < 0.0) && !is_rounding {
            cuts.push(bracketed_root(|along| function(along)[1], last.0, along));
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
            cuts.push(bracketed_root(|along| function(along)[0] - level, ends[0], ends[1]));
        }
    }
    cuts
}
