//! The second stage of a fit: the minimum of a cost that is quadratic in the coefficients.

pub(super) mod cost;
mod free;
mod linear;
