//! The graph that links each point to its nearest others.

use super::kd_tree::KdTree;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};

/// Searches in one task, which take about a millisecond.
const SEARCHES: usize = 512;

/// The same number of nearest other points for each point, nearest first.
pub(crate) struct Neighbours {
    each: usize,
    indices: Vec<u32>,
}

impl Neighbours {
    /// There must be more than `each` points, of moderate size.
    pub(crate) fn new(points: &[Point], each: usize, control: &Control) -> Result<Self> {
        Self::in_tree(&KdTree::new(points, control)?, points, each, control)
    }

    /// The same, for points whose tree is at hand.
    pub(crate) fn in_tree(
        tree: &KdTree,
        points: &[Point],
        each: usize,
        control: &Control,
    ) -> Result<Self> {
        let indices = control.map_chunks(points.len(), SEARCHES, |run, _| {
            let mut indices = memory::with_capacity(each * run.len())?;
            let mut nearest = Vec::new();
            for at in run {
                tree.nearest_others(points[at], at as u32, each, &mut nearest);
                indices.extend(nearest.iter().map(|near| near.1));
            }
            Ok(indices)
        })?;
        Ok(Self { each, indices })
    }

    pub(crate) fn of(&self, index: usize) -> &[u32] {
        &self.indices[index * self.each..][..self.each]
    }

    /// The distance from a point to the last of its neighbours.
    pub(crate) fn radius(&self, points: &[Point], index: usize) -> f64 {
        vector::distance(points[index], points[self.of(index)[self.each - 1] as usize])
    }
}
