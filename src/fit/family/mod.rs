//! The families of polynomials that have a promised shape, and convex problems over them.

mod bases;
mod certify;
mod convex;
pub(super) mod members;
mod nodes;
pub(super) mod problem;
