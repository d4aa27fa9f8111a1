//! The part of a branch within one pair of spans, in the caller's coordinates.

use super::node::{hermite, nearest_on};
use super::result::{BranchKind, SectionVertex};
use crate::geometry::{Bounds, Point, vector};

/// A knot of the splines.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Station {
    /// The length of the strand so far.
    pub length: f64,
    /// The point, and its parameters on both surfaces.
    pub values: [f64; 7],
    /// Their derivatives by length.
    pub slopes: [f64; 7],
}

impl Station {
    pub(crate) fn point(&self) -> Point {
        [self.values[0], self.values[1], self.values[2]]
    }

    pub(crate) fn tangent(&self) -> Point {
        [self.slopes[0], self.slopes[1], self.slopes[2]]
    }

    pub(crate) fn vertex(&self, patches: [usize; 2]) -> SectionVertex {
        let [x, y, z, u, v, s, t] = self.values;
        SectionVertex {
            point: [x, y, z],
            patches,
            parameters: [[u, v], [s, t]],
            is_junction: false,
        }
    }
}

/// A curve as Hermite cubics and as a polyline. A point has one knot and one vertex.
#[derive(Clone, Debug)]
pub(crate) struct Strand {
    pub kind: BranchKind,
    pub patches: [usize; 2],
    /// The first has length 0.
    pub knots: Vec<Station>,
    pub vertices: Vec<SectionVertex>,
}

impl Strand {
    pub(crate) fn length(&self) -> f64 {
        self.knots[self.knots.len() - 1].length
    }

    /// The cubics at this length along the strand.
    pub(crate) fn at(&self, length: f64) -> Station {
        if self.knots.len() == 1 {
            return self.knots[0];
        }
        let next =
            self.knots.partition_point(|knot| knot.length <= length).clamp(1, self.knots.len() - 1);
        let [from, to] = [self.knots[next - 1], self.knots[next]];
        let width = to.length - from.length;
        let tau = (length - from.length) / width;
        let [values, slopes] =
            hermite([from.values, to.values], [from.slopes, to.slopes], width, tau);
        Station { length, values, slopes }
    }

    pub(crate) fn reversed(mut self) -> Self {
        let total = self.length();
        self.vertices.reverse();
        self.knots.reverse();
        for knot in &mut self.knots {
            knot.length = total - knot.length;
            knot.slopes = knot.slopes.map(|slope| -slope);
        }
        self
    }

    /// The length at which it comes nearest to a point, if that is within `reach`.
    pub(crate) fn passes(&self, target: Point, reach: f64) -> Option<f64> {
        let mut least = vector::distance(self.knots[0].point(), target);
        let mut best = 0.0;
        for two in self.knots.windows(2) {
            let width = two[1].length - two[0].length;
            if vector::distance(two[0].point(), target) <= 1.1 * width + reach {
                let ends = [two[0].point(), two[1].point()];
                let (tau, distance) =
                    nearest_on(ends, [two[0].tangent(), two[1].tangent()], width, target);
                if distance < least {
                    least = distance;
                    best = two[0].length + tau * width;
                }
            }
        }
        (least <= reach).then_some(best)
    }

    /// The part between two lengths. A new end is a point of the cubics, and so within the
    /// tolerance.
    pub(crate) fn between(&self, from: f64, to: f64) -> Self {
        let [first, last] = [self.at(from), self.at(to)];
        let inner = self.knots.iter().filter(|knot| from < knot.length && knot.length < to);
        let shifted = |knot: &Station| Station { length: knot.length - from, ..*knot };
        let knots = [&first].into_iter().chain(inner).chain([&last]).map(shifted).collect();

        // Chords are a little shorter than the curve.
        let chord = |two: &[SectionVertex]| vector::distance(two[0].point, two[1].point);
        let stretch = self.length() / self.vertices.windows(2).map(chord).sum::<f64>();
        let mut vertices = vec![first.vertex(self.patches)];
        let mut length = 0.0;
        for two in self.vertices.windows(2) {
            let step = stretch * chord(two);
            length += step;
            if from + 0.01 * step < length && length < to - 0.01 * step {
                vertices.push(two[1]);
            }
        }
        vertices.push(last.vertex(self.patches));
        Self { knots, vertices, ..*self }
    }

    /// A box round the cubics.
    pub(crate) fn bounds(&self) -> Bounds {
        let widest =
            self.knots.windows(2).map(|two| two[1].length - two[0].length).fold(0.0, f64::max);
        let knots = Bounds::around(self.knots.iter().map(Station::point)).expect("there is a knot");
        knots.widened([widest / 3.0; 3])
    }
}
