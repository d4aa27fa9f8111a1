//! A nearly flat piece of a NURBS, with bounds that spare most queries from looking at its net.
//!
//! The bounds are in axes that are turned to fit it. One box holds its points. Two more hold its
//! tangents `∂S/∂s` and `∂S/∂t`, up to a positive factor: for `S = X/w` and any centre c, that
//! is `∂(X − c·w) − ∂w·(S − c)`. A point p has a foot on the piece only if `(S − p)·∂S` vanishes
//! for both tangents, and interval arithmetic on the boxes shows that it mostly does not.

use super::line::Line;
use super::pierce::{Piercing, pierce};
use super::scales::Scales;
use super::span::Span;
use super::trimmed::{CREASE, TrimmedFace};
use crate::geometry::vector::{self, IDENTITY, Matrix3};
use crate::geometry::{Bounds, Interval, Point, complement};

#[derive(Clone, Debug)]
pub(crate) struct FlatPiece {
    pub span: Span,
    axes: Matrix3,
    fitted: Bounds,
    tangents: [Bounds; 2],
    /// Whether a loop may pass through it.
    pub is_cut: bool,
}

impl FlatPiece {
    pub(super) fn new(span: Span, is_cut: bool, margin: f64) -> Self {
        let [s, t] = span.tangents([0.5; 2]).along;
        let normal = vector::unit(vector::cross(s, t)).unwrap_or(IDENTITY[2]);
        let longer = if vector::norm(s) > vector::norm(t) { s } else { t };
        let across = vector::unit(vector::cross(normal, longer)).unwrap_or(complement(normal)[0]);
        let along = vector::unit(vector::cross(across, normal)).unwrap_or(complement(normal)[1]);
        let axes = [along, across, vector::cross(along, across)];
        let turned = Bounds::around(span.control_points().map(|point| vector::apply(&axes, point)));
        let fitted = turned.expect("a net is not empty").widened([margin; 3]);
        let tangents = [0, 1].map(|axis| tangent_bounds(&span, axis, &axes, &fitted));
        Self { span, axes, fitted, tangents, is_cut }
    }

    pub(super) fn squared_gap(&self, point: Point) -> f64 {
        self.fitted.squared_distance_to(vector::apply(&self.axes, point))
    }

    /// Whether a range of a line passes through its box.
    pub(super) fn may_meet(&self, line: &Line, range: [f64; 2]) -> bool {
        line.turned(&self.axes).clip(&self.fitted, range).is_some()
    }

    /// Whether a normal of the piece may pass through a point.
    pub(super) fn may_face(&self, point: Point) -> bool {
        let turned = vector::apply(&self.axes, point);
        self.tangents.iter().all(|tangent| {
            let term = |k: usize| {
                let offset = Interval::of(self.fitted.ends(k)) - Interval::at(turned[k]);
                offset * Interval::of(tangent.ends(k))
            };
            (term(0) + term(1) + term(2)).sign() == 0
        })
    }

    /// The local parameters of a point of the face's primitive, if it is within `reach` of the
    /// piece. All pieces look along the same `normal`, so no point slips between two of them.
    pub(super) fn locate(
        &self,
        point: Point,
        normal: impl FnOnce() -> Point,
        reach: f64,
        scales: &Scales,
    ) -> Option<[f64; 2]> {
        if self.squared_gap(point) > 0.0 {
            return None;
        }
        let mut found = None;
        let keep_near = |Piercing { local, .. }| {
            if found.is_none() && vector::distance(self.span.point(local), point) <= reach {
                found = Some(local);
            }
        };
        pierce(
            &self.span,
            &Line::new(point, normal()),
            [-reach, reach],
            [scales.noise, scales.accuracy],
            keep_near,
        );
        found
    }

    /// The face's parameters at local ones, if they are within its loops.
    pub(super) fn trim(&self, face: &TrimmedFace, local: [f64; 2]) -> Option<[f64; 2]> {
        Some(self.span.domain.site(local)).filter(|&at| !self.is_cut || face.region.contains(at))
    }
}

/// It is grown to hold the tangents of a neighbour across a fold too slight to be a crease.
fn tangent_bounds(span: &Span, axis: usize, axes: &Matrix3, fitted: &Bounds) -> Bounds {
    let slopes = span.net.hodograph(axis);
    let centre = fitted.centre();
    let of_weight = slopes.range(|entry| entry[3]).magnitude();
    let mut bounds = *fitted;
    for k in 0..3 {
        let main = slopes.range(|[x, y, z, w]| vector::dot(axes[k], [x, y, z]) - centre[k] * w);
        let rest = of_weight * fitted.half()[k];
        bounds.lower[k] = main.lower - rest;
        bounds.upper[k] = main.upper + rest;
    }
    bounds.widened([10.0 * CREASE * vector::norm(bounds.reach()); 3])
}
