//! Nearest points of a zero set, and its curvature there.

mod curvature;
mod feet;

pub use curvature::Curvature;
pub use feet::Foot;
