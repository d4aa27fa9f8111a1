//! Dense polynomials with double coefficients.

use super::horner::{self, Scalar};
use super::monomial::{self, Exponent};
use crate::error::Result;
use crate::geometry::{Cache, Jet, Point};

/// A polynomial in two or three variables, with a coefficient for every monomial up to its degree.
///
/// The order is graded: 1, x, y, z, x², xy, xz, y², yz, z², and so on.
#[derive(Clone)]
pub struct Polynomial {
    dimension: usize,
    degree: usize,
    coefficients: Vec<f64>,
    /// The same in the order of evaluation, from the first evaluation on.
    nested: Cache<Vec<f64>>,
}

impl Polynomial {
    /// A polynomial from all its coefficients in graded order.
    pub fn new(dimension: usize, degree: usize, coefficients: Vec<f64>) -> Result<Self> {
        monomial::check_degree(dimension, degree)?;
        let given = coefficients.len();
        let needed = monomial::count(dimension, degree);
        ensure!(
            given == needed,
            InvalidArgument,
            "degree {degree} in {dimension} variables takes {needed} coefficients, not {given}"
        );
        let finite = coefficients.iter().all(|coefficient| coefficient.is_finite());
        ensure!(finite, NotFinite, "a coefficient is NaN or infinite");
        Ok(Self { dimension, degree, coefficients, nested: Cache::default() })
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

    /// The polynomial with `change` applied to each coefficient.
    pub(crate) fn map(&self, change: impl Fn(f64) -> f64) -> Result<Self> {
        let changed = self.coefficients.iter().map(|&coefficient| change(coefficient));
        Self::new(self.dimension, self.degree, changed.collect())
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

    #[inline]
    fn derivatives<const ORDER: usize>(&self, point: Point) -> Jet {
        let nested = self.nested();
        let partials = match self.dimension {
            2 => horner::evaluate::<_, 2, ORDER>(Scalar, self.degree, nested, &point),
            _ => horner::evaluate::<_, 3, ORDER>(Scalar, self.degree, nested, &point),
        };
        partials.into_jet()
    }

    /// The coefficients in the order that Horner's rule reads them.
    pub(crate) fn nested(&self) -> &[f64] {
        self.nested.get(|| horner::nest(self.dimension, self.degree, &self.coefficients))
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.dimension == other.dimension && self.coefficients == other.coefficients
    }
}

impl std::fmt::Debug for Polynomial {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Polynomial")
            .field("dimension", &self.dimension)
            .field("degree", &self.degree)
            .field("coefficients", &self.coefficients)
            .finish()
    }
}
