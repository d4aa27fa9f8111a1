//! A rational parameterization with exact coefficients.

use crate::poly::IntegerPolynomial;

/// The map `numerators[k] / denominator`, as polynomials in the first `parameters` variables.
///
/// It may have common factors and base points, and may trace its image more than once.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RationalMap {
    /// One for a curve, two for a surface.
    pub parameters: usize,
    /// One per coordinate.
    pub numerators: Vec<IntegerPolynomial>,
    /// Not zero.
    pub denominator: IntegerPolynomial,
}
