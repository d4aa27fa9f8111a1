//! Implicit equations of parametric shapes.

pub(crate) mod interpolation;
pub(crate) mod outline;
