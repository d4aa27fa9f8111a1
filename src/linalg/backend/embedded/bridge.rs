//! Our matrices as faer's, and faer's memory as a status.

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::linalg::matmul::matmul;
use faer::reborrow::ReborrowMut;
use faer::{Accum, MatMut, MatRef, Par};

use crate::control::memory;
use crate::error::Result;
use crate::linalg::matrix::{Matrix, Submatrix};

/// A product packs up to 4 kB for each column, and aborts the process if it cannot. So many columns
/// at a time keep that within the headroom of `memory`.
const PANEL: usize = 1024;

pub(super) fn view(matrix: &Matrix) -> MatRef<'_, f64> {
    MatRef::from_column_major_slice(matrix.as_slice(), matrix.nrows(), matrix.ncols())
}

pub(super) fn view_mut(matrix: &mut Matrix) -> MatMut<'_, f64> {
    let (rows, columns) = matrix.shape();
    MatMut::from_column_major_slice_mut(matrix.as_mut_slice(), rows, columns)
}

pub(super) fn part(matrix: Submatrix<'_>) -> MatMut<'_, f64> {
    let (rows, columns) = matrix.shape();
    let (entries, stride) = matrix.into_storage();
    MatMut::from_column_major_slice_with_stride_mut(entries, rows, columns, stride)
}

/// `target = a·b`.
pub(super) fn multiply_into(target: MatMut<f64>, a: MatRef<f64>, b: MatRef<f64>) {
    in_panels(target, Accum::Replace, 1.0, a, b);
}

/// `target += factor·a·b`.
pub(super) fn add_product(target: MatMut<f64>, factor: f64, a: MatRef<f64>, b: MatRef<f64>) {
    in_panels(target, Accum::Add, factor, a, b);
}

fn in_panels(mut target: MatMut<f64>, how: Accum, factor: f64, a: MatRef<f64>, b: MatRef<f64>) {
    for first in (0..b.ncols()).step_by(PANEL) {
        let width = PANEL.min(b.ncols() - first);
        let panel = target.rb_mut().subcols_mut(first, width);
        matmul(panel, how, a, b.subcols(first, width), factor, Par::Seq);
    }
}

/// Divides `matrix` by a power of two near its largest entry, and returns that power. Unlike
/// LAPACK's drivers, faer's do not: its SVD is wrong at 1e-200, and fails at 1e160.
pub(super) fn scale_to_one(matrix: &mut Matrix) -> f64 {
    const EXPONENT_BITS: u64 = 0x7FF << 52;
    let unit = f64::from_bits(matrix.amax().to_bits() & EXPONENT_BITS).max(f64::MIN_POSITIVE);
    *matrix *= unit.recip();
    unit
}

/// The workspace of one of faer's routines.
pub(super) struct Scratch(MemBuffer);

impl Scratch {
    pub(super) fn new(size: StackReq) -> Result<Self> {
        // As much again covers what the products inside the routine pack.
        memory::require(size.size_bytes().saturating_mul(2))?;
        MemBuffer::try_new(size).map(Self).map_err(|_| memory::exhausted(size.size_bytes()))
    }

    pub(super) fn stack(&mut self) -> &mut MemStack {
        MemStack::new(&mut self.0)
    }
}
