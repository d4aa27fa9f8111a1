//! The global minimum of a goal over the zero set, by branch and bound.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::clearance::Neighbourhood;
use super::descent::Goal;
use super::slab::{self, Block, Slab};
use super::variety::Variety;
use super::{Best, DISTANCE_GAP, Pending};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};

/// The multiplications that one search may spend, and the fewest and most blocks it may split.
const WORK: usize = 400_000_000;
const SPLITS: (usize, usize) = (300, 20_000);
/// Multiplications between two polls of the control.
const POLL_WORK: usize = 1_000_000;
/// A tree with more nodes than this is dropped before the next search.
const KEPT_NODES: usize = 100_000;
/// The tolerance never falls below this fraction of the coordinates.
const COORDINATE_GAP: f64 = 1e-14;
/// Blur is followed up to this fraction of the distance.
const LONGEST_BLUR: f64 = 1e-2;
/// The search for a first zero grows its cube by this factor, this many times.
const GROWTH: f64 = 16.0;
const GROWTHS: i32 = 16;

struct Node {
    block: Block,
    slabs: [Slab; 2],
    lost: bool,
    /// A zero near the centre, and the children that may hold zeros, once it has been split.
    inside: Option<(Option<Point>, Range<usize>)>,
}

/// A tree of blocks that grows on demand. Its nodes do not depend on the goal, so one tree serves
/// many searches and never changes their results.
pub(in crate::query::measure) struct Search<'a> {
    variety: &'a Variety,
    nodes: Vec<Node>,
    /// The half-width of each root cube, and its node unless it is empty.
    roots: Vec<(f64, Range<usize>)>,
}

/// The best zero so far.
struct Leader {
    local: Point,
    cost: f64,
    /// What another zero must gain to replace it.
    tolerance: f64,
    /// The local radius round it that holds no better zero.
    clear: f64,
}

impl<'a> Search<'a> {
    pub fn new(variety: &'a Variety) -> Self {
        Self { variety, nodes: Vec::new(), roots: Vec::new() }
    }

    /// An empty tree for the same zero set.
    pub fn fork(&self) -> Self {
        Self::new(self.variety)
    }

    /// A local point of the zero set, if one can be found.
    pub fn any_zero(&mut self, control: &Control) -> Result<Option<Point>> {
        let origin = [0.0; 3];
        for growth in 0..GROWTHS {
            let half = 2.0 * GROWTH.powi(growth);
            let start = self.variety.project(origin, half);
            let found = self.minimize(Goal::Near(origin), start, half, |_| f64::MAX, control)?;
            if let Some(best) = found {
                return Ok(Some(self.variety.frame.to_local(best.point)));
            }
        }
        Ok(None)
    }

    /// The zero nearest to a unit point. `anchor` is any local zero.
    pub fn nearest(&mut self, target: Point, anchor: Point, control: &Control) -> Result<Best> {
        let frame = &self.variety.frame;
        let local = frame.to_local(target);
        let start = self.variety.project(local, vector::distance(local, anchor)).unwrap_or(anchor);
        let stretch = vector::norm(frame.matrix().map(vector::norm));
        let reach = vector::norm(local) + stretch * vector::distance(frame.to_world(start), target);
        // Few distinct roots, so that searches share them.
        let half = 4f64.powf((0.5 * reach.log2()).ceil().max(1.0));
        let floor = COORDINATE_GAP * vector::norm(target);
        let tolerance = |cost: f64| DISTANCE_GAP * cost + floor;
        let best = self.minimize(Goal::Near(target), Some(start), half, tolerance, control)?;
        Ok(best.expect("the search began with a zero"))
    }

    /// The best zero in the cube of this half-width, to a tolerance that may depend on its cost.
    pub fn minimize(
        &mut self,
        goal: Goal,
        start: Option<Point>,
        half: f64,
        tolerance: impl Fn(f64) -> f64,
        control: &Control,
    ) -> Result<Option<Best>> {
        let cost = self.variety.expansion_cost() << self.variety.dimension();
        let budget = (WORK / cost).clamp(SPLITS.0, SPLITS.1);
        let mut leader =
            start.map(|start| self.lead(goal, start, &tolerance, control)).transpose()?;
        let mut heap = BinaryHeap::new();
        let floor = if let Goal::Near(_) = goal { 0.0 } else { f64::NEG_INFINITY };
        let bar = |leader: &Option<Leader>| {
            leader.as_ref().map_or(f64::INFINITY, |leader| leader.cost - leader.tolerance)
        };
        if leader.as_ref().is_none_or(|leader| leader.clear.is_finite()) && floor < bar(&leader) {
            heap.extend(self.root(half)?.map(|index| Pending(floor, index)));
        }
        let (mut unsettled, mut splits) = (f64::INFINITY, 0);
        while let Some(Pending(bound, index)) = heap.pop().filter(|next| next.0 < bar(&leader)) {
            if leader.as_ref().is_some_and(|leader| leader.covers(&self.nodes[index].block)) {
                continue;
            }
            splits += 1;
            if splits % POLL_WORK.div_ceil(cost) == 0 {
                control.check()?;
            }
            let (sample, children) = self.split(index)?;
            let gains =
                |local: &Point| goal.cost(self.variety.frame.to_world(*local)) < bar(&leader);
            if let Some(sample) = sample.filter(gains) {
                leader = Some(self.lead(goal, sample, &tolerance, control)?);
            }
            if splits > budget || self.nodes[index].lost {
                unsettled = unsettled.min(bound);
            }
            if splits > budget {
                break;
            }
            let bounded = children.map(|child| Pending(self.bound(goal, child).max(bound), child));
            heap.extend(bounded.filter(|child| child.0 < bar(&leader)));
        }
        Ok(leader.map(|leader| Best {
            point: self.variety.frame.to_world(leader.local),
            cost: leader.cost,
            uncertainty: leader.tolerance.max(leader.cost - unsettled),
        }))
    }

