//! Surfaces as triangle meshes.

use super::grid;
use super::locus::{Geometry, Locus};
use super::scope::MeshOptions;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::implicit::Implicit;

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
        let (locus, control) = (Locus::new(self)?, &control.nested());
        let (Geometry::Algebraic(variety), true) = (&locus.geometry, locus.is_surface()) else {
            fail!(Unavailable, "the model is a curve; ask for its contours");
        };
        let scope = locus.scope(variety, options, self.extent(), control)?;
        let tolerance = locus.tolerance(options.tolerance, scope.size)?;
        let grid::Traced { shape: mut shell, certified, .. } =
            grid::surface(variety, &scope, tolerance, control)?;
        let closed = shell.pieces(control)?.iter().all(|piece| piece.0);
        // A polynomial that the caller wrote may be positive in the solid.
        let outward = if closed && shell.sixfold_volume() < 0.0 { -1.0 } else { 1.0 };
        if outward < 0.0 {
            shell.triangles.iter_mut().for_each(|triangle| triangle.reverse());
        }
        let normals = control.map_chunks(shell.points.len(), 1024, |range, _| {
            memory::collect(
                shell.points[range]
                    .iter()
                    .map(|&point| vector::scale(variety.normal(point), outward)),
            )
        })?;
        locus.all_to_world(&mut shell.points)?;
        let tolerance = tolerance * locus.scale;
        Ok(Mesh {
            vertices: shell.points,
            normals,
            triangles: shell.triangles,
            tolerance,
            closed,
            certified,
        })
    }
}
