//! A box round the zero set, from a global search along each axis.

use super::horizon::Horizon;
use super::hull::Hull;
use super::search::SearchTree;
use super::set::LevelSet;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::vector::{self, IDENTITY, Matrix3};
use crate::geometry::{Bounds, Point};
use crate::zeroset::foot::Goal;

/// If infinity is undecided, zeros are sought out to this many times the size that the coefficients
/// suggest. A zero in the outer half of that counts as unbounded.
const SEARCHED_SIZES: f64 = 256.0;
/// The box may exceed the zero set by this fraction of its diagonal. It only sets default
/// tolerances and where cells start, so more accuracy would be wasted.
const LOOSENESS: f64 = 0.02;

pub(crate) enum Reach {
    Empty,
    Unbounded,
    Bounded {
        /// It holds every zero. Unless `proven`, that is known only out to [`SEARCHED_SIZES`].
        local: Bounds,
        /// It is spanned by zeros, and nearly holds them all.
        unit: Bounds,
        proven: bool,
    },
}

struct Extremes {
    /// Spanned by zeros.
    inner: Bounds,
    /// Holds them all.
    outer: Bounds,
}

impl LevelSet {
    /// `anchor` gives some local zero, if there is one.
    pub fn reach(
        &self,
        hull: Option<&Hull>,
        anchor: impl FnOnce() -> Result<Option<Point>>,
        control: &Control,
    ) -> Result<Reach> {
        let matrix = self.frame.matrix();
        let is_diagonal = (0..3).all(|a| (0..3).all(|b| a == b || matrix[a][b] == 0.0));
        let horizon = match hull {
            Some(&Hull { local, unit }) if is_diagonal => {
                return Ok(Reach::Bounded { local, unit, proven: true });
            }
            Some(hull) => Horizon::Clear(hull.local.reach().into_iter().fold(0.0, f64::max)),
            None => self.horizon(control)?,
        };
        let (half, proven) = match horizon {
            Horizon::Clear(half) => (half, true),
            Horizon::Crossed => return Ok(Reach::Unbounded),
            Horizon::Unknown(size) => (SEARCHED_SIZES * size.max(1.0), false),
        };
        let Some(zero) = anchor()? else { return Ok(Reach::Empty) };
        let mut tree = SearchTree::new(self);
        if let Some(&Hull { local, .. }) = hull {
            let unit = self.extremes(&mut tree, &IDENTITY, zero, half, control)?.inner;
            return Ok(Reach::Bounded { local, unit, proven });
        }
        let Extremes { inner, outer } = self.extremes(&mut tree, matrix, zero, half, control)?;
        if !proven && inner.reach().iter().any(|&entry| entry > 0.5 * half) {
            return Ok(Reach::Unbounded);
        }
        let local = Bounds {
            lower: outer.lower.map(|entry| entry.max(-half)),
            upper: outer.upper.map(|entry| entry.min(half)),
        };
        let unit = match is_diagonal {
            true => inner.image(|point| self.frame.to_world(point)),
            false => self.extremes(&mut tree, &IDENTITY, zero, half, control)?.inner,
        };
        Ok(Reach::Bounded { local, unit, proven })
    }

    /// In the coordinates that `rows` makes of unit ones.
    fn extremes(
        &self,
        tree: &mut SearchTree,
        rows: &Matrix3,
        anchor: Point,
        half: f64,
        control: &Control,
    ) -> Result<Extremes> {
        let start = vector::apply(rows, self.frame.to_world(anchor));
        let sides = (0..self.dimension()).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]);
        let goal = |axis: usize, sign| Goal::Along(vector::scale(rows[axis], sign));

        // Local extremes give a first size, which sets the tolerance of the global ones.
        let mut inner = Bounds::at(start);
        let mut starts = Vec::new();
        for (axis, sign) in sides.clone() {
            let local = self.descend(goal(axis, sign), anchor, control)?;
            inner = inner.union(Bounds::at(vector::apply(rows, self.frame.to_world(local))));
            starts.push(local);
        }

        let mut outer = inner;
        for ((axis, sign), local) in sides.zip(starts) {
            let tolerance = |cost: f64| LOOSENESS * inner.diagonal().max(sign * start[axis] - cost);
            let found = tree.minimize(goal(axis, sign), Some(local), half, tolerance, control)?;
            let best = found.expect("the search began with a zero");
            let mut point = vector::apply(rows, best.point);
            inner = inner.union(Bounds::at(point));
            point[axis] = sign * (best.cost - best.uncertainty);
            outer = outer.union(Bounds::at(point));
        }
        Ok(Extremes { inner, outer: outer.union(inner) })
    }
}
