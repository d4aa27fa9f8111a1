//! Sparse polynomials with integer coefficients in many variables. Their cost follows their terms,
//! whatever their degree.

mod budget;
mod division;
mod polynomial;
mod powers;
mod resultant;

pub(crate) use budget::Budget;
pub(crate) use polynomial::Multivariate;
pub(crate) use powers::{MAX_VARIABLES, Monomial};
