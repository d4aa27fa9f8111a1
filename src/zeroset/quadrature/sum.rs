//! Gathering the Gauss points of many charts.

use super::extremes::tight_bounds;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, thinned};
use crate::zeroset::answers::{Boundary, GaussPoint, Scope, Traced};
use crate::zeroset::foot::Goal;
use crate::zeroset::level::LevelSet;

/// Enough points for a median.
const BLUR_SAMPLES: usize = 200;

/// Gauss points, and an estimate of the error in the sum of their weights.
#[derive(Default)]
pub(crate) struct Sum {
    pub nodes: Vec<GaussPoint>,
    pub error: f64,
}

pub(super) fn total_weight(nodes: &[GaussPoint]) -> f64 {
    nodes.iter().map(|node| node.weight).sum()
}

impl Sum {
    pub fn add(&mut self, part: Self) -> Result<()> {
        memory::reserve(&mut self.nodes, part.nodes.len())?;
        self.nodes.extend(part.nodes);
        self.error += part.error;
        Ok(())
    }

    /// Runs `add` on each of `count` charts, in tasks of `chunk`.
    pub fn over(
        count: usize,
        chunk: usize,
        control: &Control,
        add: impl Fn(usize, &mut Self, &Control) -> Result<()> + Sync,
    ) -> Result<Self> {
        let parts = control.map((0..count).step_by(chunk), |start, control| {
            let mut part = Self::default();
            for index in start..count.min(start + chunk) {
                add(index, &mut part, control)?;
            }
            Ok(part)
        })?;
        let nodes = memory::with_capacity(parts.iter().map(|part| part.nodes.len()).sum())?;
        let mut whole = Self { nodes, error: 0.0 };
        parts.into_iter().try_for_each(|part| whole.add(part))?;
        Ok(whole)
    }

    /// Adds the bounding box, and the errors that no rule can see. The charts have these `vertices`
    /// and are within `tolerance` of the zero set.
    pub(super) fn into_boundary<T>(
        self,
        set: &LevelSet,
        charts: &Traced<T>,
        vertices: &[Point],
        tolerance: f64,
        scope: &Scope,
        control: &Control,
    ) -> Result<Boundary> {
        let climb = |index: usize, direction: Point| {
            let start = set.frame.to_local(vertices[index]);
            Ok(set.frame.to_world(set.descend(Goal::Along(direction), start, control)?))
        };
        let bounds = tight_bounds(vertices, set.dimension(), tolerance, climb, control)?;
        let drift = typical_blur(set, vertices) / scope.size * total_weight(&self.nodes);
        let error = self.error + drift + if charts.certified { 0.0 } else { charts.unresolved };
        Ok(Boundary { nodes: self.nodes, bounds, error, certified: charts.certified })
    }
}

/// The median of how far rounding can move the zero set, over some of its unit points.
pub(super) fn typical_blur(set: &LevelSet, points: &[Point]) -> f64 {
    let mut blurs: Vec<f64> =
        thinned(points, BLUR_SAMPLES).into_iter().map(|point| set.blur(point)).collect();
    blurs.sort_unstable_by(f64::total_cmp);
    blurs.get(blurs.len() / 2).copied().unwrap_or(0.0)
}
