//! Measuring and seeing a model.

mod queries;

mod rays;

mod shapes;

mod drawing;

use crate::geometry::Point;

/// The interleaved coordinates of points.
fn interleave(
    points: impl IntoIterator<Item = Point>,
    dimension: usize,
) -> impl Iterator<Item = f64> {
    points.into_iter().flat_map(move |point| point.into_iter().take(dimension))
}
