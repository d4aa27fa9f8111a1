//! Makes a static OpenBLAS a quiet guest: no worker thread, no endless wait for memory, and no
//! destructor that pulls its buffers from under a running call.
#![allow(unsafe_code)]

use libc::{c_int, c_void};

use crate::control::memory;
use crate::error::Result;

/// OpenBLAS has a fixed table of work buffers, and prints when concurrent callers exhaust it.
const MAX_BUFFERS: usize = 24;
/// The address space of one work buffer on x86-64, the largest of its targets.
const BUFFER_BYTES: usize = 128 << 20;

unsafe extern "C" {
    static mut blas_cpu_number: c_int;
    static mut blas_num_threads: c_int;
    fn blas_thread_shutdown_() -> c_int;
    fn blas_memory_alloc(position: c_int) -> *mut c_void;
    fn blas_memory_free(buffer: *mut c_void);
    fn gotoblas_quit();
    fn zerolocus_pick_openblas_kernels();
}

/// Runs before OpenBLAS's own constructor, which then starts no worker in the host.
#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".init_array.00100")]
static BEFORE_OPENBLAS: extern "C" fn() = hold_to_one_thread;

extern "C" fn hold_to_one_thread() {
    // SAFETY: runs at load, or behind the closed door, so no BLAS call is running.
    unsafe {
        blas_cpu_number = 1;
        blas_num_threads = 1;
    }
}

/// Checks that there is room for one more concurrent caller than `seats`.
pub(super) fn check_room(seats: usize) -> Result<()> {
    ensure!(seats < MAX_BUFFERS, LimitExceeded, "OpenBLAS has no more work buffers");
    // A further buffer only gains speed, so it must leave plenty to the threads at work.
    memory::require(if seats == 0 { BUFFER_BYTES } else { 3 * BUFFER_BYTES })
}

/// Makes OpenBLAS own one more buffer than `seats`, and returns how many that is. It keeps its
/// buffers, and would retry for ever if it could not map one in a call. No call may be running.
pub(super) fn add_seats(seats: usize) -> usize {
    let mut buffers = [std::ptr::null_mut(); MAX_BUFFERS];
    let wanted = &mut buffers[..=seats];
    // SAFETY: no BLAS call is running, and each buffer taken is given back.
    unsafe {
        if seats == 0 {
            // For a static link that left the constructor above out.
            blas_thread_shutdown_();
            hold_to_one_thread();
        }
        wanted.fill_with(|| blas_memory_alloc(0));
        wanted.iter().for_each(|&buffer| blas_memory_free(buffer));
    }
    wanted.len()
}

/// Runs OpenBLAS's destructor, which does nothing a second time, and makes the library fit for use
/// again. No call may be running.
pub(super) fn remove_seats() {
    // SAFETY: no BLAS call is running.
    unsafe {
        gotoblas_quit();
        zerolocus_pick_openblas_kernels();
    }
}
