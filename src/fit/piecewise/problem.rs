//! What the levels of one fit are asked for. All lengths are those of the unit cube.

use super::guides::Guides;
use super::noise::Noise;
use super::samples::Sample;
use crate::geometry::{Point, vector};

#[derive(Clone, Copy)]
pub(super) struct SplineProblem<'a> {
    pub dimension: usize,
    /// In Morton order.
    pub samples: &'a [Sample],
    pub anchors: &'a [Anchor],
    pub guides: &'a Guides,
    pub noise: Noise,
    pub trust: Trust,
    /// A misfit under this is not worth a finer level.
    pub tolerance: f64,
    /// A distance that every point must come within, however fine that makes the cells.
    pub bound: Option<f64>,
    /// Whether the bound is all that is asked for, so that no lesser detail is sought.
    pub is_frugal: bool,
}

/// A place whose side is known, away from the samples.
#[derive(Clone, Copy)]
pub(super) struct Anchor {
    pub point: Point,
    /// The distance to the nearest sample.
    pub clearance: f64,
    /// What the function should be there.
    pub value: f64,
}

impl Anchor {
    /// Whether it makes an anchor at this point needless.
    pub(super) fn covers(&self, point: Point) -> bool {
        vector::distance(self.point, point) < self.clearance
    }
}

/// How far the gradient at a point without noise may miss its normal, for the cost of one unit of
/// bending. The figures gave the least error on scans of ten bodies, at 5,000 points each.
#[derive(Clone, Copy)]
pub(super) struct Trust {
    /// Along the normal. This is loose, since no distance function fits into a thin wall.
    pub slope: f64,
    /// Across it.
    pub tilt: f64,
}

impl Trust {
    /// For the caller's normals.
    pub(super) const GIVEN: Self = Self { slope: 0.3, tilt: 0.07 };
    /// For normals from neighbouring points. They barely count, so that the few which point the
    /// wrong way are outvoted.
    pub(super) const ESTIMATED: Self = Self { slope: 4.0, tilt: 4.0 };
    /// For normals among which are those of outliers.
    pub(super) const DOUBTED: Self = Self { slope: 1.0, tilt: 1.0 };
    /// For normals from an earlier fit.
    pub(super) const RENEWED: Self = Self { slope: 0.6, tilt: 0.7 };
}
