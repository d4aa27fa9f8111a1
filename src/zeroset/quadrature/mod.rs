//! Gauss points on the true curve or surface. A coarse contour or mesh only supplies the charts.

mod curve;
mod extremes;
mod sum;
mod surface;

pub(super) use curve::{ArcRule, CURVE_CHART, over_curve};
pub(super) use extremes::tight_bounds;
pub(super) use sum::Sum;
pub(super) use surface::{over_surface, surface_chart};
