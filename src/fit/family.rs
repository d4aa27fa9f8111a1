//! A shape's identity, in the form that the solver takes.
//!
//! Two polynomials are equal if they agree at enough nodes. Stated at nodes, each equation has rank
//! one in the Gram matrix, and the unknowns are values, which are far better conditioned than
//! monomial coefficients.

use super::cone::{Cone, congruent, inverse};
use super::convex::{self, Surplus};
use super::nodes;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::Point;
use crate::implicit::certificate::Shape;
use crate::implicit::certificate::identity::Identity;
use crate::linalg::Op::{Plain, Transposed};
use crate::linalg::{Matrix, Vector, apply, product};
use crate::poly::{Exponent, Polynomial, monomial};

/// The polynomials of one shape and degree.
///
/// The solver's unknowns are first those that the identity binds, and then the free coefficients.
pub(crate) struct Family {
    pub(super) identity: Identity,
    pub(super) cones: Vec<Cone>,
    /// The number of unknowns that the identity binds.
    pub(super) bound: usize,
    /// `None` if those unknowns are the left side's values at the nodes.
    pub(super) surplus: Option<Surplus>,
    /// The monomial coefficients from the unknowns.
    pub(super) to_coefficients: Matrix,
    /// A member well inside the cones.
    pub(super) interior: Solution,
}

/// A member of a family, with the Gram matrices that show it.
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    /// The origin of the polynomial, in the job's local coordinates.
    pub focus: Point,
    pub(super) unknowns: Vector,
    pub(super) grams: Vec<Matrix>,
}

impl Solution {
    /// `keep · self + add · other`, at the focus of `self`. It is a member if neither is negative.
    pub(crate) fn combined(&self, keep: f64, add: f64, other: &Self) -> Self {
        let grams = self.grams.iter().zip(&other.grams).map(|(a, b)| a * keep + b * add);
        let unknowns = &self.unknowns * keep + &other.unknowns * add;
        Self { focus: self.focus, unknowns, grams: grams.collect() }
    }
}

impl Family {
    /// `reach` is the local radius of the data.
    pub(crate) fn new(
        shape: Shape,
        dimension: usize,
        degree: usize,
        reach: f64,
        control: &Control,
    ) -> Result<Self> {
        let identity = Identity::new(shape, dimension, degree);
        let exponents = monomial::exponents(dimension, degree);
        let count = exponents.len();
        let is_bound = |exponent: &Exponent| match shape {
            Shape::Free => false,
            Shape::Separated => exponent[dimension - 1] < 2,
            _ => shape.has_ellipsoid() || monomial::degree(*exponent) >= 2,
        };
        let bound = exponents.iter().filter(|exponent| is_bound(exponent)).count();
        let interior = Solution { focus: [0.0; 3], unknowns: Vector::zeros(count), grams: vec![] };
        let to_coefficients = Matrix::identity(count, count);
        let mut family =
            Self { identity, cones: vec![], bound, surplus: None, to_coefficients, interior };
        if shape == Shape::Free {
            return Ok(family);
        }
        let (cones, mut left) = nodes::choose(&family.identity, bound, reach, control)?;
        if left.nrows() > bound {
            let surplus = Surplus::new(left, bound, &cones[0], control)?;
            left = product(&surplus.to_nodes, Transposed, &surplus.left, Plain)?;
            family.surplus = Some(surplus);
        }
        family.cones = cones;
        control.check()?;
        let mut to_unknowns = left.resize_vertically(count, 0.0);
        let free = (0..count).filter(|&index| !is_bound(&exponents[index]));
        free.enumerate().for_each(|(row, index)| to_unknowns[(bound + row, index)] = 1.0);
        // A star has no linear terms, and they are the last of its free coefficients.
        let used = if shape == Shape::Star { bound + 1 } else { count };
        family.to_coefficients = inverse(to_unknowns.clone())?.columns(0, used).into_owned();
        family.interior = family.find_interior(&to_unknowns)?;
        Ok(family)
    }

    pub(crate) fn coefficients(&self, solution: &Solution) -> Vector {
        apply(&self.to_coefficients, &solution.unknowns)
    }

    /// The polynomial about the solution's focus.
    pub(crate) fn polynomial(&self, solution: &Solution) -> Result<Polynomial> {
        let Identity { dimension, degree, .. } = self.identity;
        Polynomial::new(dimension, degree, self.coefficients(solution).data.into())
    }

    fn find_interior(&self, to_unknowns: &Matrix) -> Result<Solution> {
        let mut unknowns = Vector::zeros(self.to_coefficients.ncols());
        let mut grams = Vec::new();
        if self.identity.shape == Shape::Convex {
            let (coefficients, gram) = convex::member(&self.identity);
            let back = inverse(self.cones[0].to_monomials.clone())?;
            grams.push(congruent(&back, &gram)?);
            unknowns = to_unknowns * coefficients;
        } else {
            for cone in &self.cones {
                grams.push(Matrix::identity(cone.basis.ncols(), cone.basis.ncols()));
                for (node, row) in cone.basis.row_iter().enumerate() {
                    unknowns[node] += cone.multipliers[node] * row.norm_squared();
                }
            }
        }
        Ok(Solution { focus: [0.0; 3], unknowns, grams })
    }
}
