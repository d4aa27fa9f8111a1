//! The samples of one cell, merged, so that a level's work does not grow with the points.
//!
//! Only samples that face the same way merge: both sides of a wall or an edge stay apart. Their
//! centroid `c` lies off a curved surface. With the normals `n` as gradients, Taylor's formula gives
//!
//! ```text
//! f(c) = mean(f(p) − (p − c)·n / 2)        ∇f(c) = mean(n)
//! ```
//!
//! A sample has `f(p) = 0`. Clusters merge by the same formula, so a dense scan is merged once, and
//! its coarse levels start from the result.

use super::samples::{self, Key, Keyed, Sample};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::implicit::piecewise::octree::Cube;
use crate::implicit::piecewise::window::CELL_LEVELS;

/// Normals within 25° of a cluster's first join it.
const ALIKE: f64 = 0.9;
/// The clusters of one cell. Past this many, a sample joins the one that it is most like.
const MOST: usize = 8;
/// The clusters that are kept are those of the finest level with this many samples to a cell.
const SAMPLES_PER_CELL: usize = 8;
/// Samples that one task merges.
const TASK_SAMPLES: usize = 1 << 15;

/// What some samples say of the function at one point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cluster {
    key: Key,
    pub centre: Point,
    pub value: f64,
    /// Zero if the normals are unknown.
    pub gradient: Point,
    /// The sum of the weights.
    pub mass: f64,
    pub count: usize,
}

impl Cluster {
    /// A value at a place, with the weight of one sample.
    pub(super) fn of_value(centre: Point, value: f64) -> Self {
        Self { key: Key::default(), centre, value, gradient: [0.0; 3], mass: 1.0, count: 1 }
    }

    #[inline]
    fn of(sample: &Sample) -> Self {
        Self {
            key: sample.key(),
            centre: sample.point,
            value: 0.0,
            gradient: sample.normal(),
            mass: f64::from(sample.weight),
            count: 1,
        }
    }
}

impl Keyed for Cluster {
    #[inline]
    fn key(&self) -> Key {
        self.key
    }
}

/// The source of every level's clusters.
pub(super) struct Merger<'a> {
    samples: &'a [Sample],
    /// The clusters in the cells of `kept_level`.
    kept: Vec<Cluster>,
    kept_level: u8,
}

impl<'a> Merger<'a> {
    pub(super) fn new(samples: &'a [Sample], control: &Control) -> Result<Self> {
        let kept_level = samples::finest_level_with(samples, SAMPLES_PER_CELL, control)?;
        let kept = control.map_chunks(samples.len(), TASK_SAMPLES, |run, _| {
            let mut clusters = Vec::new();
            merge(samples[run].iter().map(Cluster::of), kept_level, &mut clusters);
            memory::collect(clusters.into_iter())
        })?;
        Ok(Self { samples, kept, kept_level })
    }

    /// Replaces `clusters` by those in the cells of a block.
    pub(super) fn in_block(&self, block: Cube, clusters: &mut Vec<Cluster>) {
        let level = block.level + CELL_LEVELS;
        clusters.clear();
        if level <= self.kept_level {
            merge(samples::in_cube(&self.kept, block).iter().copied(), level, clusters);
        } else {
            merge(samples::in_cube(self.samples, block).iter().map(Cluster::of), level, clusters);
        }
    }
}

/// Weighted sums over the parts of a cluster, with offsets taken from the first.
#[derive(Clone, Copy)]
struct Sums {
    first: Cluster,
    offset: Point,
    gradient: Point,
    /// Of `f(p) − offset·n / 2`.
    value: f64,
    mass: f64,
    count: usize,
}

impl Sums {
    #[inline]
    fn new(first: Cluster) -> Self {
        let Cluster { mass, count, .. } = first;
        let gradient = vector::scale(first.gradient, mass);
        Self { first, offset: [0.0; 3], gradient, value: mass * first.value, mass, count }
    }

    #[inline]
    fn add(&mut self, part: Cluster) {
        let offset = vector::sub(part.centre, self.first.centre);
        self.offset = vector::step(self.offset, part.mass, offset);
        self.gradient = vector::step(self.gradient, part.mass, part.gradient);
        self.value += part.mass * (part.value - 0.5 * vector::dot(offset, part.gradient));
        self.mass += part.mass;
        self.count += part.count;
    }

    fn mean(&self) -> Cluster {
        let share = 1.0 / self.mass;
        let offset = vector::scale(self.offset, share);
        let gradient = vector::scale(self.gradient, share);
        Cluster {
            key: self.first.key,
            centre: vector::add(self.first.centre, offset),
            value: share * self.value + 0.5 * vector::dot(offset, gradient),
            gradient,
            mass: self.mass,
            count: self.count,
        }
    }
}

/// Adds to `clusters` those of sorted parts in the cells of `level`.
#[inline]
fn merge(parts: impl Iterator<Item = Cluster>, level: u8, clusters: &mut Vec<Cluster>) {
    let mut groups: Vec<Sums> = Vec::new();
    for part in parts.filter(|part| part.mass > 0.0) {
        if groups.first().is_some_and(|it| it.first.key.at(level) != part.key.at(level)) {
            clusters.extend(groups.drain(..).map(|group| group.mean()));
        }
        // This is the cosine for unit normals, and 1 for two unknown ones.
        let likeness = |group: &Sums| {
            let difference = vector::sub(group.first.gradient, part.gradient);
            1.0 - 0.5 * vector::dot(difference, difference)
        };
        if let Some(group) = groups.iter_mut().find(|group| likeness(group) > ALIKE) {
            group.add(part);
        } else if groups.len() < MOST {
            groups.push(Sums::new(part));
        } else {
            let likest = groups.iter_mut().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
            likest.expect("there are groups").add(part);
        }
    }
    clusters.extend(groups.iter().map(Sums::mean));
}
