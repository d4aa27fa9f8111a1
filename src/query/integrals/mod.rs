//! Bounding box, length, area, volume and centroid of a closed shape.

mod body;
mod measures;

pub(super) use body::Body;
pub use measures::Measures;
