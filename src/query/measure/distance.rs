//! The signed distance to the zero set, and the nearest point on it.

use super::locus::{Best, Geometry, Locus, Loop, Search};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, Points};
use crate::implicit::Implicit;

/// The fewest and most points that share one search tree.
const CHUNK: (usize, usize) = (16, 4096);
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
        let locus = Locus::new(self)?;
        let mut feet = locus.at_feet(points, control, |_, best, _| Foot {
            point: locus.to_world(best.point),
            distance: best.cost * locus.scale,
            uncertainty: best.uncertainty * locus.scale,
        })?;
        let finite = feet.iter().all(|foot| foot.distance.is_finite());
        ensure!(finite, NotFinite, "points: a distance overflows; use a larger unit");
        if !locus.is_space_curve() {
            for (foot, side) in feet.iter_mut().zip(self.sides(points, &control.nested())?) {
                foot.distance *= if side < 0 { -1.0 } else { 1.0 };
            }
        }
        Ok(feet)
    }
}

/// Finds nearest points one after another.
pub(super) enum Finder<'a> {
    /// With a local point of the zero set.
    Algebraic(Search<'a>, Point),
    Fourier(&'a Loop),
}

impl Finder<'_> {
    /// The nearest point to a unit point, and its parameter if the shape is an outline.
    pub fn nearest(&mut self, target: Point, control: &Control) -> Result<(Best, f64)> {
        match self {
            Self::Algebraic(search, anchor) => Ok((search.nearest(target, *anchor, control)?, 0.0)),
            Self::Fourier(curve) => Ok(curve.nearest(target)),
        }
    }

    /// Another finder on the same shape, for another thread.
    pub fn fork(&self) -> Self {
        match self {
            Self::Algebraic(search, anchor) => Self::Algebraic(search.fork(), *anchor),
            Self::Fourier(curve) => Self::Fourier(curve),
        }
    }
}

impl Locus {
    pub(super) fn finder(&self, control: &Control) -> Result<Finder<'_>> {
        match &self.geometry {
            Geometry::Fourier(curve) => Ok(Finder::Fourier(curve)),
            Geometry::Algebraic(variety) => {
                let mut search = Search::new(variety);
                let anchor = search.any_zero(control)?.ok_or_else(super::scope::no_zeros)?;
                Ok(Finder::Algebraic(search, anchor))
            }
        }
    }

    /// Applies `describe` to each point in unit coordinates, its foot, and the foot's parameter.
    pub(super) fn at_feet<R: Send>(
        &self,
        points: Points,
        control: &Control,
        describe: impl Fn(Point, Best, f64) -> R + Sync,
    ) -> Result<Vec<R>> {
        points.expect_dimension(self.dimension)?;
        if points.is_empty() {
            return Ok(Vec::new());
        }
        let finder = self.finder(&control.nested())?;
        let chunk = points.len().div_ceil(2 * control.threads() - 1).clamp(CHUNK.0, CHUNK.1);
        control.map_chunks(points.len(), chunk, |range, control| {
            let mut finder = finder.fork();
            let one = |index: usize| {
                let target = self.to_unit(points.get(index), "points")?;
                let (best, parameter) = finder.nearest(target, control)?;
                // An unsettled search has spent its whole budget.
                if index.is_multiple_of(POLL) || best.uncertainty > best.cost * f64::EPSILON.sqrt()
                {
                    control.check()?;
                }
                Ok(describe(target, best, parameter))
            };
            range.map(one).collect()
        })
    }
}
