//! A sample of the points that tells how far apart all of them are, at any place.

use crate::control::{Control, memory};
use crate::error::Result;
use crate::fit::data::density::ball_section;
use crate::fit::data::kd_tree::KdTree;
use crate::fit::data::outliers::median;
use crate::geometry::Point;

/// The size of the sample. Up to this many points are all guides.
pub(super) const GUIDES: usize = 1 << 15;
/// The width of the finest cells over the spacing. On scans, 0.6 gains 2% in error for 40% more
/// time, and 1 loses 4%.
pub(super) const CELL_OVER_SPACING: f64 = 0.8;
/// In the plane and in space: the neighbours whose ball gives the density, as in `density`.
const NEIGHBOURS: [usize; 2] = [6, 12];
/// The guides at which the median spacing is measured.
const PROBES: usize = 512;

pub(super) struct Guides {
    dimension: usize,
    /// Without repeats.
    points: Vec<Point>,
    tree: KdTree,
    /// The points that each guide stands for.
    share: f64,
    median_spacing: f64,
}

impl Guides {
    /// `sample` is drawn from `count` points.
    pub(super) fn new(
        dimension: usize,
        sample: impl ExactSizeIterator<Item = Point>,
        count: usize,
        control: &Control,
    ) -> Result<Self> {
        let mut points = memory::collect(sample)?;
        let share = count as f64 / points.len() as f64;
        points.sort_unstable_by_key(|point| point.map(f64::to_bits));
        points.dedup();
        let tree = KdTree::new(&points, control)?;
        let mut guides = Self { dimension, points, tree, share, median_spacing: 0.0 };
        let probes = guides.points.iter().step_by(guides.points.len().div_ceil(PROBES));
        let mut spacings: Vec<f64> = probes.map(|&point| guides.spacing(point)).collect();
        guides.median_spacing = median(&mut spacings);
        Ok(guides)
    }

    /// The length that a point stands for near `place`, or the root of the area.
    pub(super) fn spacing(&self, place: Point) -> f64 {
        let mut nearest = Vec::new();
        self.tree.nearest_k(place, NEIGHBOURS[self.dimension - 2] + 1, &mut nearest);
        let radius = nearest.last().map_or(0.0, |near| near.0.sqrt());
        let others = (nearest.len() - 1).max(1) as f64;
        let measure = ball_section(self.dimension, radius) / (others * self.share);
        if self.dimension == 2 { measure } else { measure.sqrt() }
    }

    pub(super) fn median_spacing(&self) -> f64 {
        self.median_spacing
    }

    /// The nearest guide and its distance.
    pub(super) fn nearest(&self, place: Point) -> (Point, f64) {
        let (index, square) = self.tree.nearest(place);
        (self.points[index], square.sqrt())
    }
}
