//! The result model: a function whose zero set is the shape, and what is known about it.

mod cache;
pub(crate) mod certificate;
mod evaluate;
pub(crate) mod fourier;
mod model;
pub(crate) mod piecewise;
mod report;
mod side;
mod transform;

pub(crate) use model::Form;

pub use model::Implicit;
pub use report::Report;
