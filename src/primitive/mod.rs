//! Planes, spheres, cylinders, cones and tori; in the plane, lines, circles and ellipses.

mod distance;
mod ellipsoid;
mod equation;
pub(crate) mod estimate;
mod kind;
mod recognize;
mod region;
mod shape;

pub use distance::PrimitiveFoot;
pub(crate) use ellipsoid::ellipsoid_foot;
pub(crate) use kind::PARAMETERS;
pub use kind::{PrimitiveKind, TorusSheet};
pub use recognize::Recognition;
pub(crate) use region::SurfaceRegion;
pub use shape::Primitive;
