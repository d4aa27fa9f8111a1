//! Rigid motion of a solid.

use std::sync::Arc;

use super::face::{Face, FaceSurface, is_orthonormal};
use super::nurbs::NurbsArrays;
use super::placed::PlacedPrimitive;
use super::shape::Solid;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::vector::{self, Matrix3};
use crate::geometry::{Point, to_point};

/// A motion may be skew by 1e-9, which opens gaps of up to this share of the size.
const SKEW_GAP: f64 = 1e-8;

impl Solid {
    /// The image under `point ↦ matrix · point + shift`, for a rotation or reflection given by its
    /// rows. The faces keep their numbers and parameters.
    pub fn moved(&self, matrix: [[f64; 3]; 3], shift: Point, control: &Control) -> Result<Self> {
        let finite = matrix.as_flattened().iter().chain(&shift).all(|entry| entry.is_finite());
        ensure!(finite, NotFinite, "the motion holds NaN or infinity; use finite numbers");
        ensure!(
            is_orthonormal(&matrix),
            InvalidArgument,
            "the matrix is not a rotation or a reflection; give its entries to ten digits"
        );
        let mut faces = memory::with_capacity(self.faces().len())?;
        for face in self.faces() {
            control.check()?;
            faces.push(moved(face, &matrix, shift)?);
        }
        let mut options = self.options();
        options.max_tolerance = 2.0 * self.tolerance() + SKEW_GAP * self.bounds().diagonal();
        Self::new(faces, &options, control)
    }
}

fn moved(face: &Face, matrix: &Matrix3, shift: Point) -> Result<Face> {
    let surface = match &face.surface {
        FaceSurface::Primitive(primitive, axes) => {
            let image = primitive.moved(*matrix, shift)?;
            let turned = axes.map(|axis| vector::apply(matrix, axis));
            FaceSurface::Primitive(image, PlacedPrimitive::new(image, turned).axes)
        }
        FaceSurface::Nurbs(arrays) => {
            memory::require(arrays.bytes())?;
            let mut image = NurbsArrays::clone(arrays);
            for point in image.points.chunks_exact_mut(3) {
                point.copy_from_slice(&vector::add(vector::apply(matrix, to_point(point)), shift));
            }
            FaceSurface::Nurbs(Arc::new(image))
        }
    };
    // A reflection turns `∂S/∂u × ∂S/∂v` to the other side.
    let reflects = vector::dot(matrix[0], vector::cross(matrix[1], matrix[2])) < 0.0;
    let loops = memory::collect(face.loops.iter().cloned())?;
    Ok(Face { surface, loops, reversed: face.reversed != reflects })
}
