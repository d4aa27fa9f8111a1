//! Follows a curve from a seed, in both directions, until it closes, leaves its spans or ends.
//!
//! Within a proven leaf a step goes to the end of the leaf's arc, and cannot change branch.
//! Elsewhere it is a predictor-corrector step, which is halved until the curve turns little and
//! keeps its sense.

use super::border::{Border, with_turns};
use super::node::{CurvePoint, Law, PROBE, Segment};
use super::pair::{Pair, Site, moved};
use super::proof::Leaf;
use super::zone::Ball;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::vector::{self, dot};
use crate::geometry::{Bounds, Hierarchy, Interval, Point};

/// The longest unproven step, over the size of the span.
const LONGEST_STEP: f64 = 1.0 / 16.0;
/// The most that the corrector may move such a step, over its length.
const MOST_DRIFT: f64 = 0.1;
/// The least cosine of the angle by which the curve turns in it.
const LEAST_COSINE: f64 = 0.95;
/// The most unproven steps in one pair of spans. Each is compared with all before it.
const MAX_UNPROVEN: usize = 10_000;
/// A valley is joined to a pole that is this near ahead, over the size of the span. Finite
/// differences fail within a few of their steps from it.
const NEAR_POLE: f64 = 20.0 * PROBE;

/// A whole curve within one pair of spans.
pub(super) struct Track {
    pub law: Law,
    /// A loop ends with its first node.
    pub nodes: Vec<CurvePoint>,
}

/// How one direction of a track ended.
#[derive(PartialEq)]
enum End {
    Closed,
    Open,
}

pub(super) struct Marcher<'a> {
    pair: &'a Pair<'a>,
    leaves: &'a [Leaf],
    balls: &'a [Ball],
    /// The leaves, by their first three parameters.
    index: Hierarchy,
    /// For each leaf, the values of its axis that have been traced.
    traced: Vec<Vec<Interval>>,
    /// The steps that were taken outside the leaves.
    unproven: Vec<(Law, [CurvePoint; 2])>,
    /// How many of them belong to tracks before the present one.
    earlier: usize,
    /// The points at which a curve could be followed no further.
    pub dead_ends: Vec<Point>,
}

impl<'a> Marcher<'a> {
    pub fn new(pair: &'a Pair<'a>, leaves: &'a [Leaf], balls: &'a [Ball]) -> Result<Self> {
        memory::require(leaves.len() * Hierarchy::BYTES_PER_ITEM)?;
        let bounds =
            |leaf: &Leaf| Bounds::at(first_three(leaf.middle)).widened(first_three(leaf.half));
        let index = Hierarchy::new(leaves.iter().map(bounds).enumerate());
        let traced = memory::filled(Vec::new(), leaves.len())?;
        Ok(Self {
            pair,
            leaves,
            balls,
            index,
            traced,
            unproven: Vec::new(),
            earlier: 0,
            dead_ends: Vec::new(),
        })
    }

    pub fn has_entered(&self, leaf: usize) -> bool {
        !self.traced[leaf].is_empty()
    }

    /// The track through a node, unless that is outside the spans, in a ball, or already traced.
    pub fn track(
        &mut self,
        law: Law,
        seed: CurvePoint,
        control: &Control,
    ) -> Result<Option<Track>> {
        self.earlier = self.unproven.len();
        if Border::passed_by(self.pair, &seed).is_some()
            || self.balls.iter().any(|ball| ball.holds(seed.point))
            || self.has_traced(law, &seed)?
        {
            return Ok(None);
        }
        let mut ahead = vec![seed];
        let (end, exit) = self.run(law, &mut ahead, 1.0, control)?;
        if end == End::Closed {
            return Ok(Some(Track { law, nodes: ahead }));
        }
        let mut nodes = vec![seed.reversed()];
        let (_, entry) = self.run(law, &mut nodes, -1.0, control)?;

        // Each end is cut with the whole track in view, since the seed may itself be in a margin.
        reverse(&mut nodes);
        nodes.pop();
        memory::reserve(&mut nodes, ahead.len())?;
        nodes.append(&mut ahead);
        for is_outside in [exit, entry] {
            if is_outside {
                self.cut_end(law, &mut nodes);
            }
            reverse(&mut nodes);
        }
        Ok(Some(Track { law, nodes }))
    }

