//! Dense linear algebra, over either of two back ends: LAPACK, or faer.
//!
//! The functions here check sizes and finiteness, cut long work into steps that can be cancelled,
//! and leave the arithmetic to the routines of `backend/seam.rs`. Every decision on the rank of a
//! floating-point matrix is made from their results: nalgebra's own SVD is wrong on some
//! rank-deficient input, such as a 3×5 matrix of ones.

mod backend;
mod eigen;
mod matrix;
mod products;
mod qr;
#[cfg(test)]
mod specimens;
mod square;
mod svd;
mod symmetric;
#[cfg(test)]
mod tests;

pub use backend::Backend;
pub(crate) use backend::seam::Svd;
pub(crate) use matrix::{Matrix, Op, Vector, zeros};
pub(crate) use {eigen::*, products::*, qr::*, square::*, svd::*, symmetric::*};
