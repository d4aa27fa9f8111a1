//! The result model: a function whose zero set is the shape, and what is known about it.

pub(crate) mod certificate;
mod evaluate;
mod form;
pub(crate) mod fourier;
mod model;
pub(crate) mod piecewise;
mod report;
mod side;
mod sign;
mod transform;

pub(crate) use form::Form;

pub use model::Implicit;
pub use report::Report;
