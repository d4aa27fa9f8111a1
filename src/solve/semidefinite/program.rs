//! The problem, in the letters that the solver's files share:
//!
//! ```text
//! minimize   c − 2·p·x + xᵀHx
//! such that  Σₖ Aₖ(Gₖ) = T·(base + head of x),   every Gₖ ⪰ 0,   s = R·x − l ≥ 0.
//! ```
//!
//! `Aₖ` takes a Gram matrix to the values of its sum of squares at the nodes. The dual variables
//! are y for the equations, `Zₖ = Aₖ*(y)` for the cones and z for the inequalities. For half the
//! cost, the optimum has `Hx − p = Tᵀy + Rᵀz`, `GₖZₖ = 0` and `s∘z = 0`.

use super::cone::{Cone, square_kernel};
use crate::error::Result;
use crate::linalg::{Factored, Matrix, Vector, apply};

/// The fraction of its diagonal added to the kernel of the nodes: a few hundred roundings.
const ROUNDING_RIDGE: f64 = 1e-13;

pub(crate) struct Program<'a> {
    pub equations: &'a NodeEquations,
    pub base: Vector,
    /// H, p and c. The cost must not be negative, since the tolerance is relative to it.
    pub hessian: Matrix,
    pub pull: Vector,
    pub constant: f64,
    /// R and l.
    pub rows: Matrix,
    pub least: Vector,
    /// By how much the answer may miss each inequality. From a start that breaks them, the iterates
    /// near an active one from outside, and may never quite meet it.
    pub leeway: Vector,
    /// The answer's cost is above the least by about this fraction.
    pub tolerance: f64,
}

/// The equations at the nodes, which many programs can share.
#[derive(Default)]
pub(crate) struct NodeEquations {
    pub cones: Vec<Cone>,
    /// The length of the head of x: the unknowns that the equations bind.
    pub bound: usize,
    /// `None` if T is the identity, so that those unknowns are the values at the nodes.
    pub surplus: Option<Surplus>,
}

/// For one cone with more nodes than there are bound unknowns.
pub(crate) struct Surplus {
    /// T, with orthonormal columns.
    pub to_nodes: Matrix,
    /// `A·A*`.
    kernel: Factored,
}

impl Program<'_> {
    pub(super) fn cost(&self, x: &Vector) -> f64 {
        self.constant + x.dot(&(apply(&self.hessian, x) - 2.0 * &self.pull))
    }

    /// `R·x − l`.
    pub(super) fn slacks(&self, x: &Vector) -> Vector {
        apply(&self.rows, x) - &self.least
    }
}

impl NodeEquations {
    /// `T·head`.
    pub(super) fn at_nodes(&self, head: Vector) -> Vector {
        self.surplus.as_ref().map(|surplus| apply(&surplus.to_nodes, &head)).unwrap_or(head)
    }

    /// `Tᵀ·y`.
    pub(super) fn at_unknowns(&self, y: Vector) -> Vector {
        self.surplus.as_ref().map(|surplus| surplus.to_nodes.tr_mul(&y)).unwrap_or(y)
    }
}

impl Surplus {
    pub(crate) fn new(to_nodes: Matrix, cone: &Cone) -> Result<Self> {
        let Some(kernel) = Factored::new(&square_kernel(&cone.basis)?, ROUNDING_RIDGE)? else {
            fail!(Internal, "the nodes of a sum of squares are dependent");
        };
        Ok(Self { to_nodes, kernel })
    }

    /// The least change to `gram` that gives it the `wanted` values at the nodes. Without a surplus,
    /// the unknowns can follow the Gram matrix instead.
    pub(crate) fn correction(&self, cone: &Cone, wanted: Vector, gram: &Matrix) -> Result<Matrix> {
        let mut error = wanted - cone.values(gram)?;
        self.kernel.solve(error.as_mut_slice());
        Ok(cone.adjoint(&error)?.symmetric_part())
    }
}
