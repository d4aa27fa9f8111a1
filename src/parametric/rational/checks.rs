//! The limits on degrees, and checks that every constructor shares.

use crate::error::Result;

/// Degree of a curve. An outline with the most harmonics allowed reaches it.
pub(crate) const MAX_CURVE_DEGREE: usize = 256;
/// Degree of a surface in each parameter.
pub(crate) const MAX_SURFACE_DEGREE: usize = 64;

/// The limit on the degree in each of this many parameters.
pub(crate) fn degree_limit(parameters: usize) -> usize {
    if parameters == 1 { MAX_CURVE_DEGREE } else { MAX_SURFACE_DEGREE }
}

/// Checks one degree per parameter, and pads a curve's with zero.
pub(crate) fn checked_degrees(dimension: usize, degrees: &[usize]) -> Result<[usize; 2]> {
    crate::geometry::check_dimension(dimension)?;
    let parameters = degrees.len();
    ensure!(
        matches!(parameters, 1 | 2),
        InvalidArgument,
        "{parameters} degrees were given; a curve has one and a surface two"
    );
    ensure!(parameters < dimension, InvalidArgument, "a surface needs 3 coordinates, not 2");
    let limit = degree_limit(parameters);
    if let Some(degree) = degrees.iter().find(|&&degree| degree > limit) {
        fail!(LimitExceeded, "degree {degree} is past the limit of {limit}");
    }
    Ok([degrees[0], degrees.get(1).copied().unwrap_or(0)])
}

/// Fails on the first entry that is NaN or infinite.
pub(crate) fn check_finite(values: &[f64], name: &str) -> Result<()> {
    match values.iter().position(|value| !value.is_finite()) {
        Some(at) => fail!(NotFinite, "{name}: entry {at} is {}; use finite numbers", values[at]),
        None => Ok(()),
    }
}
