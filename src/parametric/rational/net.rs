//! Control points and weights, as the caller gave them.

use std::array::from_fn;

use dashu_ratio::RBig;

use super::check_finite;
use crate::control::memory;
use crate::error::Result;
use crate::exact::number::decimal_value;
use crate::geometry::{Point, Points};

/// Control points of one shape, and of all its Bézier pieces together.
pub(super) const MAX_CONTROL_POINTS: usize = 1 << 24;

#[derive(Debug)]
pub(super) struct WeightedPoints {
    points: Vec<(Point, f64)>,
    /// A power of two that brings the weights to at most 1, so that no product overflows.
    weight_scale: f64,
}

impl WeightedPoints {
    /// `count` is the number of control points that the degrees or knots call for.
    pub(super) fn new(points: Points, weights: Option<&[f64]>, count: usize) -> Result<Self> {
        ensure!(
            count <= MAX_CONTROL_POINTS,
            LimitExceeded,
            "{count} control points are past the limit of {MAX_CONTROL_POINTS}"
        );
        ensure!(
            points.len() == count,
            InvalidArgument,
            "there are {} control points, but the degrees and knots call for {count}",
            points.len()
        );
        let mut largest = 1.0;
        if let Some(weights) = weights {
            let given = weights.len();
            ensure!(given == count, InvalidArgument, "{given} weights for {count} control points");
            check_finite(weights, "weights")?;
            largest = weights.iter().fold(0.0, |largest, weight| weight.abs().max(largest));
            ensure!(largest.is_normal(), Degenerate, "all weights are zero; use positive ones");
        }
        let weight = |at: usize| weights.map_or(1.0, |weights| weights[at]);
        let points = memory::collect((0..count).map(|at| (points.get(at), weight(at))))?;
        Ok(Self { points, weight_scale: (-largest.log2().ceil()).exp2() })
    }

    /// The control points with these indices.
    pub(super) fn select(&self, indices: impl Iterator<Item = usize>) -> Self {
        Self { points: indices.map(|at| self.points[at]).collect(), ..*self }
    }

    /// Each control point and its weight.
    pub(super) fn points(&self) -> &[(Point, f64)] {
        &self.points
    }

    pub(super) fn len(&self) -> usize {
        self.points.len()
    }

    pub(super) fn has_weight(&self, index: usize) -> bool {
        self.points[index].1 != 0.0
    }

    #[inline]
    pub(super) fn homogeneous(&self, index: usize) -> [f64; 4] {
        let ([x, y, z], given) = self.points[index];
        let weight = given * self.weight_scale;
        [x * weight, y * weight, z * weight, weight]
    }

    pub(super) fn exact_homogeneous(&self, index: usize) -> [RBig; 4] {
        let (point, given) = self.points[index];
        let weight = decimal_value(given);
        from_fn(|k| {
            point.get(k).map_or_else(|| weight.clone(), |&entry| decimal_value(entry) * &weight)
        })
    }

    /// Adds a multiple of a homogeneous control point.
    #[inline]
    pub(super) fn accumulate(&self, sum: &mut [f64; 4], index: usize, basis: f64) {
        let point = self.homogeneous(index);
        for k in 0..4 {
            sum[k] += basis * point[k];
        }
    }

    pub(super) fn projected([x, y, z, w]: [f64; 4]) -> Point {
        [x / w, y / w, z / w]
    }
}