    /// Extends `nodes` in one direction, and says whether the last is outside the spans. `sense` is
    /// the sign of that direction against the minors of the Jacobian.
    fn run(
        &mut self,
        law: Law,
        nodes: &mut Vec<CurvePoint>,
        sense: f64,
        control: &Control,
    ) -> Result<(End, bool)> {
        let seed = nodes[0];
        let mut length = 0.25 * LONGEST_STEP * self.pair.scale;
        let mut stops = Vec::new();
        loop {
            control.check_at(64 * nodes.len() - 1)?;
            memory::reserve(nodes, 32)?;
            let from = nodes[nodes.len() - 1];
            let is_ahead = |ball: &&Ball| {
                ball.holds(from.point)
                    && dot(vector::sub(ball.point, from.point), from.tangent) > 0.0
            };
            if let Some(ball) = self.balls.iter().find(is_ahead) {
                nodes.push(ball.end_after(&from));
                return Ok((End::Open, false));
            }

            // One step, proven if a leaf allows it.
            let proven = self.proven_step(law, &from, sense)?;
            let leaf = proven.map(|(leaf, _)| leaf);
            let step = proven.map(|(_, node)| node);
            let Some(mut to) = step.or_else(|| self.unproven_step(law, &from, sense, length))
            else {
                break;
            };
            length = 2.0 * vector::distance(from.point, to.point);
            let faces_seed = dot(vector::sub(seed.point, from.point), from.tangent) > 0.0;
            let closes = faces_seed && self.is_on_step(law, leaf, [&from, &to], &seed);
            if closes {
                to = seed;
            }
            let is_known = !closes && leaf.is_none() && self.has_traced(law, &to)?;

            // Keep it as far as the first node outside.
            stops.clear();
            with_turns(self.pair, law, &from, &to, &mut stops);
            let outside =
                stops.iter().position(|node| Border::passed_by(self.pair, node).is_some());
            stops.truncate(outside.map_or(stops.len(), |index| index + 1));
            nodes.extend(&stops);
            self.record(law, leaf, [from, stops[stops.len() - 1]])?;
            if outside.is_some() || is_known {
                return Ok((End::Open, outside.is_some()));
            }
            if closes {
                return Ok((End::Closed, false));
            }
        }
        let last = nodes[nodes.len() - 1];
        let is_just_ahead = |ball: &&Ball| {
            let way = vector::sub(ball.point, last.point);
            let length = vector::norm(way);
            length <= NEAR_POLE * self.pair.scale && dot(way, last.tangent) > LEAST_COSINE * length
        };
        match self.balls.iter().find(is_just_ahead).filter(|_| law == Law::Valley) {
            Some(ball) => nodes.push(ball.end_after(&last)),
            None => self.dead_ends.push(last.point),
        }
        Ok((End::Open, false))
    }

    /// Visits the leaves that hold a site.
    fn visit_leaves(&self, site: Site, mut visit: impl FnMut(usize, &Leaf)) -> Result<()> {
        let holds = |bounds: &Bounds| bounds.contains(first_three(site)).then_some(0.0);
        self.index.search(holds, |number| {
            if self.leaves[number].contains(site) {
                visit(number, &self.leaves[number]);
            }
            Ok(f64::INFINITY)
        })
    }

    /// The end of the arc that reaches farthest from a node, and its leaf.
    fn proven_step(
        &self,
        law: Law,
        from: &CurvePoint,
        sense: f64,
    ) -> Result<Option<(usize, CurvePoint)>> {
        /// A shorter step, over the size of the leaf, gains nothing.
        const LEAST: f64 = 0.01;
        let mut best = None;
        let mut longest = 0.0;
        self.visit_leaves(from.site, |number, leaf| {
            let value = from.site[leaf.axis];
            let rate = from.heading[leaf.axis];
            let target = if rate > 0.0 { leaf.proven.upper } else { leaf.proven.lower };
            let is_useful = (leaf.proven.lower..=leaf.proven.upper).contains(&value)
                && (target - value).abs() > LEAST * leaf.half[leaf.axis];
            if law == Law::Crossing && is_useful && (target - value) / rate > longest {
                longest = (target - value) / rate;
                best = Some((number, target));
            }
        })?;
        Ok(best.and_then(|(number, target)| {
            let leaf = &self.leaves[number];
            let node = law.node(self.pair, leaf.guess(target), from.heading, leaf.axis)?;
            let directed = if sense < 0.0 { node.reversed() } else { node };
            // Rounding must not carry the node out of a box on whose face it lies.
            let mut within = node.site;
            within[leaf.axis] = leaf.middle[leaf.axis];
            leaf.contains(within).then_some((number, directed))
        }))
    }

    fn unproven_step(
        &self,
        law: Law,
        from: &CurvePoint,
        sense: f64,
        wish: f64,
    ) -> Option<CurvePoint> {
        if self.unproven.len() >= MAX_UNPROVEN {
            return None;
        }
        // Land in a ball rather than leap over it.
        let room = |ball: &Ball| {
            (vector::distance(from.point, ball.point) - 0.5 * ball.radius).max(ball.radius / 4.0)
        };
        let fastest = from.heading.iter().fold(0.0, |most, rate| rate.abs().max(most));
        let longest = LONGEST_STEP * self.pair.scale.min(2.0 / fastest);
        let mut length = self.balls.iter().map(room).fold(wish.min(longest), f64::min);

        let shortest = (4.0 * from.slack).min(0.01 * longest).max(16.0 * self.pair.noise);
        let axis = from.main_axis(from.heading);
        while length >= shortest {
            let guess = moved(from.site, length, from.heading);
            let is_sound = |to: &CurvePoint| {
                let drift = to.length_of(moved(to.site, -1.0, guess));
                drift <= MOST_DRIFT * length && dot(from.tangent, to.tangent) >= LEAST_COSINE
            };
            let directed = |to: CurvePoint| {
                if law == Law::Crossing && sense < 0.0 { to.reversed() } else { to }
            };
            let to = law.node(self.pair, guess, from.heading, axis).map(directed).filter(is_sound);
            if to.is_some() {
                return to;
            }
            length *= 0.5;
        }
        None
    }

