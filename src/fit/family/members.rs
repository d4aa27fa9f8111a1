//! A shape's identity, in the form that the solver takes.
//!
//! Keren and Gotsman (section 2) write each sum of squares out as squares, and search without
//! constraints from random starts. Here it is `bᵀGb` with `G ⪰ 0`, which is the same set, but convex.
//!
//! Two polynomials are equal if they agree at enough nodes. Stated at nodes, each equation has rank
//! one in the Gram matrix, and the unknowns are values, which are far better conditioned than
//! monomial coefficients.

use super::bases::{congruent, inverse, orthonormalized};
use super::{convex, nodes};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::Point;
use crate::implicit::certificate::Shape;
use crate::implicit::certificate::identity::{Identity, axis_power};
use crate::linalg::Op::{Plain, Transposed};
use crate::linalg::{Matrix, Vector, apply, product};
use crate::poly::{Exponent, Polynomial, monomial};
use crate::solve::semidefinite::{NodeEquations, Surplus};

/// The polynomials of one shape and degree.
///
/// The solver's unknowns are first those that the identity binds, and then the free coefficients.
pub(crate) struct Family {
    pub identity: Identity,
    pub(super) equations: NodeEquations,
    /// For each cone, the monomial coefficients of each basis polynomial, as columns.
    pub(super) to_monomials: Vec<Matrix>,
    /// The identity's left side at the nodes, from the monomial coefficients.
    pub(super) left: Matrix,
    /// The monomial coefficients from the unknowns.
    pub(super) to_coefficients: Matrix,
    /// All the unknowns, used or not, from the monomial coefficients.
    to_unknowns: Matrix,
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
    /// A member of the free family, whose unknowns are the coefficients.
    pub(crate) fn free(coefficients: Vector) -> Self {
        Self { focus: [0.0; 3], unknowns: coefficients, grams: Vec::new() }
    }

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
        let exponents = monomial::exponents(dimension, degree);
        let count = exponents.len();
        let mut family = Self {
            identity: Identity::new(shape, dimension, degree),
            equations: NodeEquations::default(),
            to_monomials: Vec::new(),
            left: Matrix::zeros(0, count),
            to_coefficients: Matrix::identity(count, count),
            to_unknowns: Matrix::zeros(0, 0),
            interior: Solution::free(Vector::zeros(count)),
        };
        if shape == Shape::Free {
            return Ok(family);
        }

        // State the identity at nodes.
        let is_bound = |exponent: &Exponent| match shape {
            Shape::Separated => exponent[dimension - 1] < 2,
            _ => shape.has_ellipsoid() || monomial::degree(*exponent) >= 2,
        };
        let bound = exponents.iter().filter(|exponent| is_bound(exponent)).count();
        let stated = nodes::state(&family.identity, bound, reach, control)?;
        family.equations = NodeEquations { cones: stated.cones, bound, surplus: None };
        family.to_monomials = stated.to_monomials;
        family.left = stated.left;

        // The bound unknowns are the left side's values there. Convexity has more nodes than bound
        // coefficients, so its unknowns are coordinates in the span of those values.
        let mut to_bound = family.left.clone();
        if family.left.nrows() > bound {
            let (span, _) =
                orthonormalized(family.left.columns(count - bound, bound).into_owned())?;
            control.check()?;
            to_bound = product(&span, Transposed, &family.left, Plain)?;
            family.equations.surplus = Some(Surplus::new(span, &family.equations.cones[0])?);
        }
        control.check()?;

        // The free coefficients follow. A star has no linear terms, which are the last of them.
        let mut to_unknowns = to_bound.resize_vertically(count, 0.0);
        let free = (0..count).filter(|&index| !is_bound(&exponents[index]));
        free.enumerate().for_each(|(row, index)| to_unknowns[(bound + row, index)] = 1.0);
        let used = if shape == Shape::Star { bound + 1 } else { count };
        family.to_coefficients = inverse(to_unknowns.clone())?.columns(0, used).into_owned();
        family.to_unknowns = to_unknowns;
        family.interior = family.find_interior()?;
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

    /// The member with these coefficients, and these Gram matrices in monomials.
    pub(super) fn member(&self, coefficients: &Vector, grams: &[Matrix]) -> Result<Solution> {
        let in_basis = |(map, gram): (&Matrix, &Matrix)| congruent(&inverse(map.clone())?, gram);
        let grams = self.to_monomials.iter().zip(grams).map(in_basis).collect::<Result<_>>()?;
        let unknowns =
            (&self.to_unknowns * coefficients).rows(0, self.to_coefficients.ncols()).into();
        Ok(Solution { focus: [0.0; 3], unknowns, grams })
    }

    /// `‖x‖² − r²` for a radius r below 1, in a family with an enclosure. Above degree 2 it is on the
    /// boundary of the cones.
    ///
    /// For any s, it is `(1 − s)·‖x‖² + s − r² + s·(‖x‖² − 1)`, and all parts are positive if s lies
    /// between r² and 1. On the sphere the last part vanishes.
    pub(crate) fn sphere(&self, radius: f64) -> Result<Solution> {
        let Identity { shape, dimension, degree, .. } = self.identity;
        let split = 0.5 * (1.0 + radius * radius);
        let mut coefficients = Vector::zeros(monomial::count(dimension, degree));
        let zero = |map: &Matrix| Matrix::zeros(map.nrows(), map.nrows());
        let mut grams: Vec<Matrix> = self.to_monomials.iter().map(zero).collect();
        coefficients[0] = -radius * radius;
        grams[0][(0, 0)] = split - radius * radius;
        for axis in 0..dimension {
            coefficients[monomial::index(dimension, axis_power(axis, 2))] = 1.0;
            grams[0][(1 + axis, 1 + axis)] = 1.0 - split;
        }
        if shape != Shape::Separated {
            grams[1][(0, 0)] = split;
        }
        self.member(&coefficients, &grams)
    }

    /// −1, which can be added to any member of a family with a focus.
    pub(crate) fn negative_constant(&self) -> Solution {
        let mut solution = self.interior.combined(0.0, 0.0, &self.interior);
        solution.unknowns[self.equations.bound] = -1.0;
        solution
    }

    fn find_interior(&self) -> Result<Solution> {
        if self.identity.shape == Shape::Convex {
            let (coefficients, gram) = convex::member(&self.identity);
            return self.member(&coefficients, &[gram]);
        }
        // Every Gram matrix gives a member, so the identity matrix does.
        let mut unknowns = Vector::zeros(self.to_coefficients.ncols());
        let mut grams = Vec::new();
        for cone in &self.equations.cones {
            grams.push(Matrix::identity(cone.basis.ncols(), cone.basis.ncols()));
            for (node, row) in cone.basis.row_iter().enumerate() {
                unknowns[node] += cone.multipliers[node] * row.norm_squared();
            }
        }
        Ok(Solution { focus: [0.0; 3], unknowns, grams })
    }
}
