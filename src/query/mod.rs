//! Questions asked of a model.

pub(crate) mod intersect;
pub(crate) mod measure;
pub(crate) mod sections;
pub(crate) mod solid;
pub(crate) mod topology;

pub use measure::{Comparison, Contours, Curvature, Foot, Measures, Mesh, MeshOptions, Polyline};
pub use topology::{Doubt, DoubtReason, Topology, TopologyPiece};
