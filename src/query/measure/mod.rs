//! Measuring and seeing an implicit model.
//!
//! `locus` holds the zero set and finds points on it, `grid` turns it into segments and triangles,
//! and `quadrature` lifts those back onto it. The other modules are the queries.

mod compare;
mod contour;
mod curvature;
mod distance;
mod grid;
mod integrals;
mod locus;
mod mesh;
mod quadrature;
mod rays;
mod scope;

pub use compare::Comparison;
pub use contour::{Contours, Polyline};
pub use curvature::Curvature;
pub use distance::Foot;
pub use integrals::Measures;
pub use mesh::Mesh;

pub use scope::MeshOptions;

pub(crate) use compare::invariant_count;
pub(crate) use scope::padded;
