//! Every zero of two or three polynomials in one to four variables, to a tolerance.
//!
//! This is subdivision in Bernstein form (Sherbrooke and Patrikalakis, 1993) with a preconditioner
//! (Mourrain and Pavone, 2009). The unit cube is halved until each cell is understood:
//!
//! | The cell | File |
//! |---|---|
//! | has no zero, or is within the tolerance throughout | `cell` |
//! | has one zero at most, which Newton's method finds | `cell`, `leaf` |
//! | has two zeros at most, across a fold | `fold` |
//! | has all its zeros on one curve, which leaves one variable | `branch`, `line` |
//!
//! `bicubic` is a quicker way for the usual ray. `walk` samples what is not a simple zero, and
//! `cluster` joins the samples into connected sets.

mod bicubic;
mod branch;
mod cell;
mod cluster;
mod fold;
mod leaf;
mod line;
mod solver;
mod step;
mod subdivide;
mod system;
mod walk;

pub(crate) use cluster::{Cluster, Zero, connect};
pub(crate) use solver::Solver;
pub(crate) use step::across;
pub(crate) use system::{Progress, System, nudged};

/// Values of the variables. Unused ones are zero.
pub(crate) type Site<const N: usize> = [f64; N];
