//! Boxes along the coordinate axes: of points in the plane or in space, and of parameters.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::array::from_fn;
use super::vector::{self, Point};

/// A closed box along the coordinate axes. In the plane both third components are zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds<const N: usize = 3> {
    /// The least of each coordinate.
    pub lower: [f64; N],
    /// The greatest of each coordinate.
    pub upper: [f64; N],
}

impl<const N: usize> Bounds<N> {
    /// The unit cube.
    pub(crate) const UNIT: Self = Self { lower: [0.0; N], upper: [1.0; N] };

    /// The unit cube of the first `axes` coordinates. The others are zero.
    pub(crate) fn unit(axes: usize) -> Self {
        Self { lower: [0.0; N], upper: from_fn(|k| f64::from(k < axes)) }
    }

    /// The box of one point.
    #[inline]
    pub(crate) fn at(point: [f64; N]) -> Self {
        Self { lower: point, upper: point }
    }

    /// From the least and the greatest value of each coordinate.
    pub(crate) fn from_ends(ends: [[f64; 2]; N]) -> Self {
        Self { lower: from_fn(|k| ends[k][0]), upper: from_fn(|k| ends[k][1]) }
    }

    /// The least and the greatest value of one coordinate.
    #[inline]
    pub(crate) fn ends(&self, axis: usize) -> [f64; 2] {
        [self.lower[axis], self.upper[axis]]
    }

    #[inline(always)]
    pub(crate) fn width(&self, axis: usize) -> f64 {
        self.upper[axis] - self.lower[axis]
    }

    /// The point at the box's own coordinates, which run from 0 to 1.
    #[inline(always)]
    pub(crate) fn site(&self, local: [f64; N]) -> [f64; N] {
        from_fn(|k| self.lower[k] + self.width(k) * local[k])
    }

    /// The inverse of [`Self::site`].
    #[inline]
    pub(crate) fn shares(&self, point: [f64; N]) -> [f64; N] {
        from_fn(|k| (point[k] - self.lower[k]) / self.width(k))
    }

    /// The smallest box that holds both.
    pub fn union(self, other: Self) -> Self {
        Self {
            lower: from_fn(|k| self.lower[k].min(other.lower[k])),
            upper: from_fn(|k| self.upper[k].max(other.upper[k])),
        }
    }

    /// The box grown on both sides of each axis by that axis's margin.
    #[inline]
    pub(crate) fn widened(&self, margins: [f64; N]) -> Self {
        Self {
            lower: from_fn(|k| self.lower[k] - margins[k]),
            upper: from_fn(|k| self.upper[k] + margins[k]),
        }
    }

    /// The box of `M` of the coordinates, from the one numbered `first`.
    pub(crate) fn part<const M: usize>(&self, first: usize) -> Bounds<M> {
        Bounds {
            lower: from_fn(|k| self.lower[first + k]),
            upper: from_fn(|k| self.upper[first + k]),
        }
    }

    /// The box between the images of the lower and the upper corner, under a map that rises along
    /// each axis.
    pub(crate) fn mapped(&self, map: impl Fn([f64; N]) -> [f64; N]) -> Self {
        Self { lower: map(self.lower), upper: map(self.upper) }
    }

    /// The lower half and the upper.
    #[inline(always)]
    pub(crate) fn halves(&self, axis: usize) -> [Self; 2] {
        let cut = |ends: [f64; N]| {
            from_fn(|k| if k == axis { 0.5 * (self.lower[k] + self.upper[k]) } else { ends[k] })
        };
        [Self { upper: cut(self.upper), ..*self }, Self { lower: cut(self.lower), ..*self }]
    }

    /// The lower or upper face across an axis.
    pub(crate) fn face(mut self, axis: usize, upper: bool) -> Self {
        let level = self.ends(axis)[usize::from(upper)];
        self.lower[axis] = level;
        self.upper[axis] = level;
        self
    }

    #[inline]
    pub(crate) fn contains(&self, point: [f64; N]) -> bool {
        self.encloses(&Self::at(point))
    }

    /// Whether all of another box is in this one.
    #[inline(always)]
    pub(crate) fn encloses(&self, inner: &Self) -> bool {
        (0..N).all(|k| self.lower[k] <= inner.lower[k] && inner.upper[k] <= self.upper[k])
    }

    /// Whether the two boxes share a point.
    #[inline(always)]
    pub(crate) fn meets(&self, other: &Self) -> bool {
        (0..N).all(|k| self.lower[k] <= other.upper[k] && other.lower[k] <= self.upper[k])
    }
}

impl Bounds {
    /// The smallest box that holds the points, if there are any.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        let mut points = points.into_iter();
        let mut bounds = points.next().map(Self::at)?;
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

    /// The distance from a point to the box: zero inside it.
    #[inline]
    pub(crate) fn distance_to(&self, point: Point) -> f64 {
        vector::norm(self.gaps(point))
    }

    /// The square of that, which is quicker.
    #[inline]
    pub(crate) fn squared_distance_to(&self, point: Point) -> f64 {
        let gaps = self.gaps(point);
        vector::dot(gaps, gaps)
    }

    #[inline]
    fn gaps(&self, point: Point) -> Point {
        from_fn(|k| {
            let below = self.lower[k] - point[k];
            let above = point[k] - self.upper[k];
            let gap = if below > above { below } else { above };
            if gap > 0.0 { gap } else { 0.0 }
        })
    }

    /// The square or cube that reaches `half` from its centre along each axis.
    pub(crate) fn cube(dimension: usize, centre: Point, half: f64) -> Self {
        Self::at(centre).widened(from_fn(|k| if k < dimension { half } else { 0.0 }))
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
    pub(crate) fn octants(self) -> impl Iterator<Item = Self> {
        let centre = Self::at(self.centre());
        let is_distinct =
            move |index: &usize| (0..3).all(|k| self.width(k) > 0.0 || index >> k & 1 == 0);
        (0..8).filter(is_distinct).map(move |index| centre.union(Self::at(self.corner(index))))
    }
}

/// A box as it is saved. Serde derives nothing for arrays of a generic length.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Bounds")]
struct Corners {
    lower: Point,
    upper: Point,
}

impl Serialize for Bounds {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Corners { lower: self.lower, upper: self.upper }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Bounds {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Corners::deserialize(deserializer).map(|Corners { lower, upper }| Self { lower, upper })
    }
}
