//! Boxes along the coordinate axes.

use std::array::from_fn;

use serde::{Deserialize, Serialize};

use super::vector::{self, Point};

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
                let lower = bounds.lower[k];
                let upper = bounds.upper[k];
                bounds.lower[k] = if point[k] < lower { point[k] } else { lower };
                bounds.upper[k] = if point[k] > upper { point[k] } else { upper };
            }
        }
        Some(bounds)
    }

    /// The smallest box that holds both.
    pub fn union(self, other: Self) -> Self {
        Self {
            lower: from_fn(|k| self.lower[k].min(other.lower[k])),
            upper: from_fn(|k| self.upper[k].max(other.upper[k])),
        }
    }

    /// The middle of the box.
    #[inline]
    pub fn centre(&self) -> Point {
        vector::step(vector::scale(self.lower, 0.5), 0.5, self.upper)
    }

    /// The length of the diagonal.
    #[inline]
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
        vector::norm(from_fn(gap))
    }

    /// The box of one point.
    #[inline]
    pub(crate) fn at(point: Point) -> Self {
        Self { lower: point, upper: point }
    }

    /// The square or cube that reaches `half` from its centre along each axis.
    pub(crate) fn cube(dimension: usize, centre: Point, half: f64) -> Self {
        Self::at(centre).widened(from_fn(|k| if k < dimension { half } else { 0.0 }))
    }

    /// The box grown on both sides of each axis by that axis's margin.
    #[inline]
    pub(crate) fn widened(&self, margins: Point) -> Self {
        Self { lower: vector::sub(self.lower, margins), upper: vector::add(self.upper, margins) }
    }

    /// The box grown on every side by a fraction of its diagonal.
    pub(crate) fn padded(&self, dimension: usize, fraction: f64) -> Self {
        let margin = fraction * self.diagonal();
        self.widened(from_fn(|k| if k < dimension { margin } else { 0.0 }))
    }

    /// The box with no third coordinate, if `dimension` is 2.
    pub(crate) fn in_dimension(mut self, dimension: usize) -> Self {
        if dimension == 2 {
            self.lower[2] = 0.0;
            self.upper[2] = 0.0;
        }
        self
    }

    #[inline]
    pub(crate) fn width(&self, axis: usize) -> f64 {
        self.upper[axis] - self.lower[axis]
    }

    /// How far the box reaches from its centre along each axis.
    #[inline]
    pub(crate) fn half(&self) -> Point {
        vector::step(vector::scale(self.upper, 0.5), -0.5, self.lower)
    }

    /// The greatest absolute value of each coordinate.
    #[inline]
    pub(crate) fn reach(&self) -> Point {
        from_fn(|k| self.lower[k].abs().max(self.upper[k].abs()))
    }

    /// Whether a point is in the closed box.
    #[inline]
    pub(crate) fn contains(&self, point: Point) -> bool {
        (0..3).all(|k| self.lower[k] <= point[k] && point[k] <= self.upper[k])
    }

    /// Whether all of another box is in this one.
    pub(crate) fn encloses(&self, inner: &Self) -> bool {
        self.contains(inner.lower) && self.contains(inner.upper)
    }

    /// The corner that is upper on the axes whose bits are set in `index`.
    #[inline]
    pub(crate) fn corner(&self, index: usize) -> Point {
        from_fn(|k| if index >> k & 1 == 0 { self.lower[k] } else { self.upper[k] })
    }

    /// The box round the image of this one under an affine map.
    pub(crate) fn image(&self, map: impl Fn(Point) -> Point) -> Self {
        Self::around((0..8).map(|index| map(self.corner(index)))).expect("a box has corners")
    }

    /// The parts made by halving every axis along which the box is not flat.
    pub(crate) fn halves(self) -> impl Iterator<Item = Self> {
        let centre = Self::at(self.centre());
        let is_distinct =
            move |index: &usize| (0..3).all(|k| self.width(k) > 0.0 || index >> k & 1 == 0);
        (0..8).filter(is_distinct).map(move |index| centre.union(Self::at(self.corner(index))))
    }
}
