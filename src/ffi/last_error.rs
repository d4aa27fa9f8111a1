//! The message of a thread's last failed call.

use std::ffi::c_char;

use super::convert::copy_text;
use super::status::{ZL_OK, shortened, status_of, with_message};
use crate::error::ErrorKind;

/// Copies the message of this thread's last failed call, and never changes it. 1024 bytes always
/// suffice. Unlike other calls, it fills a short buffer with as much as fits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_last_error(
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    with_message(|message| {
        let Err(error) = (unsafe { copy_text(message, text, capacity, needed, "text") }) else {
            return ZL_OK;
        };
        if error.kind() == ErrorKind::BufferTooSmall && capacity > 0 {
            let start = shortened(message, capacity - 1);
            let _ = unsafe { copy_text(start, text, capacity, std::ptr::null_mut(), "text") };
        }
        status_of(error.kind())
    })
}
