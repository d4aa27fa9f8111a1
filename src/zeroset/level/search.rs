//! The global minimum of a goal over the zero set, by branch and bound.
//!
//! Cubes are halved, the one with the least lower bound first. A bound comes from the slabs that
//! confine the zeros in a cube (`slab`), so it tightens with the square of the size. Each cube also
//! offers a zero near its centre. One that beats the leader slides to a local minimum and leads in
//! turn, and `clearance` then rules out the cubes round it.

use std::array::from_fn;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::clearance;
use super::set::{Confinement, LevelSet};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Point, vector};
use crate::zeroset::answers::{DISTANCE_GAP, Nearest};
use crate::zeroset::foot::Goal;
use crate::zeroset::queue::Pending;
use crate::zeroset::slab::{self, Slab};

/// The multiplications that one search may spend, and the fewest and most cubes it may halve. They
/// end a search from the axis of a torus, where a whole circle is equally near.
const WORK: usize = 400_000_000;
const FEWEST_SPLITS: usize = 300;
const MOST_SPLITS: usize = 20_000;
/// Multiplications between two polls of the control.
const POLL_WORK: usize = 1_000_000;
/// A tree with more cubes than this, about 20 MB, is dropped before the next search.
const KEPT_CUBES: usize = 100_000;
/// The tolerance never falls below this fraction of the coordinates.
const COORDINATE_GAP: f64 = 1e-14;
/// Blur is followed up to this fraction of the distance.
const LONGEST_BLUR: f64 = 1e-2;
/// The search for a first zero grows its cube by this factor, this many times: out to 1e18.
const GROWTH: f64 = 16.0;
const GROWTHS: i32 = 16;

/// A local cube that may hold zeros.
struct OpenCube {
    cube: Bounds,
    zeros: Confinement,
    split: Option<Split>,
}

#[derive(Clone)]
struct Split {
    /// A zero near the centre.
    sample: Option<Point>,
    children: Range<usize>,
}

/// A tree of cubes that grows on demand. They do not depend on the goal, so one tree serves many
/// searches and never changes their results.
pub(crate) struct SearchTree<'a> {
    set: &'a LevelSet,
    branches: Vec<OpenCube>,
    /// The half-width of each root cube, and its branch unless it is empty.
    roots: Vec<(f64, Range<usize>)>,
}

/// The best point of a search, in unit coordinates.
pub(super) struct Minimum {
    pub point: Point,
    pub cost: f64,
    /// How far the true least cost may be from `cost`.
    pub uncertainty: f64,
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

impl Leader {
    fn covers(&self, cube: &Bounds) -> bool {
        let offset = vector::sub(cube.centre(), self.local).map(f64::abs);
        vector::norm(vector::add(offset, cube.half())) <= self.clear
    }
}

impl<'a> SearchTree<'a> {
    pub fn new(set: &'a LevelSet) -> Self {
        Self { set, branches: Vec::new(), roots: Vec::new() }
    }

    /// A local point of the zero set, if one can be found.
    pub fn any_zero(&mut self, control: &Control) -> Result<Option<Point>> {
        let origin = [0.0; 3];
        for growth in 0..GROWTHS {
            let half = 2.0 * GROWTH.powi(growth);
            let start = self.set.project(origin, half);
            let found = self.minimize(Goal::Near(origin), start, half, |_| f64::MAX, control)?;
            if let Some(best) = found {
                return Ok(Some(self.set.frame.to_local(best.point)));
            }
        }
        Ok(None)
    }

    /// The zero nearest to a unit point. `anchor` is any local zero.
    pub fn nearest(&mut self, target: Point, anchor: Point, control: &Control) -> Result<Nearest> {
        let frame = &self.set.frame;
        let local = frame.to_local(target);
        let start = self.set.project(local, vector::distance(local, anchor)).unwrap_or(anchor);
        let stretch = vector::frobenius_norm(frame.matrix());
        let reach = vector::norm(local) + stretch * vector::distance(frame.to_world(start), target);
        // Few distinct roots, so that searches share them.
        let half = 4f64.powf((0.5 * reach.log2()).ceil().max(1.0));
        let floor = COORDINATE_GAP * vector::norm(target);
        let tolerance = |cost: f64| DISTANCE_GAP * cost + floor;
        let best = self.minimize(Goal::Near(target), Some(start), half, tolerance, control)?;
        let Minimum { point, cost, uncertainty } = best.expect("the search began with a zero");
        Ok(Nearest { point, distance: cost, uncertainty, parameter: 0.0 })
    }

