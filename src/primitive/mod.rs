//! Planes, spheres, cylinders, cones and tori; in the plane, lines, circles and ellipses.

mod distance;
mod equation;
mod kind;
mod shape;

pub use distance::PrimitiveFoot;
pub use kind::{PrimitiveKind, TorusSheet};
pub use shape::Primitive;
