//! The range of unit coordinates, and exact changes of scale.

use crate::geometry::Point;

/// Unit coordinates past this would overflow when squared and multiplied.
pub(super) const MAX_COORDINATE: f64 = 1e100;

/// The greatest power of two that is at most `value`, within the normal range.
pub(super) fn power_of_two(value: f64) -> f64 {
    const EXPONENT_BITS: u64 = 0x7ff << 52;
    f64::from_bits(value.clamp(f64::MIN_POSITIVE, f64::MAX).to_bits() & EXPONENT_BITS)
}

/// Whether a unit point is near enough to work with. NaN is not.
pub(crate) fn is_in_range(point: Point) -> bool {
    point.iter().all(|entry| entry.abs() <= MAX_COORDINATE)
}
