//! Nearest neighbours, and points that have none nearby.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::control::Control;
use crate::error::Result;
use crate::fit::cloud::Site;
use crate::geometry::{Bounds, Frame, Point, vector};

/// Searches in one task.
const SEARCHES: usize = 512;
/// A stray is this many times farther from its neighbours than the median point is.
const STRAY_RATIO: f64 = 4.0;
/// The neighbours that decide it: more than would be outliers together by chance.
const STRAY_NEIGHBOURS: usize = 8;

/// The same number of nearest other points for each point, nearest first.
pub(super) struct Neighbours {
    each: usize,
    indices: Vec<usize>,
}

impl Neighbours {
    /// There must be more than `each` points, of moderate size.
    pub(super) fn new(points: &[Point], each: usize, control: &Control) -> Result<Self> {
        let entries = points.iter().enumerate().map(|(at, &point)| GeomWithData::new(point, at));
        let tree = RTree::bulk_load(entries.collect());
        let indices = control.map_chunks(points.len(), SEARCHES, |range, _| {
            let nearest = |at: usize| {
                let all = tree.nearest_neighbor_iter(&points[at]).map(|entry| entry.data);
                all.filter(move |&other| other != at).take(each)
            };
            Ok(range.flat_map(nearest).collect())
        })?;
        Ok(Self { each, indices })
    }

    pub(super) fn of(&self, index: usize) -> &[usize] {
        &self.indices[index * self.each..][..self.each]
    }

    /// The distance from a point to the last of its neighbours.
    pub(super) fn radius(&self, points: &[Point], index: usize) -> f64 {
        vector::distance(points[index], points[self.of(index)[self.each - 1]])
    }
}

/// Removes isolated points, which would spoil the frame, the normals and the start of a robust fit.
pub(in crate::fit) fn drop_strays(
    dimension: usize,
    sites: &mut Vec<Site>,
    control: &Control,
) -> Result<()> {
    let bounds = Bounds::around(sites.iter().map(|site| site.point));
    let Some(bounds) = bounds.filter(|_| sites.len() > 2 * STRAY_NEIGHBOURS) else { return Ok(()) };
    let frame = Frame::around(dimension, &bounds)?;
    let points: Vec<Point> = sites.iter().map(|site| frame.to_local(site.point)).collect();
    let neighbours = Neighbours::new(&points, STRAY_NEIGHBOURS, control)?;
    let radii: Vec<f64> = (0..points.len()).map(|at| neighbours.radius(&points, at)).collect();
    let mut positive: Vec<f64> = radii.iter().copied().filter(|&radius| radius > 0.0).collect();
    if 2 * positive.len() > radii.len() {
        let middle = positive.len() / 2;
        let limit = STRAY_RATIO * *positive.select_nth_unstable_by(middle, f64::total_cmp).1;
        let mut radii = radii.into_iter();
        sites.retain(|_| radii.next().is_some_and(|radius| radius <= limit));
    }
    Ok(())
}
