//! Progress, cancellation, threads, limits, memory and the floating-point environment.

pub(crate) mod floating;
pub(crate) mod limits;
pub(crate) mod memory;
mod parallel;
mod progress;
pub(crate) mod quiet;

pub use progress::Control;
