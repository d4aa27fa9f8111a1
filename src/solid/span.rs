//! One rational Bézier piece of a surface or a curve, with positive weights.

use std::array::from_fn;

use super::net::{ControlNet, Rectangle, halves};
use crate::geometry::{Bounds, Point, vector};

#[derive(Clone, Debug)]
pub(crate) struct Span {
    /// The control points `(w·x, w·y, w·z, w)`.
    pub net: ControlNet<4>,
    /// The caller's parameters over the unit square of the *local* ones.
    pub domain: Rectangle,
}

/// A point of a surface with its derivatives along the two parameters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tangents {
    pub point: Point,
    pub along: [Point; 2],
}

#[inline]
fn head([x, y, z, _]: [f64; 4]) -> Point {
    [x, y, z]
}

#[inline]
pub(super) fn cartesian(entry: [f64; 4]) -> Point {
    vector::scale(head(entry), entry[3].recip())
}

/// By the quotient rule, from the homogeneous derivatives.
#[inline]
fn tangents_of(value: [f64; 4], slopes: [[f64; 4]; 2]) -> Tangents {
    let point = cartesian(value);
    let tangent = |slope: [f64; 4]| {
        vector::scale(vector::step(head(slope), -slope[3], point), value[3].recip())
    };
    Tangents { point, along: slopes.map(tangent) }
}

impl Span {
    pub(crate) fn control_points(&self) -> impl Iterator<Item = Point> + Clone + '_ {
        self.net.entries.iter().copied().map(cartesian)
    }

    /// The point at a corner of the unit square.
    pub(crate) fn corner(&self, corner: [usize; 2]) -> Point {
        cartesian(self.net.corner(corner))
    }

    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::around(self.control_points()).expect("a net is not empty")
    }

    pub(crate) fn point(&self, local: [f64; 2]) -> Point {
        cartesian(self.net.value(local))
    }

    /// The derivatives are with respect to the local parameters.
    pub(crate) fn tangents(&self, local: [f64; 2]) -> Tangents {
        let d = self.net.derivatives::<2>(local);
        tangents_of(d[0][0], [d[1][0], d[0][1]])
    }

    /// Also the second derivatives: twice along s, mixed, and twice along t.
    pub(super) fn second_order(&self, local: [f64; 2]) -> (Tangents, [Point; 3]) {
        let d = self.net.derivatives::<3>(local);
        let slopes = [d[1][0], d[0][1]];
        let Tangents { point, along } = tangents_of(d[0][0], slopes);
        let second = |entry: [f64; 4], a: usize, b: usize| {
            let known = |k: usize| {
                entry[3] * point[k] + slopes[a][3] * along[b][k] + slopes[b][3] * along[a][k]
            };
            from_fn(|k| (entry[k] - known(k)) / d[0][0][3])
        };
        let seconds = [second(d[2][0], 0, 0), second(d[1][1], 0, 1), second(d[0][2], 1, 1)];
        (Tangents { point, along }, seconds)
    }

    /// The local parameters at the caller's.
    pub(crate) fn to_local(&self, at: [f64; 2]) -> [f64; 2] {
        from_fn(|k| (at[k] - self.domain[k][0]) / (self.domain[k][1] - self.domain[k][0]))
    }

    pub(crate) fn halves(&self, axis: usize) -> [Self; 2] {
        let [below, above] = self.net.split(axis, 0.5);
        let domains = halves(&self.domain, axis);
        [Self { net: below, domain: domains[0] }, Self { net: above, domain: domains[1] }]
    }

    /// The same map over another rectangle, which may reach past this one.
    pub(super) fn over(&self, domain: Rectangle) -> Self {
        let lower = self.to_local(domain.map(|ends| ends[0]));
        let upper = self.to_local(domain.map(|ends| ends[1]));
        let net = self.net.restricted(0, [lower[0], upper[0]]).restricted(1, [lower[1], upper[1]]);
        Self { net, domain }
    }

    /// The greatest distance of a control point from the chord of its row along an axis.
    pub(super) fn sag(&self, axis: usize) -> f64 {
        let strides = self.net.strides();
        let mut sag: f64 = 0.0;
        for row in 0..=self.net.degree[1 - axis] {
            let point =
                |k| cartesian(self.net.entries[row * strides[1 - axis] + k * strides[axis]]);
            let chord = [point(0), point(self.net.degree[axis])];
            for k in 1..self.net.degree[axis] {
                sag = sag.max(foot_on_segment(chord, point(k)).1);
            }
        }
        sag
    }
}

/// The share of the way along a segment at which it is nearest to a point, and the distance.
#[inline]
pub(super) fn foot_on_segment([start, end]: [Point; 2], point: Point) -> (f64, f64) {
    let chord = vector::sub(end, start);
    let offset = vector::sub(point, start);
    let square = vector::dot(chord, chord);
    let share = if square > 0.0 { vector::dot(offset, chord) / square } else { 0.0 };
    let share = share.clamp(0.0, 1.0);
    let rest = vector::step(offset, -share, chord);
    (share, vector::dot(rest, rest).sqrt())
}
