//! The primitive nearest to points, which recognition and fitting share: starts in closed form,
//! and their refinement.
//!
//! Everything here works in local coordinates, in which the points have about unit size.

mod algebraic;
mod ellipse;
mod local;
mod minimize;
mod model;
mod revolution;
pub(crate) mod starts;
mod triangular;

pub(crate) use algebraic::Algebraic;
pub(crate) use local::LocalUnits;
pub(crate) use minimize::{Linearized, Minimum, Stop, minimize, polish, squared};
pub(crate) use model::Estimate;
pub(crate) use triangular::Triangular;
