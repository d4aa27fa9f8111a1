//! Implicit equations of parametric shapes and samples.
//!
//! | File or folder | Job |
//! |---|---|
//! | `construct`, `equation` | the public calls: for a model, and for a symbolic equation |
//! | `shape` | the choice of a method |
//! | `exact/`, `support/`, `reduced` | integer equations of rational maps |
//! | `symbolic/` | exact equations with roots and constants, in any dimension |
//! | `numeric/`, `sampling` | equations in doubles, and lower degrees of rounded nets |
//! | `orientation`, `placing` | an equation's sign, and its frame |
//! | `window`, `sides` | checks of what was guessed: the parameters, and the sides of a patch |

mod construct;
mod equation;
mod exact;
mod numeric;
mod options;
mod orientation;
mod placing;
mod reduced;
mod sampling;
mod shape;
mod sides;
mod support;
mod symbolic;
mod window;

pub use equation::SymbolicEquation;
pub use options::{ImplicitizeMode, ImplicitizeOptions};
pub(crate) use options::{check_support_size, check_tolerance};
