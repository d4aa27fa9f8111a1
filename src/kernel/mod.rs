//! Ranks and kernels of matrices.

mod echelon;
mod exact;
mod matrix;
mod numeric;
mod rank;
mod result;
mod vector;

pub(crate) use exact::check_exact_size;
pub use matrix::{Layout, MatrixView};
pub(crate) use numeric::Spectrum;
pub(crate) use rank::Rank;
pub use result::{Kernel, KernelBasis, KernelOptions};
pub use vector::{KernelVector, KernelVectorMethod, KernelVectorOptions};
