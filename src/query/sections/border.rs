//! Where a curve meets the borders of its two spans.
//!
//! A curve that runs along a border is inside by rounding as often as outside. So each border has a
//! *margin*: the node's slack, and the extension by the gap. A curve leaves only by passing the
//! margin.

use super::node::{CurvePoint, Law, Segment};
use super::pair::{Pair, moved};
use crate::solve::bracketed_root;

/// Times that the turning point of a parameter is found again. Each squares its error.
const TURN_REFINEMENTS: usize = 4;
/// A margin is at most this share of the parameter, even where that has no speed.
const WIDEST_MARGIN: f64 = 0.01;

/// The border where parameter `axis` is `side`, 0 or 1.
#[derive(Clone, Copy)]
pub(super) struct Border {
    pub axis: usize,
    pub side: usize,
}

impl Border {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..8).map(|k| Self { axis: k / 2, side: k % 2 })
    }

    /// A border past whose margin a node lies.
    pub fn passed_by(pair: &Pair, node: &CurvePoint) -> Option<Self> {
        if node.site.iter().all(|x| (0.0..=1.0).contains(x)) {
            return None;
        }
        Self::all().find(|border| border.depth(node) < -border.margin(pair, node))
    }

    /// How far inside a node is, in the parameter.
    pub fn depth(self, node: &CurvePoint) -> f64 {
        if self.side == 0 { node.site[self.axis] } else { 1.0 - node.site[self.axis] }
    }

    pub fn margin(self, pair: &Pair, node: &CurvePoint) -> f64 {
        let slack = (4.0 * node.slack / node.speeds[self.axis]).min(WIDEST_MARGIN);
        slack + pair.extensions[self.axis][self.side]
    }

    /// The point of the curve at this depth, between two nodes on either side of it.
    pub fn cut(self, pair: &Pair, law: Law, segment: Segment, depth: f64) -> Option<CurvePoint> {
        let value = if self.side == 0 { depth } else { 1.0 - depth };
        let excess = |node: &CurvePoint| node.site[self.axis] - value;
        if excess(segment.from) * excess(segment.to) > 0.0 {
            return None;
        }
        let tau = bracketed_root(|tau| segment.at(tau)[0][self.axis] - value, 0.0, 1.0);
        let [mut guess, heading] = segment.at(tau);
        guess[self.axis] = value;
        let is_near = |node: &CurvePoint| {
            let (_, distance) = segment.nearest(node.point);
            let drift = node.length_of(moved(node.site, -1.0, guess));
            distance.max(0.25 * drift) <= 0.05 * segment.length + 4.0 * node.slack
        };
        law.node_along(pair, guess, heading, self.axis).filter(is_near).or_else(|| {
            // At a grazing angle Newton's method strays, so bracket the root along the curve.
            let along = |tau| segment.node(pair, law, tau).map_or(0.0, |node| excess(&node));
            segment.node(pair, law, bracketed_root(along, 0.0, 1.0))
        })
    }
}

/// Appends the nodes after `from` up to `to`, with one more wherever a parameter turns back near a
/// border. Between two of them the curve then crosses each border at most once.
pub(super) fn with_turns(
    pair: &Pair,
    law: Law,
    from: &CurvePoint,
    to: &CurvePoint,
    nodes: &mut Vec<CurvePoint>,
) {
    split_at_turns(pair, law, Segment::new(from, to), TURN_REFINEMENTS, nodes);
}

fn split_at_turns(
    pair: &Pair,
    law: Law,
    segment: Segment,
    levels: usize,
    nodes: &mut Vec<CurvePoint>,
) {
    let turn = (0..4).filter(|_| levels > 0).find_map(|axis| turn_near_border(segment, axis));
    match turn.and_then(|tau| segment.node(pair, law, tau)) {
        Some(middle) => {
            split_at_turns(pair, law, Segment::new(segment.from, &middle), levels - 1, nodes);
            split_at_turns(pair, law, Segment::new(&middle, segment.to), levels - 1, nodes);
        }
        None => nodes.push(*segment.to),
    }
}

/// Where the cubic's parameter has an extremum that might be on another side of a border than its
/// ends.
fn turn_near_border(segment: Segment, axis: usize) -> Option<f64> {
    let Segment { from, to, length } = segment;
    let [start, end] = [from.site[axis], to.site[axis]];

    // The derivative is a quadratic with these Bernstein coefficients.
    let first = length * from.heading[axis];
    let last = length * to.heading[axis];
    let middle = 3.0 * (end - start) - first - last;
    let discriminant = middle * middle - first * last;
    if discriminant <= 0.0 {
        return None;
    }
    // Its roots in the ratio τ/(1 − τ), without cancellation.
    let sum = -(middle + discriminant.sqrt().copysign(middle));
    let roots = [sum / last, first / sum].map(|ratio| ratio / (1.0 + ratio));
    let matters = |&tau: &f64| {
        let value = segment.at(tau)[0][axis];
        let bulge = (value - start).abs().min((value - end).abs());
        let reaches = |border: f64| (value - border).abs() <= 2.0 * bulge;
        bulge * from.speeds[axis] > from.slack && (reaches(0.0) || reaches(1.0))
    };
    roots.into_iter().filter(|tau| 0.0 < *tau && *tau < 1.0).find(matters)
}
