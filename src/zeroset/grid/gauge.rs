//! Whether segments and triangles between zeros stay within the tolerance of the zero set.
//!
//! The test is the first-order distance `|f| / |∇f|` at a few points of each. A cheaper estimate
//! comes from the normals alone: the cubic from a to b that is perpendicular to both leaves their
//! chord by about `(|nₐ·(b − a)| + |n_b·(b − a)|) / 8`.

use super::crossings::Vertex;
use crate::geometry::{Point, vector};
use crate::zeroset::level::LevelSet;

/// On a quadric the worst point of a facet is at most 4/3 as far off as the points that are tested.
const TESTED_SHARE: f64 = 0.7;
/// A facet whose estimate is below this share needs no test. The margin over the share above covers
/// the terms past the cubic.
const ESTIMATED_SHARE: f64 = 0.45;
/// The estimate means nothing if the normals differ by more than about 45°.
const ALIGNED: f64 = 0.7;

const THIRD: f64 = 1.0 / 3.0;
const SEGMENT_TESTS: &[Point] = &[[0.5, 0.5, 0.0], [0.25, 0.75, 0.0], [0.75, 0.25, 0.0]];
const TRIANGLE_TESTS: &[Point] = &[[THIRD; 3], [0.5, 0.5, 0.0], [0.0, 0.5, 0.5], [0.5, 0.0, 0.5]];

/// Collects facets, and tests them in one batch.
pub(super) struct Gauge<'a> {
    set: &'a LevelSet,
    tolerance: f64,
    /// Whether the facets are known to be too small to hide a bump between their corners.
    trusts_normals: bool,
    probes: Vec<Point>,
    labels: Vec<u32>,
}

impl<'a> Gauge<'a> {
    pub fn new(set: &'a LevelSet, tolerance: f64, trusts_normals: bool) -> Self {
        Self { set, tolerance, trusts_normals, probes: Vec::new(), labels: Vec::new() }
    }

    /// Adds a segment or triangle under a label of the caller's.
    #[inline]
    pub fn add(&mut self, corners: &[Vertex], label: u32) {
        let is_close = |k: usize| {
            let a = corners[k];
            let b = corners[if k + 1 == corners.len() { 0 } else { k + 1 }];
            let chord = vector::sub(b.point, a.point);
            let rises = vector::dot(a.normal, chord).abs() + vector::dot(b.normal, chord).abs();
            rises <= 8.0 * ESTIMATED_SHARE * self.tolerance
                && vector::dot(a.normal, b.normal) >= ALIGNED
        };
        if self.trusts_normals && (0..corners.len()).all(is_close) {
            return;
        }
        for weights in if corners.len() == 2 { SEGMENT_TESTS } else { TRIANGLE_TESTS } {
            let parts = corners.iter().zip(weights);
            let point =
                parts.fold([0.0; 3], |sum, (at, &weight)| vector::step(sum, weight, at.point));
            self.probes.push(self.set.frame.to_local(point));
            self.labels.push(label);
        }
    }

    /// Empties the gauge, and returns the labels of the facets that miss the tolerance, in order.
    pub fn misses(&mut self) -> Vec<u32> {
        if self.probes.is_empty() {
            return Vec::new();
        }
        let function = self.set.function();
        let found = function.values_and_gradients(&self.probes);
        let mut misses = Vec::new();
        for ((value, gradient), (probe, label)) in
            found.into_iter().zip(self.probes.drain(..).zip(self.labels.drain(..)))
        {
            let slope = vector::norm(self.set.frame.gradient_to_world(gradient));
            let is_settled = misses.last() == Some(&label)
                || value.abs() <= TESTED_SHARE * self.tolerance * slope
                || value.abs() <= function.noise_at(probe);
            if !is_settled {
                misses.push(label);
            }
        }
        misses
    }
}
