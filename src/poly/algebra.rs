//! Derivatives and affine substitution of polynomials, in doubles.

use super::{Polynomial, monomial};
use crate::error::Result;
use crate::geometry::Point;
use crate::geometry::vector::Matrix3;

impl Polynomial {
    /// The partial derivative along one axis.
    pub(crate) fn derivative(&self, axis: usize) -> Result<Self> {
        let dimension = self.dimension();
        let degree = self.degree().saturating_sub(1);
        let coefficients =
            monomial::exponents(dimension, degree).into_iter().map(|mut exponent| {
                exponent[axis] += 1;
                exponent[axis] as f64 * self.coefficient(exponent)
            });
        Self::new(dimension, degree, coefficients.collect())
    }

    /// The polynomial `x ↦ self(matrix · x + shift)`.
    pub(crate) fn substitute(&self, matrix: &Matrix3, shift: Point) -> Result<Self> {
        let dimension = self.dimension();
        let degree = self.degree();
        let exponents = monomial::exponents(dimension, degree);
        // `sum · (row of the map) + term`, where `term` has the degree of the product.
        let horner_step = |sum: &[f64], axis: usize, mut term: Vec<f64>| {
            for (at, &value) in sum.iter().enumerate() {
                term[at] += shift[axis] * value;
                for variable in 0..dimension {
                    let mut raised = exponents[at];
                    raised[variable] += 1;
                    term[monomial::index(dimension, raised)] += matrix[axis][variable] * value;
                }
            }
            term
        };
        let mut in_z = Vec::new();
        for k in (0..=if dimension == 2 { 0 } else { degree }).rev() {
            let mut in_y = Vec::new();
            for j in (0..=degree - k).rev() {
                let mut in_x = Vec::new();
                for i in (0..=degree - k - j).rev() {
                    let mut term = vec![0.0; monomial::count(dimension, degree - k - j - i)];
                    term[0] = self.coefficient([i, j, k]);
                    in_x = horner_step(&in_x, 0, term);
                }
                in_y = horner_step(&in_y, 1, in_x);
            }
            in_z = horner_step(&in_z, 2, in_y);
        }
        Self::new(dimension, degree, in_z)
    }
}
