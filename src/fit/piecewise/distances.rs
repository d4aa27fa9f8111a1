//! The distances between the points and a proven zero set, both ways, in the unit cube.

use super::feet::{self, Foot};
use super::outline;
use super::problem::Anchor;
use super::repair::Repaired;
use super::samples;
use super::scan::Scan;
use crate::control::Control;
use crate::error::Result;
use crate::fit::data::kd_tree::KdTree;
use crate::geometry::{Point, vector};
use crate::implicit::piecewise::spline::Spline;

/// The places of the zero set from which the distance to the points is measured.
const PROBES: usize = 4096;
/// They put a probe within a thousandth of its cell.
const BISECTIONS: usize = 10;
/// A foot within this many spacings is trusted. From a farther one, a second walk is made.
const TRUSTED: f64 = 0.5;
/// In the plane and in space: a point supports the zero set within this many spacings. Random points
/// leave a share of exp(−2r) and exp(−πr²) farther than r from them all.
const SUPPORTED: [f64; 2] = [6.0, 2.5];
/// A distance is proven with this much to spare, so that no other measure of it is over the limit.
const SAFETY: f64 = 0.99;
/// A foot is bracketed within this fraction of the limit.
const BRACKET: f64 = 0.05;
/// Points in one task.
pub(super) const WALKS: usize = 4096;

/// Points spread over a zero set.
pub(super) struct Probes<'a> {
    spline: &'a Spline,
    points: Vec<Point>,
    /// The length or area that each stands for, up to a common factor.
    sizes: Vec<f64>,
    tree: KdTree,
    trusted: f64,
    rounding: f64,
}

/// The distances from the zero set to the points.
pub(super) struct Reverse {
    pub rms: f64,
    pub largest: f64,
    pub unsupported_share: f64,
}

impl<'a> Probes<'a> {
    pub(super) fn new(fit: &'a Repaired, scan: &Scan, control: &Control) -> Result<Self> {
        let Repaired { spline, dissection, .. } = fit;
        // Discs are drawn in proportion to their size, since gaps in the data have few, large ones.
        let size =
            |disc: usize| dissection.discs[disc].cube.width().powi(scan.dimension as i32 - 1);
        let step = (0..dissection.discs.len()).map(size).sum::<f64>() / PROBES as f64;
        let mut points = Vec::new();
        let mut sizes = Vec::new();
        let mut unspent = 0.5 * step;
        for (index, disc) in dissection.discs.iter().enumerate() {
            control.check_at(index)?;
            unspent += size(index);
            let draws = (unspent / step).floor();
            if draws >= 1.0 {
                unspent -= draws * step;
                points.push(disc.point(spline, BISECTIONS));
                sizes.push(draws);
            }
        }
        let tree = KdTree::new(&points, control)?;
        let trusted = TRUSTED * scan.guides.median_spacing();
        Ok(Self { spline, points, sizes, tree, trusted, rounding: dissection.error })
    }

    /// The nearest point of the zero set that is found. Its distance is never too small.
    #[inline]
    pub(super) fn foot(&self, point: Point) -> Foot {
        let direct = feet::walk(self.spline, point, point);
        if let Some(foot) = direct.filter(|foot| foot.distance <= self.trusted) {
            return foot;
        }
        let probe = self.points[self.tree.nearest(point).0];
        let at_probe =
            Foot { point: probe, normal: [0.0; 3], distance: vector::distance(point, probe) };
        let found = [direct, feet::walk(self.spline, point, probe)].into_iter().flatten();
        found.min_by(|a, b| a.distance.total_cmp(&b.distance)).unwrap_or(at_probe)
    }

    /// The distance of a point. Under `exact_from` it may be a quicker estimate.
    #[inline]
    pub(super) fn distance(&self, point: Point, exact_from: f64) -> f64 {
        let estimate = feet::estimate(self.spline, point);
        let is_enough = |distance: &f64| *distance < exact_from.min(self.trusted);
        estimate.filter(is_enough).unwrap_or_else(|| self.foot(point).distance)
    }

    /// The distance of a point, unless a change of sign proves that it is under `limit`.
    #[inline]
    pub(super) fn distance_beyond(&self, point: Point, limit: f64) -> Option<f64> {
        let has_zero = |centre: Point, direction: Point, radius: f64| {
            let value = |step: f64| self.spline.value(vector::step(centre, step, direction));
            radius > 0.0 && value(radius) > self.rounding && value(-radius) < -self.rounding
        };
        let uphill = vector::unit(self.spline.jet::<1>(point).gradient).unwrap_or_default();
        if has_zero(point, uphill, SAFETY * limit) {
            return None;
        }
        // That segment may have passed through a thin wall.
        let foot = self.foot(point);
        let radius = (SAFETY * limit - foot.distance).min(BRACKET * limit);
        (!has_zero(foot.point, foot.normal, radius)).then_some(foot.distance)
    }

    /// Anchors for the horns of a curve, where it is farther than `limit` from the scan's polygon.
    pub(super) fn horns(&self, scan: &Scan, limit: f64, control: &Control) -> Result<Vec<Anchor>> {
        let mut anchors: Vec<Anchor> = Vec::new();
        for &point in self.points.iter().filter(|_| !scan.polygon.is_empty()) {
            let (corner, clearance) = scan.guides.nearest(point);
            let is_horn = clearance > limit && clearance > limit.hypot(scan.guides.spacing(corner));
            if is_horn && !anchors.iter().any(|anchor| anchor.covers(point)) {
                control.check()?;
                let value =
                    if outline::is_inside(&scan.polygon, point) { -clearance } else { clearance };
                anchors.push(Anchor { point, clearance, value });
            }
        }
        Ok(anchors)
    }

    /// Each point stands for a disc in its tangent plane, so a perfect fit is at distance zero.
    pub(super) fn reverse(&self, scan: &Scan, control: &Control) -> Result<Reverse> {
        let distances = control.map_chunks(self.points.len(), 256, |run, _| {
            Ok(self.points[run].iter().map(|&probe| to_data(scan, probe)).collect())
        })?;
        let total: f64 = self.sizes.iter().sum();
        let weighted = || distances.iter().zip(&self.sizes);
        let squares: f64 = weighted().map(|((distance, _), size)| size * distance * distance).sum();
        let unsupported = weighted().filter(|((_, is_supported), _)| !is_supported);
        Ok(Reverse {
            rms: (squares / total).sqrt(),
            largest: distances.iter().map(|entry| entry.0).fold(0.0, f64::max),
            unsupported_share: unsupported.fold(0.0, |sum, (_, size)| sum + size) / total,
        })
    }
}

/// The distance from a place to the disc of the nearest point, and whether it lies over that disc.
fn to_data(scan: &Scan, place: Point) -> (f64, bool) {
    let (guide, to_guide) = scan.guides.nearest(place);
    let radius = SUPPORTED[scan.dimension - 2] * scan.guides.spacing(guide);
    let near_place = samples::around(&scan.samples, place, radius.min(to_guide));
    let candidates = near_place.chain(samples::around(&scan.samples, guide, 0.0));
    let square = |point: Point| vector::dot(vector::sub(point, place), vector::sub(point, place));
    let nearest = candidates.min_by(|a, b| square(a.point).total_cmp(&square(b.point)));
    let Some(nearest) = nearest else { return (to_guide, false) };

    let offset = vector::sub(place, nearest.point);
    let height = vector::dot(offset, nearest.normal());
    let aside = vector::norm(vector::step(offset, -height, nearest.normal()));
    (height.hypot((aside - radius).max(0.0)), vector::norm(offset) <= radius)
}
