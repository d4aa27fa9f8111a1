//! One sum of squares `m·bᵀGb`, by its values at nodes.
//!
//! With `bᵢ` the basis and `mᵢ` the multiplier at node i, the map from the Gram matrix to the values
//! is `A(G)ᵢ = mᵢ·bᵢᵀGbᵢ`, and its adjoint is `A*(y) = Σ yᵢ·mᵢ·bᵢbᵢᵀ`. Each equation has rank one
//! in G (Löfberg and Parrilo, *From coefficients to samples*, 2004).

use crate::error::Result;
use crate::linalg::Op::{Plain, Transposed};
use crate::linalg::{Matrix, Vector, product};

/// One sum of squares. The nearer its basis is to orthonormal over the nodes, the better.
pub(crate) struct Cone {
    /// The basis at each node, one node to a row.
    pub basis: Matrix,
    /// The multiplier at each node.
    pub multipliers: Vector,
}

impl Cone {
    /// The basis with each node's row scaled by its weight.
    pub(super) fn weighted_basis(&self, weights: &Vector) -> Matrix {
        let mut basis = self.basis.clone();
        for column in basis.as_mut_slice().chunks_exact_mut(weights.len()) {
            column.iter_mut().zip(weights.as_slice()).for_each(|(entry, weight)| *entry *= weight);
        }
        basis
    }

    /// `A(gram)`.
    pub(super) fn values(&self, gram: &Matrix) -> Result<Vector> {
        let half = product(&self.basis, Plain, gram, Plain)?;
        let count = self.basis.nrows();
        let mut values = vec![0.0; count];
        for (a, b) in half.as_slice().chunks(count).zip(self.basis.as_slice().chunks(count)) {
            values.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum += a * b);
        }
        Ok(Vector::from_vec(values).component_mul(&self.multipliers))
    }

    /// `A*(y)`.
    pub(super) fn adjoint(&self, y: &Vector) -> Result<Matrix> {
        let weighted = self.weighted_basis(&y.component_mul(&self.multipliers));
        product(&weighted, Transposed, &self.basis, Plain)
    }
}

/// The inner products of the squares that the rows of `basis` stand for.
pub(crate) fn square_kernel(basis: &Matrix) -> Result<Matrix> {
    let mut kernel = product(basis, Plain, basis, Transposed)?;
    kernel.apply(|entry| *entry *= *entry);
    Ok(kernel)
}
