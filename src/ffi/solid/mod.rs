//! Trimmed faces and solids.

mod face;
mod handle;
mod queries;
