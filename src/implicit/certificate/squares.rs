//! The sums of squares that a model carries as its certificate.

use serde::{Deserialize, Serialize};

use super::identity::{Identity, Multiplier};
use super::shape::Shape;
use crate::error::Result;
use crate::geometry::Point;
use crate::poly::Polynomial;

/// Sums of squares that prove a fit's shape.
///
/// It is stated in the model's local coordinates, so a change of frame keeps it valid. There the
/// focus is the origin, and the ellipsoid is the unit ball.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    pub(super) shape: Shape,
    pub(super) squares: Vec<SumOfSquares>,
}

/// The polynomial `multiplier · mᵀ·gram·m`, where `m` is a column of monomials.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SumOfSquares {
    multiplier: Multiplier,
    monomials: Vec<Vec<usize>>,
    pub(super) gram: Vec<Vec<f64>>,
}

impl SumOfSquares {
    /// Whether the multiplier is `‖x‖² − 1`. If not, it is 1.
    pub fn has_sphere_multiplier(&self) -> bool {
        self.multiplier == Multiplier::Sphere
    }

    /// The powers of the coordinates in each monomial. For a convex fit, the powers of the
    /// direction's components follow them.
    pub fn monomials(&self) -> &[Vec<usize>] {
        &self.monomials
    }

    /// The rows of the symmetric Gram matrix.
    pub fn gram(&self) -> &[Vec<f64>] {
        &self.gram
    }
}

impl Certificate {
    /// `grams` holds the entries of one symmetric matrix for each block of `identity`.
    pub(crate) fn new(identity: &Identity, grams: &[Vec<f64>]) -> Self {
        let squares = identity.blocks.iter().zip(grams).map(|(block, gram)| SumOfSquares {
            multiplier: block.multiplier,
            monomials: identity.spelled(block),
            gram: gram.chunks(block.terms.len()).map(<[f64]>::to_vec).collect(),
        });
        Self { shape: identity.shape, squares: squares.collect() }
    }

    /// The shape that it claims.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The sums of squares on the right of the shape's identity.
    pub fn squares(&self) -> &[SumOfSquares] {
        &self.squares
    }

    /// The focus in local coordinates, if the shape has one.
    pub(crate) fn local_focus(&self) -> Option<Point> {
        self.shape.has_focus().then_some([0.0; 3])
    }

    /// The radius, about the local origin, of the ellipse or ellipsoid, if the shape has one.
    pub(crate) fn local_radius(&self) -> Option<f64> {
        self.shape.has_ellipsoid().then_some(1.0)
    }

    /// Checks that a loaded certificate has sizes that suit the polynomial. It proves nothing.
    pub(crate) fn check_layout(&self, polynomial: &Polynomial) -> Result<()> {
        self.identity(polynomial).map(drop)
    }

    pub(super) fn identity(&self, polynomial: &Polynomial) -> Result<Identity> {
        let shape = self.shape;
        let degree = polynomial.degree();
        let unsuited = || {
            error!(Parse, "the certificate is not that of a {shape} fit of degree {degree}; refit")
        };
        let suited = shape.check_degree(polynomial.dimension(), degree).is_ok();
        if shape == Shape::Free || !suited {
            return Err(unsuited());
        }
        let identity = Identity::new(shape, polynomial.dimension(), degree);
        let agree = self.squares.len() == identity.blocks.len()
            && self.squares.iter().zip(&identity.blocks).all(|(square, block)| {
                square.multiplier == block.multiplier
                    && square.monomials == identity.spelled(block)
                    && is_symmetric(&square.gram, block.terms.len())
            });
        agree.then_some(identity).ok_or_else(unsuited)
    }
}

fn is_symmetric(rows: &[Vec<f64>], order: usize) -> bool {
    rows.len() == order
        && rows.iter().all(|row| row.len() == order && row.iter().all(|entry| entry.is_finite()))
        && (0..order).all(|i| (0..i).all(|j| rows[i][j] == rows[j][i]))
}
