//! Whether segments and triangles between zeros stay within the tolerance of the zero set.
//!
//! The test is the first-order distance `|f| / |∇f|` at a few points of each. A cheaper estimate
//! comes from the normals alone: the cubic from a to b that is perpendicular to both leaves their
//! chord by about `(|nₐ·(b − a)| + |n_b·(b − a)|) / 8`, its *sag*.
//!
//! A chord is *gentle* if the zero set turns little along it. A lenient gauge passes a gentle facet
//! of any size that is where its sag says, and leaves it to `subdivide`.

use super::crossings::Vertex;
use crate::geometry::{Point, vector};
use crate::zeroset::level::LevelSet;

/// On a quadric the worst point of a facet is at most 4/3 as far off as the points that are tested.
pub(super) const TESTED_SHARE: f64 = 0.7;
/// A facet whose estimate is below this share needs no test. The margin over the share above covers
/// the terms past the cubic.
pub(super) const ESTIMATED_SHARE: f64 = 0.45;
/// The normals of a gentle chord differ by under 37°, and it sags by no more than such an arc and a
/// quarter. The first cells of a sphere then pass.
const ALIGNED: f64 = 0.8;
const GENTLE_SAG: f64 = 0.1;
/// The centre of a triangle is at most 4/3 of its greatest sag from a quadric, and this from a
/// surface that passes for one.
const CENTRE_SAGS: f64 = 1.4;

const THIRD: f64 = 1.0 / 3.0;
const SEGMENT_TESTS: &[Point] = &[[0.5, 0.5, 0.0], [0.25, 0.75, 0.0], [0.75, 0.25, 0.0]];
const TRIANGLE_TESTS: &[Point] = &[[THIRD; 3], [0.5, 0.5, 0.0], [0.0, 0.5, 0.5], [0.5, 0.0, 0.5]];

/// The sag of a chord, if it is gentle.
#[inline]
pub(super) fn sag(a: &Vertex, b: &Vertex) -> Option<f64> {
    let chord = vector::sub(b.point, a.point);
    let sag = (vector::dot(a.normal, chord).abs() + vector::dot(b.normal, chord).abs()) / 8.0;
    let is_shallow = sag * sag <= GENTLE_SAG * GENTLE_SAG * vector::dot(chord, chord);
    (is_shallow && vector::dot(a.normal, b.normal) >= ALIGNED).then_some(sag)
}

/// The greatest sag of a segment or triangle, if it is gentle.
#[inline]
pub(super) fn facet_sag(corners: &[Vertex]) -> Option<f64> {
    match corners {
        [a, b, c] => Some(sag(a, b)?.max(sag(b, c)?).max(sag(c, a)?)),
        _ => sag(&corners[0], &corners[1]),
    }
}

/// What a gauge takes on trust.
#[derive(Clone, Copy, Default)]
pub(super) struct Trust {
    /// The facets are known to be too small to hide a bump between their corners.
    pub in_normals: bool,
    pub is_lenient: bool,
}

/// Collects facets, and tests them in one batch.
pub(super) struct Gauge<'a> {
    set: &'a LevelSet,
    tolerance: f64,
    trust: Trust,
    /// Local points, each with the caller's label and the distance that it is allowed.
    probes: Vec<Point>,
    terms: Vec<(u32, f64)>,
}

impl<'a> Gauge<'a> {
    pub fn new(set: &'a LevelSet, tolerance: f64, trust: Trust) -> Self {
        Self { set, tolerance, trust, probes: Vec::new(), terms: Vec::new() }
    }

    /// Adds a segment or triangle under a label of the caller's.
    #[inline]
    pub fn add(&mut self, corners: &[Vertex], label: u32) {
        let mut tests = if corners.len() == 2 { SEGMENT_TESTS } else { TRIANGLE_TESTS };
        let mut allowed = TESTED_SHARE * self.tolerance;
        if let Some(sag) = facet_sag(corners) {
            let Trust { in_normals, is_lenient } = self.trust;
            if in_normals && (is_lenient || sag <= ESTIMATED_SHARE * self.tolerance) {
                return;
            }
            if is_lenient {
                tests = &tests[..1];
                allowed = allowed.max(CENTRE_SAGS * sag);
            }
        }
        for weights in tests {
            let mut point = [0.0; 3];
            for k in 0..corners.len() {
                point = vector::step(point, weights[k], corners[k].point);
            }
            self.add_point(point, allowed, label);
        }
    }

    /// Adds a unit point that must be within a distance of the zero set.
    #[inline]
    pub fn add_point(&mut self, point: Point, allowed: f64, label: u32) {
        self.probes.push(self.set.frame.to_local(point));
        self.terms.push((label, allowed));
    }

    /// Empties the gauge, and returns the labels of what is too far off, in order.
    pub fn misses(&mut self) -> Vec<u32> {
        let mut misses = Vec::new();
        if self.probes.is_empty() {
            return misses;
        }
        let function = self.set.function();
        let found = function.values_and_gradients(&self.probes);
        for (k, &(value, gradient)) in found.iter().enumerate() {
            let (label, allowed) = self.terms[k];
            let slope = vector::norm(self.set.frame.gradient_to_world(gradient));
            let is_settled = misses.last() == Some(&label)
                || value.abs() <= allowed * slope
                || value.abs() <= function.noise_at(self.probes[k]);
            if !is_settled {
                misses.push(label);
            }
        }
        self.probes.clear();
        self.terms.clear();
        misses
    }
}
