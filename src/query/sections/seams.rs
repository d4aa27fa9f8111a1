//! What two spans of one shape share by construction, and is no self-intersection.
//!
//! A span shares everything with itself, and an edge or a corner with its neighbours. Cells near
//! such a place are ruled out by showing that the surface is one-to-one over a rectangle that holds
//! both. That is so if `n·(a × b) > 0` for some `n`, all `a` in the hull of `∂S/∂u` and all `b` in
//! that of `∂S/∂v`: the difference of two points is `Δu·a + Δv·b`, for the means `a` and `b` along
//! the way. The argument also holds across a crease.

use std::array::from_fn;

use super::cell::{Cell, Flat};
use super::pair::{EDGES, Pair, Site, edge_middle, joined, part};
use super::proof::Cells;
use super::span::Span;
use crate::geometry::vector::{self, cross, dot, norm};
use crate::geometry::{Interval, Point};
use crate::poly::bernstein::{Hull, Lanes, cartesian};

/// Parameters this close are those of one point. A seam of high smoothness is a flat valley of the
/// height, whose floor is found only roughly.
const SAME: f64 = 1e-4;
/// The least sine of the angle between a separating plane and a cell.
const LEAST_SINE: f64 = 1e-6;
/// Control points that differ by this many times their noise are the same.
const WELD: f64 = 16.0;

/// An edge of each span, as its constant parameter and that one's value, which are one curve.
struct Seam {
    edges: [(usize, usize); 2],
    /// Whether the parameters along it run in opposite directions.
    is_reversed: bool,
}

pub(super) struct Seams {
    is_one_span: bool,
    seams: Vec<Seam>,
    /// Points that are a corner of both spans.
    corners: Vec<Point>,
}

impl Seams {
    /// `None` if the spans are of two shapes, or share nothing by construction.
    pub fn of(pair: &Pair) -> Option<Self> {
        let spans = [pair.first, pair.span(1).filter(|_| pair.is_one_shape)?];
        let is_one_span = std::ptr::eq(spans[0], spans[1]);
        let weld = WELD * pair.noise;

        let mut seams = Vec::new();
        for edges in EDGES.into_iter().flat_map(|a| EDGES.map(|b| [a, b])) {
            if (is_one_span && edges[0] == edges[1])
                || spans[0].pole(edges[0].0, edges[0].1).is_some()
            {
                continue;
            }
            let [own, mut other] = from_fn(|k| spans[k].edge(edges[k].0, edges[k].1));
            for is_reversed in [false, true] {
                let middles = edges.map(|(axis, side)| edge_middle(axis, side));
                if are_one_curve(&own, &other, weld)
                    && is_joint(pair, joined(middles[0], middles[1]))
                {
                    seams.push(Seam { edges, is_reversed });
                }
                other.reverse();
            }
        }

        let corner = |span: &Span, k: usize| cartesian(span.net.corner([k & 1 == 1, k & 2 == 2]));
        let at = |k: usize| [k & 1, k >> 1].map(|end| end as f64);
        let is_shared = |&own: &usize| {
            (0..4).any(|other| {
                vector::distance(corner(spans[0], own), corner(spans[1], other)) <= weld
                    && is_joint(pair, joined(at(own), at(other)))
            })
        };
        let corners: Vec<Point> = (0..4).filter(is_shared).map(|k| corner(spans[0], k)).collect();
        (!corners.is_empty()).then_some(Self { is_one_span, seams, corners })
    }

    /// Whether the two points of a site are the same point of the shape.
    pub fn join(&self, site: Site) -> bool {
        // Past a smooth seam the spans coincide, so only one of the two points need be on it.
        const BESIDE: f64 = 0.02;
        let depth = |surface| {
            part(site, surface).into_iter().fold(1.0, |least, x| x.min(1.0 - x).min(least))
        };
        let is_on_seam = depth(0).min(depth(1)) <= SAME && depth(0).max(depth(1)) <= BESIDE;
        let is_diagonal = (0..2).all(|k| (site[k] - site[k + 2]).abs() <= SAME);
        (self.is_one_span && is_diagonal) || is_on_seam
    }

    /// Whether two cells are proven to share nothing but what the spans share by construction.
    pub fn explain(&self, pair: &Pair, cells: &Cells) -> bool {
        let (Some(span), Some(cell)) = (pair.span(1), &cells.second) else { return false };
        let spans = [pair.first, span];
        let ranges = [ranges_of(&cells.first), ranges_of(cell)];
        if self.is_one_span {
            // Each self-intersection appears twice, and the copy with u > s can go.
            let hull = from_fn(|k| ranges[0][k].union(ranges[1][k]));
            let is_mirror = ranges[0][0].lower > ranges[1][0].upper;
            if is_mirror || sheet(span, hull).is_some_and(|flat| is_one_to_one(&[flat])) {
                return true;
            }
        }
        let weld = WELD * pair.noise;
        let is_at = |corner: Point| {
            cells.flats().all(|flat| vector::distance(flat.centre, corner) <= flat.radius() + weld)
        };
        let parts = |&corner: &Point| is_at(corner) && meet_only_at(corner, spans, ranges, weld);
        self.seams.iter().any(|seam| seam.explains(spans, ranges))
            || (!self.is_one_span && self.corners.iter().any(parts))
    }
}

