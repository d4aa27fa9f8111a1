//! The proven sign of the determinant, which is the parity of the curve's crossings with a ray.
//!
//! An arc lies within `h²/8 · max‖γ″‖` of its chord. For a point farther from the chord than that,
//! the arc may be replaced by the chord without changing the winding number; otherwise it is halved.

use std::f64::consts::TAU;

use crate::geometry::{Point, vector};
use crate::poly::trigonometric::Outline;

/// Chords that share one range of y, so that most are never looked at.
const RUN: usize = 16;
/// Halvings for one point, after which it counts as too near the curve to tell.
const MAX_HALVINGS: usize = 1 << 14;

#[derive(Debug)]
pub(super) struct Polygon {
    /// Closed: the first vertex is repeated at the end.
    vertices: Vec<Point>,
    heights: Vec<[f64; 2]>,
    /// A bound on `‖γ″‖ / 8`.
    bend: f64,
    /// A bound on the rounding of a point of the curve, and of the arithmetic on it.
    rounding: f64,
    /// A bound on the distance of the curve from the origin.
    radius: f64,
}

impl Polygon {
    pub(super) fn new(outline: &Outline) -> Self {
        let harmonics = outline.descriptors().len();
        let count = RUN * (harmonics + 2);
        let vertices = outline.even_points(count / 4);
        let heights = (0..count).step_by(RUN).map(|start| {
            let run = vertices[start..=start + RUN].iter();
            run.fold([f64::MAX, f64::MIN], |[low, high], vertex| {
                [low.min(vertex[1]), high.max(vertex[1])]
            })
        });
        let [size, speed, bend] = [0, 1, 2].map(|order| 1.01 * outline.derivative_bound(order));
        // A vertex's parameter is also up to 10 ε from the one that the search takes it to have.
        let rounding = f64::EPSILON * (16.0 * speed + (harmonics + 12) as f64 * size);
        Self {
            heights: heights.collect(),
            vertices,
            bend: bend / 8.0,
            rounding,
            radius: size + rounding,
        }
    }

    pub(super) fn side(&self, outline: &Outline, point: Point, error: f64) -> i8 {
        let distance = vector::norm(point);
        if !distance.is_finite() || distance > self.radius + error {
            return 1;
        }
        let count = self.vertices.len() - 1;
        let mut search =
            Counter { outline, point, bend: self.bend, slack: self.rounding + error, halvings: 0 };
        let reach = search.reach(parameter(1, count));
        let mut odd = false;
        for (run, [low, high]) in self.heights.iter().enumerate() {
            if point[1] < low - reach || point[1] > high + reach {
                continue;
            }
            for k in run * RUN..(run + 1) * RUN {
                let end = |k| (parameter(k, count), vector::sub(self.vertices[k], point));
                let Some(crosses) = search.crosses(end(k), end(k + 1)) else { return 0 };
                odd ^= crosses;
            }
        }
        if odd { -1 } else { 1 }
    }
}

fn parameter(index: usize, count: usize) -> f64 {
    TAU / count as f64 * index as f64
}

struct Counter<'a> {
    outline: &'a Outline,
    point: Point,
    bend: f64,
    slack: f64,
    halvings: usize,
}

impl Counter<'_> {
    /// How far from its chord an arc of this parameter length can be, errors included.
    fn reach(&self, length: f64) -> f64 {
        self.bend * length * length + self.slack
    }

    /// Whether an arc crosses the ray along +x an odd number of times. Each end is a parameter and
    /// its offset from the point.
    fn crosses(&mut self, (start, a): (f64, Point), (end, b): (f64, Point)) -> Option<bool> {
        let reach = self.reach(end - start);
        let clear = |k: usize| a[k].min(b[k]) > reach || a[k].max(b[k]) < -reach;
        if clear(1) || clear(0) || chord_distance(a, b) > reach {
            let straddles = (a[1] > 0.0) != (b[1] > 0.0);
            return Some(straddles && a[0] + a[1] / (a[1] - b[1]) * (b[0] - a[0]) > 0.0);
        }
        self.halvings += 1;
        if reach < 1.25 * self.slack || self.halvings > MAX_HALVINGS {
            return None;
        }
        let middle = 0.5 * (start + end);
        let middle = (middle, vector::sub(self.outline.point(middle), self.point));
        Some(self.crosses((start, a), middle)? != self.crosses(middle, (end, b))?)
    }
}

/// The distance from the origin to a segment.
fn chord_distance(a: Point, b: Point) -> f64 {
    let along = vector::sub(b, a);
    let foot = -vector::dot(a, along) / vector::dot(along, along).max(f64::MIN_POSITIVE);
    vector::norm(vector::step(a, foot.clamp(0.0, 1.0), along))
}
