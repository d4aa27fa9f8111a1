//! What is special about the convex family: not every sum of squares is a Hessian.

use super::cone::{Cone, orthonormalized, square_kernel};
use crate::control::Control;
use crate::error::Result;
use crate::implicit::certificate::identity::{Identity, axis_power};
use crate::linalg::{Factored, Matrix, Vector};
use crate::poly::monomial;

/// The fraction of its diagonal added to the kernel of the nodes, to outweigh rounding.
const ROUNDING_RIDGE: f64 = 1e-13;

/// An identity with more equations than it binds unknowns.
pub(super) struct Surplus {
    /// The left side at the nodes, from the monomial coefficients and from the bound unknowns.
    pub left: Matrix,
    pub to_nodes: Matrix,
    kernel: Factored,
}

impl Surplus {
    /// The last `bound` coefficients are those that `left` depends on.
    pub(super) fn new(left: Matrix, bound: usize, cone: &Cone, control: &Control) -> Result<Self> {
        let (to_nodes, _) =
            orthonormalized(left.columns(left.ncols() - bound, bound).into_owned())?;
        control.check()?;
        let Some(kernel) = Factored::new(&square_kernel(&cone.basis)?, ROUNDING_RIDGE)? else {
            fail!(Internal, "the nodes of a convex fit are dependent");
        };
        Ok(Self { left, to_nodes, kernel })
    }

    /// The least change to `gram` that gives it the `wanted` values at the nodes. Other families
    /// can leave rounding to the polynomial, which follows the Gram matrix.
    pub(super) fn correction(&self, cone: &Cone, wanted: Vector, gram: &Matrix) -> Result<Matrix> {
        let mut error = wanted - cone.values(gram)?;
        self.kernel.solve(error.as_mut_slice());
        Ok(cone.adjoint(&error)?.symmetric_part())
    }
}

/// The coefficients of `sʰ` with `s = 1 + ‖x‖²`, and a definite Gram matrix in monomials for its
/// second derivative `2h·sʰ⁻¹·‖y‖² + 4h(h−1)·sʰ⁻²·(x·y)²`.
pub(super) fn member(identity: &Identity) -> (Vector, Matrix) {
    let (dimension, half) = (identity.dimension, identity.degree / 2);
    let factorial = |n: usize| (1..=n).map(|k| k as f64).product::<f64>();
    // The terms of a power of s, by the exponents that they square.
    let expansion = |power: usize| {
        monomial::exponents(dimension, power).into_iter().map(move |root| {
            let parts = root.map(factorial).iter().product::<f64>();
            (root, factorial(power) / parts / factorial(power - monomial::degree(root)))
        })
    };
    let mut coefficients = Vector::zeros(monomial::count(dimension, identity.degree));
    for (root, factor) in expansion(half) {
        coefficients[monomial::index(dimension, root.map(|power| 2 * power))] = factor;
    }
    let order = identity.blocks[0].terms.len();
    let mut gram = Matrix::zeros(order, order);
    let row = |position, axis| dimension * monomial::index(dimension, position) + axis;
    for (root, factor) in expansion(half - 1) {
        for at in (0..dimension).map(|axis| row(root, axis)) {
            gram[(at, at)] += (2 * half) as f64 * factor;
        }
    }
    for (root, factor) in half.checked_sub(2).into_iter().flat_map(expansion) {
        let rows =
            || (0..dimension).map(|axis| row(monomial::product(root, axis_power(axis, 1)), axis));
        for at in rows().flat_map(|a| rows().map(move |b| (a, b))) {
            gram[at] += (4 * half * (half - 1)) as f64 * factor;
        }
    }
    (coefficients, gram)
}
