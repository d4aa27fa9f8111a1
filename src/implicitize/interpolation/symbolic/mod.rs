//! Exact equations of formulas that hold roots, irrational or symbolic constants, or more than
//! three coordinates.
//!
//! | Step | File |
//! |---|---|
//! | values at random points, modulo a prime | `algebra`, `samples` |
//! | the monomials of the equation, one constant at a time | `support` |
//! | its coefficients | `hypersurface` |
//! | the proofs | `proof` |
//! | the equation in doubles | `rounded` |

mod algebra;
mod hypersurface;
mod proof;
mod rounded;
mod samples;
mod support;

pub(super) use hypersurface::{Effort, Hypersurface};
pub(super) use rounded::in_numbers;
