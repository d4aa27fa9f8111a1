//! Measuring and seeing a model.

mod queries;

mod rays;

mod shapes;

mod drawing;

use super::convert::Output;
use crate::poly::Point;

/// Fills an output unless the caller left it out.
fn fill<T: Copy>(output: Option<Output<T>>, values: impl IntoIterator<Item = T>) {
    if let Some(output) = output {
        output.write(values);
    }
}

/// The interleaved coordinates of points.
fn interleave(
    points: impl IntoIterator<Item = Point>,
    dimension: usize,
) -> impl Iterator<Item = f64> {
    points.into_iter().flat_map(move |point| point.into_iter().take(dimension))
}