impl Seam {
    fn explains(&self, spans: [&Span; 2], ranges: [[Interval; 2]; 2]) -> bool {
        let mirrored =
            |range: Interval| if self.is_reversed { Interval::at(1.0) - range } else { range };
        let [own, other] = from_fn(|k| ranges[k][1 - self.edges[k].0]);
        let common = own.union(mirrored(other));

        // A rectangle on each side, from the seam to the cell, with parameters that go on across
        // it.
        let side = |k: usize| {
            let (axis, end) = self.edges[k];
            let across = ranges[k][axis].union(Interval::at(end as f64));
            let along = if k == 0 { common } else { mirrored(common) };
            let flat = sheet(spans[k], from_fn(|j| if j == axis { across } else { along }))?;
            let signs = [
                if (end == 1) == (k == 0) { 1.0 } else { -1.0 },
                if k == 1 && self.is_reversed { -1.0 } else { 1.0 },
            ];
            let order = [axis, 1 - axis];
            let along = from_fn(|j| vector::scale(flat.along[order[j]], signs[j]));
            Some(Flat { along, bends: order.map(|j| flat.bends[j]), ..flat })
        };
        side(0).zip(side(1)).is_some_and(|(first, second)| is_one_to_one(&[first, second]))
    }
}

/// Whether a site joins the shape to itself by construction: it is one place of a patch, or is on
/// the borders of two. Knot lines that only happen to coincide are a self-intersection.
pub(super) fn is_joint(pair: &Pair, site: Site) -> bool {
    let Some(second) = pair.span(1) else { return false };
    let reach = 2.0 * pair.closeness();
    let [own, other] = [part(site, 0), part(site, 1)];
    let is_on_border = |span: &Span, at: [f64; 2]| {
        let along = span.tangents(at).along;
        let depth = |axis: usize, side: usize| if side == 0 { at[axis] } else { 1.0 - at[axis] };
        let is_near = |(axis, side): (usize, usize)| {
            span.is_outer[axis][side] && depth(axis, side) * norm(along[axis]) <= reach
        };
        EDGES.into_iter().any(is_near)
    };
    let [here, there] = [pair.first.parameters(own), second.parameters(other)];
    let step = pair.first.to_own_step(own, [there[0] - here[0], there[1] - here[1]]);
    let is_one_place = pair.first.patch() == second.patch()
        && norm(pair.first.tangents(own).motion(step)) <= reach;
    is_one_place || (is_on_border(pair.first, own) && is_on_border(second, other))
}

fn ranges_of(cell: &Cell) -> [Interval; 2] {
    from_fn(|k| Interval::at(cell.middle[k]).widened(cell.half[k]))
}

fn sheet(span: &Span, ranges: [Interval; 2]) -> Option<Flat> {
    let middle = ranges.map(|range| 0.5 * (range.lower + range.upper));
    Flat::of(span, middle, ranges.map(|range| 0.5 * (range.upper - range.lower)))
}

fn are_one_curve(own: &[Lanes], other: &[Lanes], weld: f64) -> bool {
    let is_same = |(&a, &b): (&Lanes, &Lanes)| {
        let ratio = a[3] * other[0][3] / (b[3] * own[0][3]);
        vector::distance(cartesian(a), cartesian(b)) <= weld && (ratio - 1.0).abs() <= 1e-12
    };
    own.len() == other.len() && own.iter().zip(other).all(is_same)
}

/// Whether the surface is one-to-one over these parts together.
fn is_one_to_one(parts: &[Flat]) -> bool {
    let unit_normal =
        |flat: &Flat| vector::unit(cross(flat.along[0], flat.along[1])).unwrap_or_default();
    let normal = parts.iter().map(unit_normal).fold([0.0; 3], vector::add);
    let turn_left = |first: &Flat, second: &Flat| {
        let [a, b] = [first.along[0], second.along[1]];
        let [a_bend, b_bend] = [first.bends[0], second.bends[1]];
        let loss = first.bound(cross(b, normal), a_bend)
            + second.bound(cross(normal, a), b_bend)
            + norm(normal) * norm(a_bend) * norm(b_bend);
        dot(normal, cross(a, b)) > loss
    };
    parts.iter().all(|first| parts.iter().all(|second| turn_left(first, second)))
}

/// Whether a plane through a shared corner has one cell on each side, but for that corner.
fn meet_only_at(corner: Point, spans: [&Span; 2], ranges: [[Interval; 2]; 2], weld: f64) -> bool {
    let rays = |k: usize| -> Option<Vec<Point>> {
        let net = spans[k].net.restricted(ranges[k].map(|r| r.lower), ranges[k].map(|r| r.upper));
        let offsets = net.values.iter().map(|&value| vector::sub(cartesian(value), corner));
        let rays = offsets.filter(|&offset| norm(offset) > weld).filter_map(vector::unit);
        (Hull::of(&net.values, |value| value).lower[3] > 0.0).then(|| rays.collect())
    };
    let Some((first, second)) = rays(0).zip(rays(1)) else { return false };
    let mean = |rays: &[Point]| vector::unit(rays.iter().copied().fold([0.0; 3], vector::add));
    mean(&first).zip(mean(&second)).is_some_and(|(a, b)| {
        let direction = vector::sub(a, b);
        let least = LEAST_SINE * norm(direction);
        first.iter().all(|&ray| dot(ray, direction) > least)
            && second.iter().all(|&ray| dot(ray, direction) < -least)
    })
}
