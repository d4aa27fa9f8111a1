//! Nearest points, by a k-d tree (Friedman, Bentley and Finkel, 1977).
//!
//! The tree is implicit: node `n` holds a run of the entries, and its children `2n` and `2n + 1`
//! the two halves of that run. Unlike `Hierarchy`, it can be cancelled while it is built, takes
//! 32 bytes for a point, and fails with a status when memory runs out.

use std::ops::Range;

use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Point, vector};

/// A run this short is scanned whole. It is about one neighbourhood.
const LEAF: usize = 16;
/// A run this long takes about a millisecond to split, and this many searches take about as long.
const POLLED_RUN: usize = 1 << 14;
const SEARCHES: usize = 512;

/// A squared distance, and the index of the point at that distance.
pub(crate) type Near = (f64, u32);

/// Points whose squared distances neither overflow nor underflow.
#[derive(Clone)]
pub(crate) struct KdTree {
    entries: Vec<(Point, u32)>,
    /// The axis and the coordinate that part each node's children.
    cuts: Vec<(usize, f64)>,
}

impl KdTree {
    pub(crate) fn new(points: &[Point], control: &Control) -> Result<Self> {
        let entries = memory::collect(points.iter().enumerate().map(|(at, &it)| (it, at as u32)))?;
        let cuts = memory::filled((0, 0.0), points.len().div_ceil(LEAF).next_power_of_two())?;
        let mut tree = Self { entries, cuts };
        tree.split(1, 0..points.len(), control)?;
        Ok(tree)
    }

    /// Halves a run across its longest side, and then each half.
    fn split(&mut self, node: usize, run: Range<usize>, control: &Control) -> Result<()> {
        if run.len() <= LEAF {
            return Ok(());
        }
        if run.len() >= POLLED_RUN {
            control.check()?;
        }
        let entries = &mut self.entries[run.clone()];
        let bounds = Bounds::around(entries.iter().map(|entry| entry.0)).expect("a run has points");
        let sides = vector::sub(bounds.upper, bounds.lower);
        let axis = (1..3).fold(0, |best, k| if sides[k] > sides[best] { k } else { best });
        let half = run.len() / 2;
        entries.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        self.cuts[node] = (axis, entries[half].0[axis]);
        self.split(2 * node, run.start..run.start + half, control)?;
        self.split(2 * node + 1, run.start + half..run.end, control)
    }

    /// The index of the nearest point, and its squared distance, which is infinite if there is none.
    pub(crate) fn nearest(&self, point: Point) -> (usize, f64) {
        let mut nearest = [(f64::INFINITY, 0)];
        self.search(1, 0..self.entries.len(), point, [0.0; 3], &mut nearest);
        (nearest[0].1 as usize, nearest[0].0)
    }

    /// Fills `nearest` with the `count` nearest points, or all if there are fewer, nearest first.
    pub(crate) fn nearest_k(&self, point: Point, count: usize, nearest: &mut Vec<Near>) {
        nearest.clear();
        nearest.resize(count.min(self.entries.len()), (f64::INFINITY, 0));
        if !nearest.is_empty() {
            self.search(1, 0..self.entries.len(), point, [0.0; 3], nearest);
        }
    }

    /// For each of the tree's own points, in their order, what `work` makes of its index and its
    /// `count` nearest others. They are visited in the tree's order, which keeps the cache warm.
    pub(crate) fn map_neighbourhoods<R: Copy + Default + Send>(
        &self,
        count: usize,
        control: &Control,
        work: impl Fn(usize, &[Near]) -> R + Sync,
    ) -> Result<Vec<R>> {
        let visited = control.map_chunks(self.entries.len(), SEARCHES, |run, _| {
            let mut nearest = Vec::new();
            let visit = |&(point, index): &(Point, u32)| {
                self.nearest_others(point, index, count, &mut nearest);
                work(index as usize, &nearest)
            };
            Ok(self.entries[run].iter().map(visit).collect())
        })?;
        let mut results = memory::filled(R::default(), visited.len())?;
        for (at, (entry, result)) in self.entries.iter().zip(visited).enumerate() {
            control.check_at(at)?;
            results[entry.1 as usize] = result;
        }
        Ok(results)
    }

    /// Like [`Self::nearest_k`] for the tree's own point of this index, which is left out.
    pub(crate) fn nearest_others(
        &self,
        point: Point,
        index: u32,
        count: usize,
        nearest: &mut Vec<Near>,
    ) {
        self.nearest_k(point, count + 1, nearest);
        nearest.retain(|near| near.1 != index);
        nearest.truncate(count);
    }

    /// `gaps` holds how far the point is outside the node's box along each axis.
    fn search(&self, node: usize, run: Range<usize>, point: Point, gaps: Point, best: &mut [Near]) {
        let last = best.len() - 1;
        if run.len() <= LEAF {
            for &(other, index) in &self.entries[run] {
                let offset = vector::sub(other, point);
                let square = vector::dot(offset, offset);
                if square < best[last].0 {
                    insert(best, (square, index));
                }
            }
            return;
        }
        let (axis, cut) = self.cuts[node];
        let middle = run.start + run.len() / 2;
        let halves = [run.start..middle, middle..run.end];
        let side = usize::from(point[axis] >= cut);
        self.search(2 * node + side, halves[side].clone(), point, gaps, best);
        let mut beyond = gaps;
        beyond[axis] = point[axis] - cut;
        if vector::dot(beyond, beyond) < best[last].0 {
            self.search(2 * node + 1 - side, halves[1 - side].clone(), point, beyond, best);
        }
    }
}

/// Puts `near` into a sorted list, whose last entry drops out.
#[inline]
fn insert(sorted: &mut [Near], near: Near) {
    let mut at = sorted.len() - 1;
    while at > 0 && sorted[at - 1].0 > near.0 {
        sorted[at] = sorted[at - 1];
        at -= 1;
    }
    sorted[at] = near;
}
