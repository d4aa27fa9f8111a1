//! The signed distance to the zero set, and the nearest point on it.

use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, Points};
use crate::implicit::Implicit;
use crate::zeroset::{Locus, Nearest, Prepared};

/// The fewest and most points that share one search tree.
const FEWEST_SHARING: usize = 16;
const MOST_SHARING: usize = 4096;
/// Points between two polls of the control.
const POLL: usize = 16;

/// The point of the zero set nearest to a given one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Foot {
    /// The nearest point; one of them if there are several.
    pub point: Point,
    /// The distance to it, negative inside. A space curve has no inside.
    pub distance: f64,
    /// How far the true least distance may differ. It is about 1e-11 of the distance, and more
    /// where rounding blurs the zero set or a whole arc of it is equally near.
    pub uncertainty: f64,
}

impl Implicit {
    /// The globally nearest point of the zero set to each point, and the signed distance to it.
    pub fn distances(&self, points: Points, control: &Control) -> Result<Vec<Foot>> {
        let prepared = self.prepared()?;
        let mut feet = at_feet(prepared, points, control, |_, nearest| Foot {
            point: prepared.to_world(nearest.point),
            distance: nearest.distance * prepared.scale,
            uncertainty: nearest.uncertainty * prepared.scale,
        })?;
        let finite = feet.iter().all(|foot| foot.distance.is_finite());
        ensure!(finite, NotFinite, "points: a distance overflows; use a larger unit");
        if prepared.zeros.locus() != Locus::SpaceCurve {
            for (foot, side) in feet.iter_mut().zip(self.sides(points, &control.nested())?) {
                foot.distance *= if side < 0 { -1.0 } else { 1.0 };
            }
        }
        Ok(feet)
    }
}

/// Applies `describe` to each point and its foot, both in unit coordinates.
pub(super) fn at_feet<R: Send>(
    prepared: &Prepared,
    points: Points,
    control: &Control,
    describe: impl Fn(Point, &Nearest) -> R + Sync,
) -> Result<Vec<R>> {
    points.expect_dimension(prepared.dimension)?;
    if points.is_empty() {
        return Ok(Vec::new());
    }
    // The first finder does the work that all the others share.
    drop(prepared.zeros.finder(&control.nested())?);
    let tasks = 2 * control.threads() - 1;
    let chunk = points.len().div_ceil(tasks).clamp(FEWEST_SHARING, MOST_SHARING);
    control.map_chunks(points.len(), chunk, |range, control| {
        let mut finder = prepared.zeros.finder(control)?;
        let one = |index: usize| {
            let target = prepared.to_unit(points.get(index), "points")?;
            let nearest = finder(target, control)?;
            // An unsettled search has spent its whole budget.
            let was_slow = nearest.uncertainty > nearest.distance * f64::EPSILON.sqrt();
            if index.is_multiple_of(POLL) || was_slow {
                control.check()?;
            }
            Ok(describe(target, &nearest))
        };
        range.map(one).collect()
    })
}
