//! Comparing shapes: what rigid motion leaves alone, and the motion itself.

mod comparison;
mod invariants;
mod pose;
mod specimen;
mod starts;
mod unbounded;

pub use comparison::Comparison;
pub(crate) use invariants::invariant_count;