    fn lead(
        &self,
        goal: Goal,
        start: Point,
        tolerance: impl Fn(f64) -> f64,
        control: &Control,
    ) -> Result<Leader> {
        let (variety, frame) = (self.variety, &self.variety.frame);
        let local = variety.descend(goal, start, control)?;
        let cost = goal.cost(frame.to_world(local));
        let stretch = vector::norm(frame.inverse().map(vector::norm));
        let (mut blur, mut clear) = (0.0f64, 0.0);
        for (index, equation) in variety.equations.iter().enumerate() {
            let around = Neighbourhood::new(variety, index, local);
            blur = blur.max(2.0 * stretch * around.blur(equation.noise_at(local)));
            if let (Goal::Near(target), false) = (goal, variety.is_system()) {
                clear = around.clear_radius(target, tolerance(cost) + blur);
            }
        }
        // At a cusp the blur is much longer one way than the others.
        if let Goal::Near(target) = goal {
            let away = vector::unit(vector::sub(frame.to_world(local), target)).unwrap_or_default();
            let blurred = |length: f64| {
                variety.vanishes(vector::step(local, length, frame.to_local(away)), 0.0)
            };
            while blur > 0.0 && blur < LONGEST_BLUR * cost && blurred(blur) {
                blur *= 2.0;
            }
        }
        Ok(Leader { local, cost, tolerance: tolerance(cost) + blur, clear })
    }

    fn root(&mut self, half: f64) -> Result<Range<usize>> {
        if self.nodes.len() > KEPT_NODES {
            *self = Self::new(self.variety);
        }
        if let Some(root) = self.roots.iter().find(|root| root.0 == half) {
            return Ok(root.1.clone());
        }
        let nodes = self.add([Block::cube(self.variety.dimension(), half)].into_iter())?;
        self.roots.push((half, nodes.clone()));
        Ok(nodes)
    }

    fn add(&mut self, blocks: impl Iterator<Item = Block>) -> Result<Range<usize>> {
        let first = self.nodes.len();
        memory::reserve(&mut self.nodes, 8)?;
        self.nodes.extend(blocks.filter_map(|block| {
            let (slabs, lost) = self.variety.confine(&block)?;
            Some(Node { block, slabs, lost, inside: None })
        }));
        Ok(first..self.nodes.len())
    }

    fn split(&mut self, index: usize) -> Result<(Option<Point>, Range<usize>)> {
        let Node { block, lost, ref inside, .. } = self.nodes[index];
        if let Some(inside) = inside {
            return Ok(inside.clone());
        }
        let sample = self.variety.project(block.centre, 2.0 * block.radius());
        let inside = (sample, if lost { 0..0 } else { self.add(block.children())? });
        self.nodes[index].inside = Some(inside.clone());
        Ok(inside)
    }

    /// A lower bound on the cost of the zeros in a node.
    fn bound(&self, goal: Goal, index: usize) -> f64 {
        let (Node { block, slabs, .. }, frame) = (&self.nodes[index], &self.variety.frame);
        let slabs = &slabs[..1 + usize::from(self.variety.is_system())];
        let (centre, rows) = (frame.to_world(block.centre), vector::transpose(frame.inverse()));
        let along = |direction: Point, from: Point| {
            let cost = std::array::from_fn(|k| block.half[k] * vector::dot(rows[k], direction));
            vector::dot(direction, vector::sub(centre, from)) + slab::least(cost, slabs)
        };
        match goal {
            Goal::Along(direction) => along(direction, [0.0; 3]),
            // A distance is at least its part along any unit vector.
            Goal::Near(target) => {
                let Slab { value, slope, .. } = slabs[0];
                let onto =
                    std::array::from_fn(|k| block.half[k] * (-value * slope[k]).clamp(-1.0, 1.0));
                let towards = vector::sub(vector::add(centre, frame.to_world(onto)), target);
                let slope =
                    std::array::from_fn(|k| slope[k] / block.half[k].max(f64::MIN_POSITIVE));
                let normal = frame.gradient_to_world(slope);
                let normal = vector::scale(normal, vector::dot(normal, towards).signum());
                let directions = [towards, normal].into_iter().filter_map(vector::unit);
                directions.fold(0.0, |best, direction| along(direction, target).max(best))
            }
        }
    }
}

impl Leader {
    fn covers(&self, block: &Block) -> bool {
        let offset = vector::sub(block.centre, self.local).map(f64::abs);
        vector::norm(vector::add(offset, block.half)) <= self.clear
    }
}