    /// The best zero in the cube of this half-width, to a tolerance that may depend on its cost.
    pub(super) fn minimize(
        &mut self,
        goal: Goal,
        start: Option<Point>,
        half: f64,
        tolerance: impl Fn(f64) -> f64,
        control: &Control,
    ) -> Result<Option<Minimum>> {
        let split_cost = self.set.cost().enclosure << self.set.dimension();
        let budget = (WORK / split_cost).clamp(FEWEST_SPLITS, MOST_SPLITS);
        let bar = |leader: &Option<Leader>| {
            leader.as_ref().map_or(f64::INFINITY, |leader| leader.cost - leader.tolerance)
        };

        // The first leader often settles the search alone.
        let mut leader =
            start.map(|start| self.lead(goal, start, &tolerance, control)).transpose()?;
        let mut queue = BinaryHeap::new();
        let floor = if let Goal::Near(_) = goal { 0.0 } else { f64::NEG_INFINITY };
        if leader.as_ref().is_none_or(|leader| leader.clear.is_finite()) && floor < bar(&leader) {
            queue.extend(self.root(half)?.map(|item| Pending { bound: floor, item }));
        }

        // The least bound of the cubes that were given up.
        let mut unsettled = f64::INFINITY;
        let mut splits = 0;
        while let Some(Pending { bound, item }) = queue.pop() {
            if bound >= bar(&leader) {
                break;
            }
            if leader.as_ref().is_some_and(|leader| leader.covers(&self.branches[item].cube)) {
                continue;
            }
            splits += 1;
            if splits % POLL_WORK.div_ceil(split_cost) == 0 {
                control.check()?;
            }

            // Try the cube's own zero.
            let Split { sample, children } = self.split(item)?;
            let gains = |local: &Point| goal.cost(self.set.frame.to_world(*local)) < bar(&leader);
            if let Some(better) = sample.filter(gains) {
                leader = Some(self.lead(goal, better, &tolerance, control)?);
            }

            // Queue the halves that may hold a better one.
            if splits > budget || self.branches[item].zeros.lost {
                unsettled = unsettled.min(bound);
            }
            if splits > budget {
                break;
            }
            let bounded = children
                .map(|child| Pending { bound: self.bound(goal, child).max(bound), item: child });
            queue.extend(bounded.filter(|child| child.bound < bar(&leader)));
        }
        Ok(leader.map(|leader| Minimum {
            point: self.set.frame.to_world(leader.local),
            cost: leader.cost,
            uncertainty: leader.tolerance.max(leader.cost - unsettled),
        }))
    }

    /// The local minimum that a zero slides to, and what is proven round it.
    fn lead(
        &self,
        goal: Goal,
        start: Point,
        tolerance: impl Fn(f64) -> f64,
        control: &Control,
    ) -> Result<Leader> {
        let frame = &self.set.frame;
        let local = self.set.descend(goal, start, control)?;
        let cost = goal.cost(frame.to_world(local));
        let stretch = vector::frobenius_norm(frame.inverse());
        let mut blur = 0.0f64;
        let mut clear = 0.0;
        for equation in &self.set.equations {
            let expansion = equation.expand(local);
            blur = blur.max(2.0 * stretch * clearance::blur(&expansion, equation.noise_at(local)));
            if let (Goal::Near(target), false) = (goal, self.set.is_system()) {
                let allowed = tolerance(cost) + blur;
                clear = clearance::clear_radius(&expansion, frame, local, target, allowed);
            }
        }

        // At a cusp the blur is much longer one way than the others.
        if let Goal::Near(target) = goal {
            let away = vector::unit(vector::sub(frame.to_world(local), target)).unwrap_or_default();
            let is_blurred = |length: f64| {
                self.set.vanishes(vector::step(local, length, frame.to_local(away)), 0.0)
            };
            while blur > 0.0 && blur < LONGEST_BLUR * cost && is_blurred(blur) {
                blur *= 2.0;
            }
        }
        Ok(Leader { local, cost, tolerance: tolerance(cost) + blur, clear })
    }

    fn root(&mut self, half: f64) -> Result<Range<usize>> {
        if self.branches.len() > KEPT_CUBES {
            *self = Self::new(self.set);
        }
        if let Some(root) = self.roots.iter().find(|root| root.0 == half) {
            return Ok(root.1.clone());
        }
        let cube = Bounds::cube(self.set.dimension(), [0.0; 3], half);
        let branch = self.add(vec![(cube, self.set.confine(&cube))])?;
        self.roots.push((half, branch.clone()));
        Ok(branch)
    }

    fn add(&mut self, cubes: Vec<(Bounds, Option<Confinement>)>) -> Result<Range<usize>> {
        let first = self.branches.len();
        memory::reserve(&mut self.branches, cubes.len())?;
        let branch =
            |(cube, zeros): (_, Option<_>)| Some(OpenCube { cube, zeros: zeros?, split: None });
        self.branches.extend(cubes.into_iter().filter_map(branch));
        Ok(first..self.branches.len())
    }

    fn split(&mut self, index: usize) -> Result<Split> {
        let OpenCube { cube, zeros, ref split } = self.branches[index];
        if let Some(split) = split {
            return Ok(split.clone());
        }
        let sample = self.set.project(cube.centre(), cube.diagonal());
        let children = if zeros.lost { 0..0 } else { self.add(self.set.confine_halves(&cube))? };
        Ok(self.branches[index].split.insert(Split { sample, children }).clone())
    }

    /// A lower bound on the cost of the zeros in a cube.
    fn bound(&self, goal: Goal, index: usize) -> f64 {
        let OpenCube { cube, zeros, .. } = &self.branches[index];
        let frame = &self.set.frame;
        let slabs = &zeros.slabs[..1 + usize::from(self.set.is_system())];
        let centre = frame.to_world(cube.centre());
        let half = cube.half();
        let local_axes = vector::transpose(frame.inverse());
        let least_along = |direction: Point, from: Point| {
            let cost = from_fn(|k| half[k] * vector::dot(local_axes[k], direction));
            vector::dot(direction, vector::sub(centre, from)) + slab::least(cost, slabs)
        };
        match goal {
            Goal::Along(direction) => least_along(direction, [0.0; 3]),
            // A distance is at least its part along any unit vector. Try the one towards the slab,
            // and the slab's normal.
            Goal::Near(target) => {
                let Slab { value, slope, .. } = slabs[0];
                let onto_slab = from_fn(|k| half[k] * (-value * slope[k]).clamp(-1.0, 1.0));
                let towards = vector::sub(vector::add(centre, frame.to_world(onto_slab)), target);
                let gradient = from_fn(|k| slope[k] / half[k].max(f64::MIN_POSITIVE));
                let normal = frame.gradient_to_world(gradient);
                let facing = vector::scale(normal, vector::dot(normal, towards).signum());
                let directions = [towards, facing].into_iter().filter_map(vector::unit);
                directions.fold(0.0, |best, direction| least_along(direction, target).max(best))
            }
        }
    }
}
