//! How calls run: threads, progress, cancellation and the back end.

use std::ffi::c_void;

use super::convert::{create, handle_mut, release, single};
use super::status::guard;
use crate::control::limits::MAX_THREADS;
use crate::control::{Control, floating};
use crate::linalg::Backend;

/// A LAPACK that was linked in, by default OpenBLAS.
pub const ZL_BACKEND_LAPACK: i32 = 0;
/// Routines in Rust, which need no other library.
pub const ZL_BACKEND_EMBEDDED: i32 = 1;

/// How a long call runs. A call that takes options gets its control from them; any other long
/// call takes one as its last input. Results do not depend on it.
pub struct zl_control(Control);

/// Runs often during a long call, always on the calling thread. `fraction` is the part done, from
/// 0 to 1, or -1 where that is not known. Return 0 to go on, anything else to cancel. It must
/// return normally: no longjmp and no exception.
pub type zl_progress_callback =
    Option<unsafe extern "C" fn(user_data: *mut c_void, fraction: f64) -> i32>;

/// The control behind a pointer that may be NULL.
pub(super) unsafe fn control_or_default<'a>(control: *const zl_control) -> &'a Control {
    static DEFAULT: Control = Control::new();
    unsafe { control.as_ref() }.map_or(&DEFAULT, |control| &control.0)
}

/// The back end for dense linear algebra that the library was built with, as a ZL_BACKEND_ constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_backend(backend: *mut i32) -> i32 {
    guard(|| {
        unsafe { single(backend, "backend") }?.write(match Backend::CURRENT {
            Backend::Lapack => ZL_BACKEND_LAPACK,
            Backend::Embedded => ZL_BACKEND_EMBEDDED,
        });
        Ok(())
    })
}

/// Makes a control with one thread and no callback. Free it with zl_control_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_control_new(control: *mut *mut zl_control) -> i32 {
    unsafe { create(control, "control", || Ok(zl_control(Control::new()))) }
}

/// Frees a control. Options that were given it keep their own copy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_control_free(control: *mut zl_control) {
    unsafe { release(control) }
}

/// Allows up to `threads` threads (at most 64), the calling one included; 0 means one per core.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_control_set_threads(control: *mut zl_control, threads: usize) -> i32 {
    guard(|| {
        let control = unsafe { handle_mut(control, "control") }?;
        ensure!(
            threads <= MAX_THREADS,
            LimitExceeded,
            "threads is {threads}; use at most {MAX_THREADS}"
        );
        control.0 = control.0.clone().with_threads(threads);
        Ok(())
    })
}

/// Sets the progress callback, or removes it if `callback` is NULL. `user_data` is passed to it,
/// and must stay valid while this control, or options that were given it, are in use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_control_set_progress(
    control: *mut zl_control,
    callback: zl_progress_callback,
    user_data: *mut c_void,
) -> i32 {
    guard(|| {
        let control = unsafe { handle_mut(control, "control") }?;
        let plain = Control::new().with_threads(control.0.threads());
        let address = user_data.expose_provenance();
        control.0 = match callback {
            None => plain,
            Some(callback) => plain.with_progress(move |fraction| {
                let user_data = std::ptr::with_exposed_provenance_mut(address);
                let done = fraction.unwrap_or(-1.0);
                let answer = floating::with_hosts(|| unsafe { callback(user_data, done) });
                if cfg!(feature = "test-panic") && answer == i32::MIN {
                    panic!("a test asked for this panic");
                }
                answer == 0
            }),
        };
        Ok(())
    })
}
