//! A connected set of zeros, known by samples.

use super::Site;
use super::system::{Progress, System};
use crate::error::Result;
use crate::geometry::{Bounds, DisjointSets, from_fn};
use crate::poly::bernstein::Lanes;

/// The part of a cluster's extent that must be solid for an overlap. Round a tangency, of however
/// high an order, the residual fades out over more than the rest.
const SOLID_SHARE: f64 = 0.99;
/// A curve of zeros whose weights are all below this lies at infinity.
const FINITE_WEIGHT: f64 = 1e-6;

/// A site where the system vanishes to its tolerance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Zero<const N: usize> {
    pub at: Site<N>,
    pub residual: f64,
    pub progress: f64,
    /// The system's denominator.
    pub weight: f64,
    /// The multiplicity, or 0 if it is not known.
    pub order: usize,
    /// Whether the system vanishes all along the path that this lies on.
    pub(super) solid: bool,
    /// Whether that path is long.
    pub(super) long: bool,
}

impl<const N: usize> Zero<N> {
    pub(super) fn simple(system: &System<N>, at: Site<N>, lanes: Lanes) -> Self {
        let progress = match system.progress {
            // A simple zero is a finite point, however small its weight.
            Progress::Ratio { .. } => lanes[2] / lanes[3],
            _ => system.progress_at(at, lanes),
        };
        let residual = system.residual(lanes);
        Self { at, residual, progress, weight: lanes[3], order: 1, solid: false, long: false }
    }

    /// Whether this lies on a curve of zeros: an overlap, or a collapsed edge.
    pub fn is_steady(&self) -> bool {
        self.solid && self.long
    }

    /// Higher for a sample that says more exactly where the zero is.
    pub fn grade(&self) -> usize {
        match self.order {
            2.. if self.long => 4,
            _ if self.is_steady() => 3,
            order => order.min(2),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Cluster<const N: usize> {
    /// Holds every site that the tolerance cannot tell from the samples.
    pub region: Bounds<N>,
    pub samples: Vec<Zero<N>>,
}

impl<const N: usize> Cluster<N> {
    pub(super) fn new(sample: Zero<N>, radius: Site<N>) -> Self {
        let corner = |side: f64| from_fn(|k| (sample.at[k] + side * radius[k]).clamp(0.0, 1.0));
        Self { region: Bounds { lower: corner(-1.0), upper: corner(1.0) }, samples: vec![sample] }
    }

    pub(super) fn join(mut self, other: Self) -> Self {
        self.region = self.region.union(other.region);
        self.samples.extend(other.samples);
        self
    }

    /// A curve of zeros that passes through infinity is one cluster on each side.
    pub(super) fn sides(self) -> Vec<Self> {
        let has = |side: f64| {
            self.samples.iter().any(|one| one.is_steady() && side * one.weight > FINITE_WEIGHT)
        };
        if !(has(-1.0) && has(1.0)) {
            return vec![self];
        }
        let (below, above) = self.samples.iter().partition(|sample| sample.weight < 0.0);
        vec![Self { samples: below, ..self }, Self { samples: above, ..self }]
    }

    /// On pieces that reach infinity: a sample of a curve of zeros that is surely a finite point.
    pub fn anchor(&self) -> Option<Zero<N>> {
        let [_, heaviest] = self.extremes(|sample| sample.weight.abs(), Zero::is_steady)?;
        (heaviest.weight.abs() > FINITE_WEIGHT).then_some(heaviest)
    }

    /// A simple zero that was found on an interpolant is only as exact as the tolerance.
    pub(super) fn polish(&mut self, system: &System<N>) {
        if self.is_simple() {
            let best = self.best();
            let at = system.descend(best.at);
            let polished = Zero::simple(system, at, system.net.value(at));
            let stays = self.region.contains(at) && system.overshoot(polished.progress).is_none();
            self.samples =
                vec![if stays && polished.residual <= best.residual { polished } else { best }];
        }
    }

    /// The sample that stands for the cluster.
    pub fn best(&self) -> Zero<N> {
        let better = |a: &&Zero<N>, b: &&Zero<N>| {
            a.grade().cmp(&b.grade()).then(b.residual.total_cmp(&a.residual))
        };
        *self.samples.iter().max_by(better).unwrap_or(&self.samples[0])
    }

    /// Whether this is one zero with a regular Jacobian.
    pub fn is_simple(&self) -> bool {
        self.samples.iter().all(|sample| sample.order == 1)
    }

    /// The samples that pass a test and have the least and greatest key.
    pub fn extremes(
        &self,
        key: impl Fn(&Zero<N>) -> f64,
        test: impl Fn(&Zero<N>) -> bool,
    ) -> Option<[Zero<N>; 2]> {
        let known = || self.samples.iter().filter(|sample| test(sample) && !key(sample).is_nan());
        let order = |a: &&Zero<N>, b: &&Zero<N>| key(a).total_cmp(&key(b));
        Some([*known().min_by(order)?, *known().max_by(order)?])
    }

    /// The ends of the cluster, if it is a curve of zeros along which `key` changes by more than
    /// `least`.
    pub fn stretch(&self, key: impl Fn(&Zero<N>) -> f64, least: f64) -> Option<[Zero<N>; 2]> {
        let extent = |[from, to]: [Zero<N>; 2]| key(&to) - key(&from);
        let steady = self.extremes(&key, Zero::is_steady)?;
        let solid = self.extremes(&key, |sample| sample.solid)?;
        let whole = self.extremes(&key, |_| true)?;
        (extent(steady) > least && extent(solid) >= SOLID_SHARE * extent(whole)).then_some(solid)
    }
}

/// Sorts items into the sets that chains of `linked` pairs connect. Only items whose `span`s meet
/// can be linked.
pub(crate) fn connect<T>(
    mut items: Vec<T>,
    span: impl Fn(&T) -> [f64; 2],
    linked: impl Fn(&T, &T) -> bool,
) -> Result<Vec<Vec<T>>> {
    items.sort_unstable_by(|a, b| span(a)[0].total_cmp(&span(b)[0]));
    let mut partition = DisjointSets::new(items.len())?;
    for (i, item) in items.iter().enumerate() {
        let end = span(item)[1];
        for j in (i + 1..items.len()).take_while(|&j| span(&items[j])[0] <= end) {
            if linked(item, &items[j]) {
                partition.join(i, j);
            }
        }
    }
    let mut sets: Vec<Vec<T>> = items.iter().map(|_| Vec::new()).collect();
    for (i, item) in items.into_iter().enumerate() {
        sets[partition.find(i)].push(item);
    }
    sets.retain(|set| !set.is_empty());
    Ok(sets)
}
