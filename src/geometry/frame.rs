//! Local coordinates, in which a polynomial's coefficients stay well scaled.

use super::vector::{self, IDENTITY, Matrix3};
use super::{Bounds, Jet, Point, check_dimension};
use crate::error::Result;

/// A matrix whose rows, scaled to unit length, span less volume than this cannot be inverted.
const SINGULAR_VOLUME: f64 = 1e-14;

/// The map `local = matrix · (point − origin)`.
///
/// In the plane, the third row and column of the matrix are those of the identity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    dimension: usize,
    origin: Point,
    matrix: Matrix3,
    inverse: Matrix3,
}

impl Frame {
    /// A frame from its origin and the rows of its matrix. Entries past `dimension` are ignored.
    pub fn new(dimension: usize, mut origin: Point, mut matrix: [[f64; 3]; 3]) -> Result<Self> {
        check_dimension(dimension)?;
        if dimension == 2 {
            origin[2] = 0.0;
            matrix[0][2] = 0.0;
            matrix[1][2] = 0.0;
            matrix[2] = IDENTITY[2];
        }
        let finite = origin.iter().chain(matrix.as_flattened()).all(|entry| entry.is_finite());
        ensure!(finite, NotFinite, "the frame holds NaN or infinity; rescale the input");
        let Some(inverse) = invert(&matrix) else {
            fail!(Degenerate, "the frame's matrix cannot be inverted");
        };
        Ok(Self { dimension, origin, matrix, inverse })
    }

    /// The frame whose local coordinates are the caller's.
    pub fn identity(dimension: usize) -> Result<Self> {
        Self::new(dimension, [0.0; 3], IDENTITY)
    }

    /// Centres `bounds` and scales it by a power of two, which rounds nothing, into the unit cube.
    pub(crate) fn around(dimension: usize, bounds: &Bounds) -> Result<Self> {
        let half = |k: usize| 0.5 * bounds.upper[k] - 0.5 * bounds.lower[k];
        let radius = (0..dimension).map(half).fold(0.0, f64::max);
        let scale = if radius > 0.0 { (-radius.log2().ceil()).exp2() } else { 1.0 };
        Self::new(dimension, bounds.centre(), IDENTITY.map(|row| vector::scale(row, scale)))
    }

    /// Two or three.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The point whose local coordinates are zero.
    #[inline]
    pub fn origin(&self) -> Point {
        self.origin
    }

    /// The rows of the matrix.
    #[inline]
    pub fn matrix(&self) -> &[[f64; 3]; 3] {
        &self.matrix
    }

    /// The rounded inverse of the matrix.
    #[inline]
    pub(crate) fn inverse(&self) -> &Matrix3 {
        &self.inverse
    }

    /// The local coordinates of a point.
    #[inline]
    pub fn to_local(&self, point: Point) -> Point {
        vector::apply(&self.matrix, vector::sub(point, self.origin))
    }

    /// The point with these local coordinates.
    #[inline]
    pub fn to_world(&self, local: Point) -> Point {
        vector::add(self.origin, vector::apply(&self.inverse, local))
    }

    /// A gradient with respect to local coordinates, as one in the caller's.
    #[inline]
    pub(crate) fn gradient_to_world(&self, gradient: Point) -> Point {
        vector::apply(&vector::transpose(&self.matrix), gradient)
    }

    /// Derivatives with respect to local coordinates, as ones in the caller's.
    pub(crate) fn jet_to_world(&self, jet: &Jet) -> Jet {
        let right = vector::multiply(&jet.hessian, &self.matrix);
        Jet {
            value: jet.value,
            gradient: self.gradient_to_world(jet.gradient),
            hessian: vector::multiply(&vector::transpose(&self.matrix), &right),
        }
    }
}

/// Scales the rows first, so that the determinant neither overflows nor depends on the unit.
fn invert(matrix: &Matrix3) -> Option<Matrix3> {
    let [a, b, c] = [vector::unit(matrix[0])?, vector::unit(matrix[1])?, vector::unit(matrix[2])?];
    let cofactors = [vector::cross(b, c), vector::cross(c, a), vector::cross(a, b)];
    let volume = vector::dot(a, cofactors[0]);
    let columns: Matrix3 =
        std::array::from_fn(|k| cofactors[k].map(|entry| entry / volume / vector::norm(matrix[k])));
    let finite = columns.as_flattened().iter().all(|entry| entry.is_finite());
    (volume.abs() > SINGULAR_VOLUME && finite).then(|| vector::transpose(&columns))
}
