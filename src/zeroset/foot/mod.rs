//! Foot-point projection: from any point to a locally nearest point of a zero set.
//!
//! It alternates two moves (Hartmann, *On the curvature of curves and surfaces defined by
//! normalforms*, 1999). `linearization` is the corrector, Newton's step onto the zero set. `slide`
//! is the predictor, a step along the zero set towards the goal. `projector` runs them on many
//! points at once to a chosen accuracy, from the starts in `seeds`; the global search for the
//! nearest point runs them on one point, to rounding.

mod linearization;
mod projector;
mod seeds;
mod slide;

pub(crate) use linearization::{Linearization, independent_pair};
pub(crate) use projector::{FootPoint, Projector};
pub(crate) use seeds::Seeds;
pub(crate) use slide::{Goal, Slide};
