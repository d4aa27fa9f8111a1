//! Syzygies without rounding, of a rational shape or of exact samples of one.

mod listing;
mod map;
mod samples;

pub use listing::ExactListing;
pub(crate) use map::ExactMap;
