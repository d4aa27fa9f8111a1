//! Contours and meshes, and the region that they cover.

mod contours;
mod options;
mod scene;
mod surface;

pub use contours::{Contours, Polyline};
pub use options::MeshOptions;
pub use surface::Mesh;
