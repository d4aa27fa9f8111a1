//! The result model: a function whose zero set is the shape, and what is known about it.

pub(crate) mod certificate;
mod evaluate;
pub(crate) mod fourier;
mod model;
mod report;

pub(crate) use model::Form;

pub use model::Implicit;
pub use report::Report;
