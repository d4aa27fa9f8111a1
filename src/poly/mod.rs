//! Points, frames, and polynomials in two and three variables.

mod algebra;
pub(crate) mod batch;
pub(crate) mod bernstein;
mod frame;
mod integer;
pub(crate) mod monomial;
mod points;
mod polynomial;
pub(crate) mod rational;
pub(crate) mod topology;
pub(crate) mod trigonometric;
pub(crate) mod vector;

pub(crate) use points::{check_dimension, to_point};

pub use frame::Frame;
pub use integer::IntegerPolynomial;
pub use monomial::Exponent;
pub use points::{Bounds, Point, Points};
pub use polynomial::{Jet, Polynomial};
