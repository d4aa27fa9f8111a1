//! The samples of one cell, merged, so that a level's work does not grow with the points.
//!
//! Only samples that face the same way merge: both sides of a wall or an edge stay apart. Their
//! centroid `c` lies off a curved surface. With the normals `n` as gradients, Taylor's formula gives
//!
//! ```text
//! f(c) = −mean((p − c)·n) / 2        ∇f(c) = mean(n)
//! ```

use super::samples::Sample;
use crate::geometry::{Point, vector};

/// Normals within 25° of a cluster's first join it.
const ALIKE: f64 = 0.9;
/// The clusters of one cell. Past this many, a sample joins the one that it is most like.
const MOST: usize = 8;

/// What some samples say of the function at one point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cluster {
    pub centre: Point,
    pub value: f64,
    /// Zero if the normals are unknown.
    pub gradient: Point,
    /// The sum of the weights.
    pub mass: f64,
    pub count: usize,
}

/// Weighted sums over a cluster, with offsets taken from its first point.
#[derive(Clone, Copy, Default)]
struct Sums {
    origin: Point,
    first_normal: Point,
    offset: Point,
    normal: Point,
    offset_along_normal: f64,
    mass: f64,
    count: usize,
}

impl Sums {
    #[inline]
    fn add(&mut self, sample: &Sample) {
        let weight = f64::from(sample.weight);
        let offset = vector::sub(sample.point, self.origin);
        self.offset = vector::step(self.offset, weight, offset);
        self.normal = vector::step(self.normal, weight, sample.normal());
        self.offset_along_normal += weight * vector::dot(offset, sample.normal());
        self.mass += weight;
        self.count += 1;
    }

    fn mean(&self) -> Cluster {
        let share = 1.0 / self.mass;
        let offset = vector::scale(self.offset, share);
        let gradient = vector::scale(self.normal, share);
        Cluster {
            centre: vector::add(self.origin, offset),
            value: -0.5 * (share * self.offset_along_normal - vector::dot(offset, gradient)),
            gradient,
            mass: self.mass,
            count: self.count,
        }
    }
}

/// Replaces `clusters` by those of sorted samples in the cells of `level`.
pub(super) fn merge(samples: &[Sample], level: u8, clusters: &mut Vec<Cluster>) {
    clusters.clear();
    let mut groups: Vec<Sums> = Vec::with_capacity(MOST);
    for cell in samples.chunk_by(|a, b| a.cube_key(level) == b.cube_key(level)) {
        for sample in cell.iter().filter(|sample| sample.weight > 0.0) {
            let normal = sample.normal();
            // This is the cosine for unit normals, and 1 for two unknown ones.
            let likeness = |group: &Sums| {
                let difference = vector::sub(group.first_normal, normal);
                1.0 - 0.5 * vector::dot(difference, difference)
            };
            if let Some(group) = groups.iter_mut().find(|group| likeness(group) > ALIKE) {
                group.add(sample);
            } else if groups.len() < MOST {
                let mut group =
                    Sums { origin: sample.point, first_normal: normal, ..Sums::default() };
                group.add(sample);
                groups.push(group);
            } else {
                let likest = groups.iter_mut().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
                likest.expect("there are groups").add(sample);
            }
        }
        clusters.extend(groups.drain(..).map(|group| group.mean()));
    }
}
