//! Dense polynomials with double coefficients.

use super::{Exponent, monomial};
use crate::error::Result;
use crate::geometry::vector::Matrix3;
use crate::geometry::{Jet, Point};

/// A polynomial in two or three variables, with a coefficient for every monomial up to its degree.
///
/// The order is graded: 1, x, y, z, x², xy, xz, y², yz, z², and so on.
#[derive(Clone, Debug, PartialEq)]
pub struct Polynomial {
    dimension: usize,
    degree: usize,
    coefficients: Vec<f64>,
}

impl Polynomial {
    /// A polynomial from all its coefficients in graded order.
    pub fn new(dimension: usize, degree: usize, coefficients: Vec<f64>) -> Result<Self> {
        monomial::check_degree(dimension, degree)?;
        let (given, needed) = (coefficients.len(), monomial::count(dimension, degree));
        ensure!(
            given == needed,
            InvalidArgument,
            "degree {degree} in {dimension} variables takes {needed} coefficients, not {given}"
        );
        let finite = coefficients.iter().all(|coefficient| coefficient.is_finite());
        ensure!(finite, NotFinite, "a coefficient is NaN or infinite");
        Ok(Self { dimension, degree, coefficients })
    }

    /// The sum of the given terms, in any order.
    pub fn from_terms(dimension: usize, terms: &[(Exponent, f64)]) -> Result<Self> {
        let degree = terms.iter().map(|term| monomial::degree(term.0)).max().unwrap_or(0);
        monomial::check_degree(dimension, degree)?;
        // Negative zero is the identity of addition, so a lone term keeps every bit.
        let mut sums = vec![None; monomial::count(dimension, degree)];
        for &(exponent, coefficient) in terms {
            ensure!(dimension == 3 || exponent[2] == 0, InvalidArgument, "a plane term contains z");
            *sums[monomial::index(dimension, exponent)].get_or_insert(-0.0) += coefficient;
        }
        Self::new(dimension, degree, sums.into_iter().map(|sum| sum.unwrap_or(0.0)).collect())
    }

    /// The number of variables.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The highest total degree that has coefficients, even if they are zero.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The coefficients in graded order.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// The coefficient of one monomial, zero if there is none.
    pub fn coefficient(&self, exponent: Exponent) -> f64 {
        let held =
            monomial::degree(exponent) <= self.degree && (self.dimension == 3 || exponent[2] == 0);
        if held { self.coefficients[monomial::index(self.dimension, exponent)] } else { 0.0 }
    }

    /// Every exponent with its coefficient, zeros included, in graded order.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (Exponent, f64)> + '_ {
        let exponents = monomial::exponents(self.dimension, self.degree);
        exponents.into_iter().zip(self.coefficients.iter().copied())
    }

    /// The value at one point, by Horner's rule.
    pub fn value(&self, point: Point) -> f64 {
        self.derivatives::<0>(point).value
    }

    /// The value and gradient at one point.
    pub fn value_and_gradient(&self, point: Point) -> (f64, Point) {
        let jet = self.derivatives::<1>(point);
        (jet.value, jet.gradient)
    }

    /// The value, gradient and Hessian at one point.
    pub fn jet(&self, point: Point) -> Jet {
        self.derivatives::<2>(point)
    }

    /// Nested Horner steps, carrying derivatives up to `ORDER`.
    #[inline]
    fn derivatives<const ORDER: usize>(&self, [x, y, z]: Point) -> Jet {
        let (dimension, degree) = (self.dimension, self.degree);
        let mut in_z = Jet::default();
        for k in (0..=if dimension == 2 { 0 } else { degree }).rev() {
            let mut in_y = Jet::default();
            for j in (0..=degree - k).rev() {
                let mut in_x = Jet::default();
                for i in (0..=degree - k - j).rev() {
                    let value = self.coefficients[monomial::index(dimension, [i, j, k])];
                    horner_step::<ORDER, 0>(&mut in_x, x, &Jet { value, ..Jet::default() });
                }
                horner_step::<ORDER, 1>(&mut in_y, y, &in_x);
            }
            horner_step::<ORDER, 2>(&mut in_z, z, &in_y);
        }
        let lower: Matrix3 = in_z.hessian;
        in_z.hessian = std::array::from_fn(|a| std::array::from_fn(|b| lower[a.max(b)][a.min(b)]));
        in_z
    }
}

/// `sum ← sum · variable + term`, where `term` depends only on the axes before `AXIS`.
/// Fills the lower triangle of the Hessian.
#[inline(always)]
fn horner_step<const ORDER: usize, const AXIS: usize>(sum: &mut Jet, variable: f64, term: &Jet) {
    if ORDER >= 2 {
        for a in 0..AXIS {
            for b in 0..=a {
                sum.hessian[a][b] = sum.hessian[a][b] * variable + term.hessian[a][b];
            }
            sum.hessian[AXIS][a] = sum.hessian[AXIS][a] * variable + sum.gradient[a];
        }
        sum.hessian[AXIS][AXIS] = sum.hessian[AXIS][AXIS] * variable + 2.0 * sum.gradient[AXIS];
    }
    if ORDER >= 1 {
        for a in 0..AXIS {
            sum.gradient[a] = sum.gradient[a] * variable + term.gradient[a];
        }
        sum.gradient[AXIS] = sum.gradient[AXIS] * variable + sum.value;
    }
    sum.value = sum.value * variable + term.value;
}
