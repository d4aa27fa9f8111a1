//! Planes, spheres, cylinders, cones and tori; in the plane, lines, circles and ellipses.

mod distance;
mod equation;
pub(crate) mod estimate;
mod kind;
mod recognize;
mod shape;

pub use distance::PrimitiveFoot;
pub(crate) use kind::PARAMETERS;
pub use kind::{PrimitiveKind, TorusSheet};
pub use recognize::Recognition;
pub use shape::Primitive;
