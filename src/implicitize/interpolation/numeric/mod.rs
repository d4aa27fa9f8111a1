//! Equations in doubles, of the least degree that passes within a tolerance of samples.

mod distance;
mod fractions;
mod hypersurface;
mod net;
mod problem;
mod search;
mod spectrum;
mod system;

pub(super) use net::within_rounding;
pub(super) use search::{from_points, from_samples, samples};
