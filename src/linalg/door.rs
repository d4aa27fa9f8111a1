//! The checks made before any BLAS or LAPACK call, and the taming of OpenBLAS.

use std::sync::{Condvar, Mutex, PoisonError};

use super::Matrix;
use crate::control::limits::MAX_MATRIX_ENTRIES;
use crate::control::memory;
use crate::error::Result;

/// OpenBLAS has a fixed table of work buffers, and prints when concurrent callers exhaust it.
const MAX_CALLERS: usize = 24;

struct Seats {
    taken: usize,
    waiting: usize,
    /// Work buffers that OpenBLAS has mapped. It keeps them, and retries for ever if it cannot
    /// map one, so each is mapped here first, where failure is a status.
    mapped: usize,
    /// A caller had to wait, so one more buffer is mapped as soon as all are idle.
    crowded: bool,
}

static SEATS: Mutex<Seats> = Mutex::new(Seats { taken: 0, waiting: 0, mapped: 0, crowded: true });
static SEAT_FREED: Condvar = Condvar::new();

/// Leave to call BLAS and LAPACK until it is dropped. A thread must hold only one at a time.
pub(super) struct Pass(());

impl Pass {
    pub(super) fn new() -> Result<Self> {
        let mut seats = SEATS.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            if seats.crowded && seats.taken == 0 {
                match backend::map_buffers(seats.mapped + 1) {
                    Ok(()) => seats.mapped += 1,
                    Err(error) if seats.mapped == 0 => return Err(error),
                    Err(_) => {}
                }
                seats.crowded = false;
                SEAT_FREED.notify_all();
            }
            if !seats.crowded && seats.taken < seats.mapped {
                seats.taken += 1;
                return Ok(Self(()));
            }
            seats.crowded |= seats.mapped < MAX_CALLERS;
            seats.waiting += 1;
            seats = SEAT_FREED.wait(seats).unwrap_or_else(PoisonError::into_inner);
            seats.waiting -= 1;
        }
    }
}

impl Drop for Pass {
    fn drop(&mut self) {
        let mut seats = SEATS.lock().unwrap_or_else(PoisonError::into_inner);
        seats.taken -= 1;
        // Waking costs a system call, which small products would feel.
        if seats.waiting > 0 {
            SEAT_FREED.notify_all();
        }
    }
}

/// A zero matrix, or a status if it is too large.
pub(crate) fn zeros(rows: usize, columns: usize) -> Result<Matrix> {
    ensure!(
        rows.saturating_mul(columns).max(rows).max(columns) <= MAX_MATRIX_ENTRIES,
        LimitExceeded,
        "a {rows}×{columns} matrix is past the limit of {MAX_MATRIX_ENTRIES} entries"
    );
    Ok(Matrix::from_vec(rows, columns, memory::filled(0.0, rows * columns)?))
}

/// The rows and columns of a matrix that LAPACK can take: not empty, not too large, finite.
pub(super) fn checked_shape(matrix: &Matrix) -> Result<(i32, i32)> {
    let (rows, columns) = matrix.shape();
    ensure!(!matrix.is_empty(), InvalidArgument, "the matrix is empty ({rows}×{columns})");
    ensure!(matrix.len() <= MAX_MATRIX_ENTRIES, LimitExceeded, "the matrix is too large");
    let finite = matrix.as_slice().iter().fold(true, |all, entry| all & entry.is_finite());
    ensure!(finite, NotFinite, "a matrix holds NaN or infinity; rescale the input");
    Ok((rows as i32, columns as i32))
}

/// The order of a square matrix that LAPACK can take.
pub(super) fn checked_order(matrix: &Matrix) -> Result<i32> {
    let (rows, columns) = checked_shape(matrix)?;
    ensure!(rows == columns, Internal, "a {rows}×{columns} matrix is not square");
    Ok(rows)
}

/// Runs a routine that takes `(work, lwork, info)` twice: to size its workspace, then for real.
pub(super) fn with_workspace(
    routine: &str,
    mut call: impl FnMut(&mut [f64], i32, &mut i32),
) -> Result<()> {
    let _pass = Pass::new()?;
    let (mut size, mut info) = ([0.0], 0);
    call(&mut size, -1, &mut info);
    status(routine, info)?;
    let length = size[0].max(1.0);
    ensure!(length < f64::from(i32::MAX), LimitExceeded, "the matrix is too large for {routine}");
    call(&mut memory::filled(0.0, length as usize)?, length as i32, &mut info);
    status(routine, info)
}

pub(super) fn status(routine: &str, info: i32) -> Result<()> {
    ensure!(info >= 0, Internal, "LAPACK's {routine} refused argument {}", -info);
    ensure!(info == 0, NotConverged, "LAPACK's {routine} did not converge; rescale the input");
    Ok(())
}

#[cfg(openblas)]
mod backend {
    use libc::{c_int, c_void};

    use crate::control::memory;
    use crate::error::Result;

    /// The address space of one OpenBLAS work buffer on x86-64, the largest of its targets.
    const BUFFER_BYTES: usize = 128 << 20;

    unsafe extern "C" {
        static mut blas_cpu_number: c_int;
        static mut blas_num_threads: c_int;
        fn blas_thread_shutdown_() -> c_int;
        fn blas_memory_alloc(position: c_int) -> *mut c_void;
        fn blas_memory_free(buffer: *mut c_void);
    }

    /// Runs before OpenBLAS's own constructor, which then starts no worker in the host.
    #[cfg(target_os = "linux")]
    #[used]
    #[unsafe(link_section = ".init_array.00100")]
    static BEFORE_OPENBLAS: extern "C" fn() = hold_to_one_thread;

    extern "C" fn hold_to_one_thread() {
        // SAFETY: runs at load, or under the lock of the first pass, before any BLAS call.
        unsafe { (blas_cpu_number, blas_num_threads) = (1, 1) };
    }

    /// Makes OpenBLAS own `total` buffers, one more than before. No BLAS call may be running.
    pub(super) fn map_buffers(total: usize) -> Result<()> {
        // A further buffer only gains speed, so it must leave plenty to the threads at work.
        memory::require(if total == 1 { BUFFER_BYTES } else { 3 * BUFFER_BYTES })?;
        // SAFETY: no BLAS call is running, and each buffer taken is given back.
        unsafe {
            if total == 1 {
                // For a static link that left the constructor above out.
                blas_thread_shutdown_();
                hold_to_one_thread();
            }
            let buffers: Vec<_> = (0..total).map(|_| blas_memory_alloc(0)).collect();
            buffers.into_iter().for_each(|buffer| blas_memory_free(buffer));
        }
        Ok(())
    }
}

#[cfg(not(openblas))]
mod backend {
    pub(super) fn map_buffers(_total: usize) -> crate::error::Result<()> {
        Ok(())
    }
}