    fn record(&mut self, law: Law, leaf: Option<usize>, ends: [CurvePoint; 2]) -> Result<()> {
        if let Some(number) = leaf {
            let [start, end] = ends.map(|node| node.site[self.leaves[number].axis]);
            self.traced[number].push(Interval::between(start, end));
        } else {
            memory::reserve(&mut self.unproven, 1)?;
            self.unproven.push((law, ends));
        }
        Ok(())
    }

    fn has_traced(&self, law: Law, node: &CurvePoint) -> Result<bool> {
        let mut is_traced = false;
        self.visit_leaves(node.site, |number, leaf| {
            let value = node.site[leaf.axis];
            let slack =
                (4.0 * node.slack / node.speeds[leaf.axis]).min(0.01 * leaf.half[leaf.axis]);
            let holds =
                |range: &Interval| range.lower - slack <= value && value <= range.upper + slack;
            is_traced |= self.traced[number].iter().any(holds);
        })?;
        let is_on = |(own, [from, to]): &(Law, [CurvePoint; 2])| {
            *own == law && self.is_on_step(law, None, [from, to], node)
        };
        Ok(is_traced || self.unproven[..self.earlier].iter().any(is_on))
    }

    /// Whether a point of some curve is on the one between the ends of a step.
    fn is_on_step(
        &self,
        law: Law,
        leaf: Option<usize>,
        [from, to]: [&CurvePoint; 2],
        node: &CurvePoint,
    ) -> bool {
        if let Some(leaf) = leaf.map(|number| &self.leaves[number]) {
            let [start, end, value] = [from, to, node].map(|node| node.site[leaf.axis]);
            return leaf.contains(node.site) && (value - start) * (end - value) >= 0.0;
        }
        let slack = 8.0 * (node.slack + from.slack);
        let square = |offset: Point| dot(offset, offset);
        let reach = 2.0 * (square(vector::sub(to.point, from.point)) + slack * slack);
        if square(vector::sub(node.point, from.point)) > reach {
            return false;
        }
        let segment = Segment::new(from, to);
        let (tau, distance) = segment.nearest(node.point);
        let is_at_an_end = tau == 0.0 || tau == 1.0;
        if distance > slack + if is_at_an_end { 0.0 } else { 0.02 * segment.length } {
            return false;
        }
        // Another branch may run close by, so find this one's point beside the node.
        let [mut guess, heading] = segment.at(tau);
        let axis = from.main_axis(heading);
        guess[axis] = node.site[axis];
        let is_same = |own: CurvePoint| own.length_of(moved(own.site, -1.0, node.site)) <= slack;
        law.node(self.pair, guess, heading, axis).is_some_and(is_same)
    }

    /// Replaces the last node, which is outside, by the place where the curve leaves.
    fn cut_end(&mut self, law: Law, nodes: &mut Vec<CurvePoint>) {
        // Past a corner, the cut at one border is still outside another.
        for _ in 0..4 {
            let Some(border) = nodes.last().and_then(|last| Border::passed_by(self.pair, last))
            else {
                return;
            };
            let is_deep = |node: &CurvePoint| border.depth(node) > border.margin(self.pair, node);
            let is_inside = |node: &CurvePoint| border.depth(node) >= 0.0;

            // A curve that was well inside ends on the border, and one that ran along it at the
            // margin.
            let (kept, depth) = match nodes.iter().rposition(is_deep) {
                Some(deep) => {
                    (deep + nodes[deep..].iter().take_while(|node| is_inside(node)).count(), 0.0)
                }
                None => (nodes.len() - 1, -0.5 * border.margin(self.pair, &nodes[nodes.len() - 1])),
            };
            if kept == 0 {
                return;
            }
            let cut =
                border.cut(self.pair, law, Segment::new(&nodes[kept - 1], &nodes[kept]), depth);
            let is_apart =
                |cut: &CurvePoint| vector::distance(cut.point, nodes[kept - 1].point) > cut.slack;
            let replaces = cut.as_ref().is_some_and(|cut| !is_apart(cut));
            if cut.is_none() && depth == 0.0 {
                self.dead_ends.push(nodes[kept - 1].point);
            }
            nodes.truncate(kept - usize::from(replaces));
            nodes.extend(cut);
        }
    }
}

fn first_three([u, v, s, _]: Site) -> Point {
    [u, v, s]
}

fn reverse(nodes: &mut [CurvePoint]) {
    nodes.reverse();
    nodes.iter_mut().for_each(|node| *node = node.reversed());
}
