//! Polynomials: dense, exact, trigonometric and in Bernstein form.

mod algebra;
pub(crate) mod batch;
pub(crate) mod bernstein;
mod binomial;
pub(crate) mod double_double;
mod gauss;
mod horner;
mod integer;
pub(crate) mod monomial;
pub(crate) mod multivariate;
mod polynomial;
pub(crate) mod rational;
mod sweeps;
pub(crate) mod trigonometric;

pub(crate) use binomial::{binomial_row, binomials};
pub(crate) use gauss::gauss;

pub use integer::IntegerPolynomial;
pub use monomial::Exponent;
pub use polynomial::Polynomial;
