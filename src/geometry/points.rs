//! Checked views of a caller's points.

use std::ops::Range;

use super::{Point, finite};
use crate::control::Control;
use crate::control::limits::MAX_POINTS;
use crate::error::{Error, Result};

/// Coordinates that one task checks.
const CHECKED_PER_TASK: usize = 1 << 18;

/// Interleaved coordinates, in the plane or in space, known to be finite.
#[derive(Clone, Copy, Debug)]
pub struct Points<'a> {
    coordinates: &'a [f64],
    dimension: usize,
}

pub(crate) fn check_dimension(dimension: usize) -> Result<()> {
    ensure!(matches!(dimension, 2 | 3), InvalidArgument, "dimension is {dimension}; use 2 or 3");
    Ok(())
}

fn check_size(length: usize, dimension: usize, name: &str) -> Result<()> {
    check_dimension(dimension)?;
    ensure!(
        length.is_multiple_of(dimension),
        InvalidArgument,
        "{name}: {length} numbers do not make whole points of dimension {dimension}"
    );
    ensure!(
        length / dimension <= MAX_POINTS,
        LimitExceeded,
        "{name}: more than the limit of {MAX_POINTS} points; split the batch"
    );
    Ok(())
}

fn not_finite(coordinates: &[f64], dimension: usize, name: &str) -> Error {
    let at = coordinates.iter().take_while(|value| value.is_finite()).count();
    let point = at / dimension;
    let value = coordinates[at];
    error!(NotFinite, "{name}: point {point} has the coordinate {value}; remove or repair it")
}

/// The point with these two or three coordinates.
#[inline]
pub(crate) fn to_point(coordinates: &[f64]) -> Point {
    [coordinates[0], coordinates[1], coordinates.get(2).copied().unwrap_or(0.0)]
}

impl<'a> Points<'a> {
    /// Checks that `coordinates` holds whole, finite points of `dimension` 2 or 3.
    pub fn new(coordinates: &'a [f64], dimension: usize) -> Result<Self> {
        Self::named(coordinates, dimension, "points")
    }

    /// Like [`Self::new`], with the argument's name for messages.
    pub(crate) fn named(coordinates: &'a [f64], dimension: usize, name: &str) -> Result<Self> {
        check_size(coordinates.len(), dimension, name)?;
        if !finite::all_finite(coordinates) {
            return Err(not_finite(coordinates, dimension, name));
        }
        Ok(Self { coordinates, dimension })
    }

    /// Like [`Self::new`] on the control's threads, for work so cheap that the check would hold it
    /// up. Also gives the largest magnitude of a coordinate.
    pub(crate) fn with_reach(
        coordinates: &'a [f64],
        dimension: usize,
        control: &Control,
    ) -> Result<(Self, f64)> {
        let parts = coordinates.chunks(CHECKED_PER_TASK);
        let largest = finite::largest_magnitude;
        let reach = largest(&control.nested().map(parts, |part, _| Ok(largest(part)))?);
        check_size(coordinates.len(), dimension, "points")?;
        match reach.is_finite() {
            true => Ok((Self { coordinates, dimension }, reach)),
            false => Err(not_finite(coordinates, dimension, "points")),
        }
    }

    /// Two or three.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.coordinates.len() / self.dimension
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.coordinates.is_empty()
    }

    /// The interleaved coordinates.
    pub fn coordinates(&self) -> &'a [f64] {
        self.coordinates
    }

    /// The points in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Point> + Clone + use<'a> {
        self.coordinates.chunks_exact(self.dimension).map(to_point)
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> Point {
        to_point(&self.coordinates[index * self.dimension..][..self.dimension])
    }

    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        let coordinates =
            &self.coordinates[range.start * self.dimension..range.end * self.dimension];
        Self { coordinates, ..*self }
    }

    /// Fails unless the points have the dimension of the shape they are used with.
    pub(crate) fn expect_dimension(&self, dimension: usize) -> Result<()> {
        ensure!(
            self.dimension == dimension,
            InvalidArgument,
            "the points have {} coordinates but the shape has {dimension}",
            self.dimension
        );
        Ok(())
    }
}
