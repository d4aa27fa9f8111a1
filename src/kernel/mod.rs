//! Ranks and kernels of matrices.

mod construct;
mod echelon;
mod exact;
mod matrix;
mod numeric;
mod options;
mod rank;
mod result;
mod vector;

pub(crate) use exact::check_exact_size;
pub use matrix::{Layout, MatrixView};
pub(crate) use numeric::Spectrum;
pub use options::{KernelBasis, KernelOptions};
pub use result::Kernel;
pub use vector::{KernelVector, KernelVectorMethod, KernelVectorOptions};
