//! Primitives: made from their parameters, fitted to points, or recognized in a parametric shape.

// The header lists functions in the order of these modules, which the blank lines preserve.
mod handle;

mod fit;

mod recognition;

mod queries;

pub(super) use handle::zl_primitive;
