//! Progress, cancellation, threads, limits, memory and the floating-point environment.

pub(crate) mod floating;
pub(crate) mod limits;
pub(crate) mod memory;
mod parallel;
mod progress;
pub(crate) mod quiet;
mod simd;

pub use progress::Control;
pub(crate) use simd::vectorized;
