//! The only door to BLAS and LAPACK.
//!
//! Every routine checks sizes and finiteness first: one infinity hangs the SVD, and empty input
//! makes reference LAPACK exit the process. nalgebra's own decompositions are never used for a
//! rank decision, since its SVD is wrong on some rank-deficient input.
#![allow(unsafe_code)]

mod door;
mod eigen;
mod products;
mod qr;
mod square;
mod svd;
mod symmetric;

pub(crate) use door::zeros;
pub(crate) use {eigen::*, products::*, qr::*, square::*, svd::*, symmetric::*};

/// A dense matrix, stored by columns.
pub(crate) type Matrix = nalgebra::DMatrix<f64>;
/// A dense column.
pub(crate) type Vector = nalgebra::DVector<f64>;
