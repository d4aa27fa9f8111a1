//! The proven sign of the determinant, which is the parity of the curve's crossings with a ray.
//!
//! An arc lies within `h²/8 · max‖γ″‖` of its chord. For a point farther from the chord than that,
//! the arc may be replaced by the chord without changing the winding number; otherwise it is halved.

use std::f64::consts::TAU;

use crate::geometry::{Interval, Point, vector};
use crate::poly::trigonometric::Outline;

/// Chords for each harmonic. A typical arc then strays by under 1e-3 of the curve's size, so few
/// points need any halving.
const CHORDS_PER_HARMONIC: usize = 16;
/// Halvings for one point, after which it counts as too near the curve to tell.
const MAX_HALVINGS: usize = 1 << 14;

#[derive(Debug)]
pub(super) struct Polygon {
    /// Closed: the first vertex is repeated at the end.
    vertices: Vec<Point>,
    /// For each of as many horizontal strips as there are chords, the chords whose arcs may come within `margin` of it.
    strips: Vec<Vec<u16>>,
    margin: f64,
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
        let count = CHORDS_PER_HARMONIC * (harmonics + 2);
        let vertices = outline.even_points(count / 4);
        let [size, speed, bend] = [0, 1, 2].map(|order| 1.01 * outline.derivative_bound(order));
        // A vertex's parameter is also up to 10 ε from the one that the search takes it to have.
        let rounding = f64::EPSILON * (16.0 * speed + (harmonics + 12) as f64 * size);
        let sag = bend / 8.0 * parameter(1, count).powi(2);
        let strips = (0..count).map(|_| Vec::new()).collect();
        let radius = size + rounding;
        let mut polygon =
            Self { vertices, strips, margin: sag, bend: bend / 8.0, rounding, radius };

        let reach = sag + 2.0 * rounding + polygon.margin;
        for chord in 0..count {
            let heights = [chord, chord + 1].map(|end| polygon.vertices[end][1]);
            let Interval { lower, upper } =
                Interval::between(heights[0], heights[1]).widened(reach);
            for strip in polygon.strip(lower)..=polygon.strip(upper) {
                polygon.strips[strip].push(chord as u16);
            }
        }
        polygon
    }

    /// The strip that holds a height. It never falls as the height rises.
    #[inline]
    fn strip(&self, y: f64) -> usize {
        let share = 0.5 + 0.5 * y / self.radius;
        ((share * self.strips.len() as f64) as usize).min(self.strips.len() - 1)
    }

    pub(super) fn side(&self, outline: &Outline, point: Point, error: f64) -> i8 {
        let distance = vector::norm(point);
        if !distance.is_finite() || distance > self.radius + error {
            return 1;
        }
        let count = self.vertices.len() - 1;
        let step = parameter(1, count);
        let mut counter =
            Counter { outline, point, bend: self.bend, slack: self.rounding + error, halvings: 0 };
        let end = |k: usize| (step * k as f64, vector::sub(self.vertices[k], point));
        let all: Vec<u16> =
            if error > self.margin { (0..count as u16).collect() } else { Vec::new() };
        let chords = if all.is_empty() { &self.strips[self.strip(point[1])] } else { &all };
        let mut side = 1;
        for &chord in chords {
            let first = usize::from(chord);
            let Some(crosses) = counter.crosses(end(first), end(first + 1)) else { return 0 };
            side *= 1 - 2 * i8::from(crosses);
        }
        side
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
    #[inline]
    fn reach(&self, length: f64) -> f64 {
        self.bend * length * length + self.slack
    }

    /// Whether an arc crosses the ray along +x an odd number of times. Each end is a parameter and
    /// its offset from the point.
    #[inline]
    fn crosses(&mut self, (start, a): (f64, Point), (end, b): (f64, Point)) -> Option<bool> {
        let reach = self.reach(end - start);
        // The operators do not short-circuit, since no branch here can be predicted.
        let clear = |k: usize| (a[k] > reach) & (b[k] > reach) | (a[k] < -reach) & (b[k] < -reach);
        if clear(1) | clear(0) || vector::to_segment([0.0; 3], a, b).1 > reach {
            let straddles = (a[1] > 0.0) != (b[1] > 0.0);
            return Some(straddles & (a[0] + a[1] / (a[1] - b[1]) * (b[0] - a[0]) > 0.0));
        }
        self.halves_cross((start, a), (end, b))
    }

    #[cold]
    fn halves_cross(&mut self, (start, a): (f64, Point), (end, b): (f64, Point)) -> Option<bool> {
        self.halvings += 1;
        if self.reach(end - start) < 1.25 * self.slack || self.halvings > MAX_HALVINGS {
            return None;
        }
        let t = 0.5 * (start + end);
        let middle = (t, vector::sub(self.outline.point(t), self.point));
        Some(self.crosses((start, a), middle)? != self.crosses(middle, (end, b))?)
    }
}
