//! One rational Bézier piece of a surface or a curve, with positive weights.

use crate::geometry::{Bounds, Point, Tangents, vector};
use crate::poly::bernstein::{Lanes, Net, cartesian};

#[derive(Clone, Debug)]
pub(crate) struct Span {
    /// The control points `(w·x, w·y, w·z, w)`. A curve has degree 0 in its second parameter.
    pub net: Net<Lanes, 2>,
    /// The caller's parameters over the unit square of the *local* ones.
    pub domain: Bounds<2>,
}

impl Span {
    /// The degree in the first parameter, which for a curve is the only one.
    pub(crate) fn degree(&self) -> usize {
        self.net.degrees.0[0]
    }

    pub(crate) fn control_points(&self) -> impl Iterator<Item = Point> + Clone + '_ {
        self.net.values.iter().copied().map(cartesian)
    }

    /// The first point of a curve.
    pub(crate) fn start(&self) -> Point {
        cartesian(self.net.values[0])
    }

    pub(crate) fn end(&self) -> Point {
        cartesian(self.net.values[self.degree()])
    }

    pub(crate) fn bounds(&self) -> Bounds {
        Bounds::around(self.control_points()).expect("a net is not empty")
    }

    pub(crate) fn point(&self, local: [f64; 2]) -> Point {
        self.net.point(local)
    }

    /// The derivatives are with respect to the local parameters.
    pub(crate) fn tangents(&self, local: [f64; 2]) -> Tangents {
        self.net.tangents(local)
    }

    /// The local parameters at the caller's.
    pub(crate) fn to_local(&self, at: [f64; 2]) -> [f64; 2] {
        self.domain.shares(at)
    }

    pub(crate) fn halves(&self, axis: usize) -> [Self; 2] {
        let [below, above] = self.net.split(axis, 0.5);
        let domains = self.domain.halves(axis);
        [Self { net: below, domain: domains[0] }, Self { net: above, domain: domains[1] }]
    }

    /// The same map over another rectangle, which may reach past this one.
    pub(super) fn over(&self, domain: Bounds<2>) -> Self {
        let Bounds { lower, upper } = domain.mapped(|corner| self.to_local(corner));
        Self { net: self.net.restricted(lower, upper), domain }
    }

    /// The greatest distance of a control point from the chord of its row along an axis.
    pub(super) fn sag(&self, axis: usize) -> f64 {
        let degrees = self.net.degrees;
        let mut sag: f64 = 0.0;
        for row in 0..=degrees.0[1 - axis] {
            let first = row * degrees.stride(1 - axis);
            let point = |k| cartesian(self.net.values[first + k * degrees.stride(axis)]);
            let [start, end] = [0, degrees.0[axis]].map(point);
            for k in 1..degrees.0[axis] {
                sag = sag.max(vector::to_segment(point(k), start, end).1);
            }
        }
        sag
    }
}
