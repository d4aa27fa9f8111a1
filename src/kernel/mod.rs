//! Ranks and kernels of matrices.

mod echelon;
mod matrix;
mod numeric;
mod rank;
mod result;
mod vector;

pub use matrix::{Layout, MatrixView};
pub(crate) use numeric::Spectrum;
pub(crate) use rank::Rank;
pub use result::{Kernel, KernelBasis, KernelOptions};
pub use vector::{KernelVector, KernelVectorMethod, KernelVectorOptions};
