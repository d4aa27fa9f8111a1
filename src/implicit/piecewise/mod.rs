//! A piecewise polynomial on an adaptive grid. docs/piecewise.md has the method and the proof.
//!
//! An `octree` of blocks carries a `spline`. Each block keeps a `window` of coefficients, from
//! which each of its cells has a `patch` in Bernstein form. `dissection` cuts the zero set into
//! discs, and `pieces` counts with them. `function` holds the result, for the `queries`.

pub(crate) mod dissection;
mod function;
pub(crate) mod octree;
mod patch;
pub(crate) mod pieces;
mod promise;
mod queries;
pub(crate) mod spline;
pub(crate) mod window;

pub(crate) use function::Piecewise;
