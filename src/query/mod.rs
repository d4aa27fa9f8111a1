//! Questions asked of a model: a folder for each.

pub(crate) mod compare;
mod distance;
mod integrals;
pub(crate) mod intersect;
mod mesh;
mod rays;
pub(crate) mod sections;
pub(crate) mod solid;
pub(crate) mod topology;

pub use compare::Comparison;
pub use distance::{Curvature, Foot};
pub use integrals::Measures;
pub use mesh::{Contours, Mesh, MeshOptions, Polyline};
pub use topology::{Doubt, DoubtReason, Topology, TopologyPiece};
