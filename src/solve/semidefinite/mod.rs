//! Convex quadratic programs over sums of squares.
//!
//! `program` states the problem, `cone` one of its sums of squares, `newton` the linear system of
//! one step, and `interior` the iteration.

mod cone;
mod interior;
mod newton;
mod program;
#[cfg(test)]
mod tests;

pub(crate) use cone::{Cone, square_kernel};
pub(crate) use interior::minimize;
pub(crate) use program::{NodeEquations, Program, Surplus};
