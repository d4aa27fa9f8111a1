//! Ellipses and ellipsoids by centre, axes and orientation.

use std::array::from_fn;

use crate::control::Control;
use crate::error::Result;
use crate::geometry::vector::{self, IDENTITY, Matrix3};
use crate::geometry::{Frame, Point, check_dimension, to_point};
use crate::implicit::{Form, Implicit};
use crate::linalg::{Matrix, right_singular_vectors, symmetric_eigen};

/// The cosine allowed between given directions, which may have been typed with few digits.
const SKEW: f64 = 1e-3;

/// An ellipse in the plane, or an ellipsoid in space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ellipsoid {
    pub(crate) dimension: usize,
    pub(crate) centre: Point,
    pub(crate) semi_axes: Point,
    pub(crate) directions: Matrix3,
}

impl Ellipsoid {
    /// Each row of `directions` lies along the matching semi-axis, and they must be perpendicular.
    /// Entries past `dimension` are ignored.
    pub fn new(
        dimension: usize,
        mut centre: Point,
        mut semi_axes: Point,
        mut directions: [[f64; 3]; 3],
    ) -> Result<Self> {
        check_dimension(dimension)?;
        if dimension == 2 {
            (centre[2], semi_axes[2], directions[0][2], directions[1][2]) = (0.0, 0.0, 0.0, 0.0);
            directions[2] = IDENTITY[2];
        }
        let mut numbers = centre.iter().chain(&semi_axes).chain(directions.as_flattened());
        ensure!(numbers.all(|x| x.is_finite()), NotFinite, "the ellipsoid holds NaN or infinity");
        let positive = semi_axes[..dimension].iter().all(|&length| length > 0.0);
        ensure!(positive, InvalidArgument, "semi_axes: every length must be positive");
        let skewed = || error!(InvalidArgument, "directions: use perpendicular, nonzero rows");
        for row in 0..dimension {
            let mut direction = vector::unit(directions[row]).ok_or_else(skewed)?;
            for &earlier in &directions[..row] {
                let cosine = vector::dot(direction, earlier);
                if cosine.abs() > SKEW {
                    return Err(skewed());
                }
                direction = vector::step(direction, -cosine, earlier);
            }
            directions[row] = vector::unit(direction).ok_or_else(skewed)?;
        }
        Ok(Self { dimension, centre, semi_axes, directions })
    }

    /// Two or three.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The centre.
    pub fn centre(&self) -> Point {
        self.centre
    }

    /// The lengths of the semi-axes, longest first if the library computed them. In the plane the
    /// third is zero.
    pub fn semi_axes(&self) -> Point {
        self.semi_axes
    }

    /// A unit vector along each semi-axis.
    pub fn directions(&self) -> [[f64; 3]; 3] {
        self.directions
    }

    /// The frame in which this is the unit ball.
    pub(crate) fn frame(&self) -> Result<Frame> {
        let matrix = from_fn(|k| self.directions[k].map(|entry| entry / self.semi_axes[k]));
        Frame::new(self.dimension, self.centre, matrix)
    }

    /// The points `centre + map · u` with `‖u‖ = 1`.
    pub(super) fn image_of_ball(dimension: usize, centre: Point, map: &Matrix3) -> Result<Self> {
        let transposed = Matrix::from_fn(dimension, dimension, |row, column| map[column][row]);
        let (lengths, vectors) = right_singular_vectors(transposed)?;
        let mut directions = Ellipsoid::directions_from(&vectors);
        // A direction's sign is arbitrary, so its largest component is made positive.
        for direction in &mut directions {
            let largest =
                direction.iter().fold(0.0, |a: f64, &b| if b.abs() > a.abs() { b } else { a });
            *direction = direction.map(|entry| entry * largest.signum() + 0.0);
        }
        Self::new(dimension, centre, to_point(&lengths), directions)
    }

    /// The columns of a matrix of order two or three, as rows.
    pub(crate) fn directions_from(vectors: &Matrix) -> Matrix3 {
        from_fn(|k| from_fn(|axis| vectors.get((axis, k)).copied().unwrap_or(IDENTITY[k][axis])))
    }
}

impl Implicit {
    /// The centre, axes and orientation of a model of degree 2 that is an ellipse or ellipsoid.
    pub fn ellipsoid(&self) -> Result<Ellipsoid> {
        let dimension = self.dimension();
        ensure!(
            self.degree() == 2 && !matches!(self.form, Form::System(_)),
            Unavailable,
            "the model is no polynomial of degree 2; fit one of degree 2"
        );
        let jet = self.polynomial(&Control::new())?.jet([0.0; 3]);
        let hessian = Matrix::from_fn(dimension, dimension, |a, b| jet.hessian[a][b]);
        let (curvatures, vectors) = symmetric_eigen(hessian)?;
        let mut axes = Ellipsoid::directions_from(&vectors);
        let mut centre = [0.0; 3];
        for (&axis, curvature) in axes.iter().zip(&curvatures) {
            centre = vector::step(centre, -vector::dot(axis, jet.gradient) / curvature, axis);
        }
        let level = jet.value + 0.5 * vector::dot(jet.gradient, centre);
        for (axis, curvature) in axes.iter_mut().zip(&curvatures) {
            let square = -2.0 * level / curvature;
            ensure!(
                square > 0.0 && square.is_finite(),
                Unavailable,
                "the zero set is no ellipse or ellipsoid; a convex fit of degree 2 always is one"
            );
            *axis = vector::scale(*axis, square.sqrt());
        }
        let map = vector::multiply(self.frame.inverse(), &vector::transpose(&axes));
        Ellipsoid::image_of_ball(dimension, self.frame.to_world(centre), &map)
    }
}
