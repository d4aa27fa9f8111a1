//! Rational curves and surfaces: formulas, coefficient arrays, Bézier patches and NURBS.

mod map;
mod patch;

pub(crate) use map::RationalMap;
pub(crate) use patch::{Patch, PatchKind};
