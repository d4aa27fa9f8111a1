//! Boxes along the coordinate axes.

use serde::{Deserialize, Serialize};

use super::{Point, vector};

/// A box along the coordinate axes. In the plane both third components are zero.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    /// The least of each coordinate.
    pub lower: Point,
    /// The greatest of each coordinate.
    pub upper: Point,
}

impl Bounds {
    /// The smallest box that holds the points, if there are any.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        let mut points = points.into_iter();
        let mut bounds = points.next().map(|point| Self { lower: point, upper: point })?;
        for point in points {
            // Comparisons are several times faster than `f64::min`.
            for k in 0..3 {
                let (lower, upper) = (bounds.lower[k], bounds.upper[k]);
                bounds.lower[k] = if point[k] < lower { point[k] } else { lower };
                bounds.upper[k] = if point[k] > upper { point[k] } else { upper };
            }
        }
        Some(bounds)
    }

    /// The smallest box that holds both.
    pub fn union(self, other: Self) -> Self {
        Self {
            lower: std::array::from_fn(|k| self.lower[k].min(other.lower[k])),
            upper: std::array::from_fn(|k| self.upper[k].max(other.upper[k])),
        }
    }

    /// The middle of the box.
    pub fn centre(&self) -> Point {
        vector::step(vector::scale(self.lower, 0.5), 0.5, self.upper)
    }

    /// The length of the diagonal.
    pub fn diagonal(&self) -> f64 {
        vector::distance(self.lower, self.upper)
    }

    /// Whether the two boxes share a point.
    #[inline]
    pub(crate) fn meets(&self, other: &Self) -> bool {
        (0..3).all(|k| self.lower[k] <= other.upper[k] && other.lower[k] <= self.upper[k])
    }

    /// The distance from a point to the box: zero inside it.
    #[inline]
    pub(crate) fn distance_to(&self, point: Point) -> f64 {
        let gap = |k: usize| (self.lower[k] - point[k]).max(point[k] - self.upper[k]).max(0.0);
        vector::norm(std::array::from_fn(gap))
    }
}
