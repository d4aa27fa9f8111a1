//! LAPACK's conventions for sizes, workspace and failure.

use crate::control::memory;
use crate::error::{Error, Result};
use crate::linalg::matrix::{Op, Submatrix};

/// The entries, and the rows, columns and leading dimension.
pub(super) fn fortran(matrix: Submatrix<'_>) -> (&mut [f64], [i32; 3]) {
    let (rows, columns) = matrix.shape();
    let (entries, stride) = matrix.into_storage();
    (entries, [rows, columns, stride].map(|size| size as i32))
}

pub(super) fn letter(op: Op) -> u8 {
    if op == Op::Plain { b'N' } else { b'T' }
}

/// Runs a routine that takes `(work, lwork, info)` twice: to size its workspace, then for real.
pub(super) fn with_workspace(
    routine: &str,
    mut call: impl FnMut(&mut [f64], i32, &mut i32),
) -> Result<()> {
    let mut size = [0.0];
    let mut info = 0;
    call(&mut size, -1, &mut info);
    status(routine, info)?;
    let length = size[0].max(1.0);
    ensure!(length < f64::from(i32::MAX), LimitExceeded, "the matrix is too large for {routine}");
    call(&mut memory::filled(0.0, length as usize)?, length as i32, &mut info);
    status(routine, info)
}

pub(super) fn status(routine: &str, info: i32) -> Result<()> {
    ensure!(info >= 0, Internal, "LAPACK's {routine} refused argument {}", -info);
    if info == 0 { Ok(()) } else { Err(stalled(routine)) }
}

pub(super) fn stalled(routine: &str) -> Error {
    error!(NotConverged, "LAPACK's {routine} did not converge; rescale the input")
}
