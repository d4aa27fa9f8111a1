//! Threads, progress and cancellation.

use std::ffi::c_void;

use super::convert::{create, handle_mut, release};
use super::status::guard;
use crate::control::Control;
use crate::control::limits::MAX_THREADS;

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
            Some(callback) => plain.with_progress(move |fraction| unsafe {
                callback(std::ptr::with_exposed_provenance_mut(address), fraction.unwrap_or(-1.0))
                    == 0
            }),
        };
        Ok(())
    })
}
