//! Ranks and kernels, on matrices whose answer is planted.

#[path = "../common/mod.rs"]
mod common;

mod brackets;
mod command;
mod exact;
mod numeric;
mod vector;

use common::CONTROL;
use nalgebra::DMatrix;
use zerolocus::{Kernel, KernelBasis, KernelOptions, Layout, MatrixView, Result};

type Matrix = DMatrix<f64>;

fn view(matrix: &Matrix) -> MatrixView<'_> {
    MatrixView::new(matrix.as_slice(), matrix.nrows(), matrix.ncols(), Layout::ColumnMajor).unwrap()
}

fn kernel_with(matrix: MatrixView, basis: KernelBasis, tolerance: Option<f64>) -> Result<Kernel> {
    let mut options = KernelOptions::default();
    (options.basis, options.tolerance) = (basis, tolerance);
    Kernel::new(matrix, &options, &CONTROL)
}

fn kernel(matrix: &Matrix, basis: KernelBasis) -> Kernel {
    kernel_with(view(matrix), basis, None).unwrap()
}

/// The basis as columns.
fn vectors(kernel: &Kernel) -> Matrix {
    let columns = kernel.rank() + kernel.nullity();
    Matrix::from_column_slice(columns, kernel.nullity(), kernel.basis().unwrap())
}

/// A matrix with these singular values, and their right singular vectors.
fn planted(rows: usize, columns: usize, values: &[f64], seed: u64) -> (Matrix, Matrix) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut frame = |size| Matrix::from_fn(size, values.len(), |_, _| random.f64() - 0.5).qr().q();
    let (u, v) = (frame(rows), frame(columns));
    (u * Matrix::from_diagonal(&values.to_vec().into()) * v.transpose(), v)
}

/// `count` values that fall evenly in their logarithm from one to `least`.
fn graded(count: usize, least: f64) -> Vec<f64> {
    (0..count).map(|at| least.powf(at as f64 / (count.max(2) - 1) as f64)).collect()
}
