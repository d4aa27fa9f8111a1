//! Names a parametric patch as the simplest primitive within a tolerance.
//!
//! `search` fits each kind to samples, and `bound` decides for the whole patch.

mod bound;
mod hull;
mod net;
mod samples;
mod scaled;
mod search;
mod variants;

pub use search::Recognition;
