//! One sum of squares, by its values at nodes.

use crate::error::Result;
use crate::linalg::Op::{Plain, Transposed};
use crate::linalg::{Matrix, Vector, product, solve, triangular_factor};

/// One sum of squares, in a basis that is orthonormal over the candidates.
pub(super) struct Cone {
    /// The basis at each node, one node to a row.
    pub basis: Matrix,
    /// The multiplier at each node.
    pub multipliers: Vector,
    /// The monomial coefficients of each basis polynomial, as columns.
    pub to_monomials: Matrix,
}

impl Cone {
    pub(super) fn weighted_basis(&self, weights: &Vector) -> Matrix {
        let mut basis = self.basis.clone();
        for column in basis.as_mut_slice().chunks_exact_mut(weights.len()) {
            column.iter_mut().zip(weights.as_slice()).for_each(|(entry, weight)| *entry *= weight);
        }
        basis
    }

    /// The sum of squares, with its multiplier, at each node.
    pub(super) fn values(&self, gram: &Matrix) -> Result<Vector> {
        let (half, count) = (product(&self.basis, Plain, gram, Plain)?, self.basis.nrows());
        let mut values = vec![0.0; count];
        for (a, b) in half.as_slice().chunks(count).zip(self.basis.as_slice().chunks(count)) {
            values.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum += a * b);
        }
        Ok(Vector::from_vec(values).component_mul(&self.multipliers))
    }

    /// The adjoint of [`Self::values`].
    pub(super) fn adjoint(&self, y: &Vector) -> Result<Matrix> {
        let weighted = self.weighted_basis(&y.component_mul(&self.multipliers));
        product(&weighted, Transposed, &self.basis, Plain)
    }
}

/// `map · gram · mapᵀ`, exactly symmetric.
pub(super) fn congruent(map: &Matrix, gram: &Matrix) -> Result<Matrix> {
    let mut result = product(&product(map, Plain, gram, Plain)?, Plain, map, Transposed)?;
    result.fill_upper_triangle_with_lower_triangle();
    Ok(result)
}

/// Orthonormal columns that span those of `matrix`, and the matrix that makes them from it.
pub(super) fn orthonormalized(matrix: Matrix) -> Result<(Matrix, Matrix)> {
    let change = inverse(triangular_factor(matrix.clone())?)?;
    Ok((product(&matrix, Plain, &change, Plain)?, change))
}

pub(super) fn inverse(matrix: Matrix) -> Result<Matrix> {
    let identity = Matrix::identity(matrix.nrows(), matrix.nrows());
    solve(matrix, identity)?.ok_or_else(|| {
        error!(NotConverged, "the data is too small within its enclosure; use a tighter one")
    })
}

/// The inner products of the squares that the rows of `basis` stand for.
pub(super) fn square_kernel(basis: &Matrix) -> Result<Matrix> {
    let mut kernel = product(basis, Plain, basis, Transposed)?;
    kernel.apply(|entry| *entry *= *entry);
    Ok(kernel)
}
