//! Surfaces as triangle meshes.

use super::options::MeshOptions;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::Point;
use crate::implicit::Implicit;
use crate::zeroset::Locus;

/// A surface as triangles that share their vertices.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// On the surface, except where the box cuts a triangle.
    pub vertices: Vec<Point>,
    /// The outward unit normal at each vertex; zero where there is none.
    pub normals: Vec<Point>,
    /// Indices of vertices, counter-clockwise as seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// The tolerance that was used.
    pub tolerance: f64,
    /// Whether the mesh is watertight. It is unless the surface leaves the box.
    pub closed: bool,
    /// Whether it is proven to have the surface's pieces, and the genus of each closed one. It is
    /// not where the surface is singular.
    pub certified: bool,
}

impl Mesh {
    /// Vertices less edges plus triangles: 2 for a sphere and 0 for a torus. `None` unless closed.
    pub fn euler_number(&self) -> Option<i64> {
        self.closed.then(|| self.vertices.len() as i64 - self.triangles.len() as i64 / 2)
    }
}

impl Implicit {
    /// The surface as an outward-facing mesh that stays within a tolerance of it.
    pub fn mesh(&self, options: &MeshOptions, control: &Control) -> Result<Mesh> {
        let control = &control.nested();
        let prepared = self.prepared()?;
        let is_surface = prepared.zeros.locus() == Locus::Surface;
        ensure!(is_surface, Unavailable, "the model is a curve; ask for its contours");
        let (scope, tolerance) = options.resolve(self, control)?;
        let traced = prepared.zeros.shell(&scope, tolerance, control)?;
        let mut shell = traced.shape;

        // A polynomial that the caller wrote may be positive in the solid.
        let closed = shell.is_closed(control)?;
        if closed && shell.sixfold_volume() < 0.0 {
            shell.reverse();
        }

        prepared.all_to_world(&mut shell.points)?;
        Ok(Mesh {
            vertices: shell.points,
            normals: shell.normals,
            triangles: shell.triangles,
            tolerance: tolerance * prepared.scale,
            closed,
            certified: traced.certified,
        })
    }
}
