//! Our matrices as faer's, and faer's memory as a status.

use std::cell::Cell;

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::linalg::matmul::matmul;
use faer::{Accum, MatMut, MatRef, Par};

use crate::control::memory;
use crate::error::Result;
use crate::linalg::matrix::{Matrix, Submatrix, zeros};

/// The least that is assumed of the last level of cache, and all where its size is not known.
const ASSUMED_CACHE: usize = 32 << 20;
/// From this order a product uses faer's packing buffer.
const PACKED_ORDER: usize = 24;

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
    matmul(target, Accum::Replace, a, b, 1.0, Par::Seq);
}

/// `target += factor·a·b`.
pub(super) fn add_product(target: MatMut<f64>, factor: f64, a: MatRef<f64>, b: MatRef<f64>) {
    matmul(target, Accum::Add, a, b, factor, Par::Seq);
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
        memory::require(size.size_bytes())?;
        MemBuffer::try_new(size).map(Self).map_err(|_| memory::exhausted(size.size_bytes()))
    }

    pub(super) fn stack(&mut self) -> &mut MemStack {
        MemStack::new(&mut self.0)
    }
}

/// On each thread, faer's first large product reserves a packing buffer, and aborts the process if
/// it cannot. So that product is made here, right after a check.
pub(super) fn prepare_thread() -> Result<()> {
    thread_local! {
        static IS_PREPARED: Cell<bool> = const { Cell::new(false) };
    }
    if !IS_PREPARED.get() {
        let operand = zeros(PACKED_ORDER, PACKED_ORDER)?;
        let mut product = zeros(PACKED_ORDER, PACKED_ORDER)?;
        // The buffer has twice the size of the cache of all sockets, of which two are allowed for.
        memory::require(4 * cache_bytes().max(ASSUMED_CACHE))?;
        multiply_into(view_mut(&mut product), view(&operand), view(&operand));
        IS_PREPARED.set(true);
    }
    Ok(())
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
fn cache_bytes() -> usize {
    // SAFETY: it takes and returns a number.
    usize::try_from(unsafe { libc::sysconf(libc::_SC_LEVEL3_CACHE_SIZE) }).unwrap_or(0)
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn cache_bytes() -> usize {
    0
}
