//! Statuses, the last error's message, and the guard round every export.

use std::cell::RefCell;
use std::ffi::c_char;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::control::{floating, quiet};
use crate::error::{ErrorKind, Result};

/// Success.
pub const ZL_OK: i32 = 0;
/// A required pointer is NULL.
pub const ZL_ERROR_NULL_POINTER: i32 = 1;
/// An argument is out of range, or does not agree with another.
pub const ZL_ERROR_INVALID_ARGUMENT: i32 = 2;
/// An input is NaN or infinite, or a result overflows.
pub const ZL_ERROR_NOT_FINITE: i32 = 3;
/// The input does not determine an answer.
pub const ZL_ERROR_DEGENERATE: i32 = 4;
/// An output buffer is too short.
pub const ZL_ERROR_BUFFER_TOO_SMALL: i32 = 5;
/// A size is past a documented limit.
pub const ZL_ERROR_LIMIT_EXCEEDED: i32 = 6;
/// The memory that the call needs is not available.
pub const ZL_ERROR_OUT_OF_MEMORY: i32 = 7;
/// An iteration did not converge, or a tolerance cannot be met.
pub const ZL_ERROR_NOT_CONVERGED: i32 = 8;
/// A promise cannot be proven.
pub const ZL_ERROR_NOT_CERTIFIED: i32 = 9;
/// More than one answer fits the input.
pub const ZL_ERROR_AMBIGUOUS: i32 = 10;
/// A formula or file is malformed.
pub const ZL_ERROR_PARSE: i32 = 11;
/// A file cannot be read or written.
pub const ZL_ERROR_IO: i32 = 12;
/// A file was written in a newer format.
pub const ZL_ERROR_NEWER_FORMAT: i32 = 13;
/// The progress callback asked to stop.
pub const ZL_ERROR_CANCELLED: i32 = 14;
/// This kind of object does not have what was asked for.
pub const ZL_ERROR_UNAVAILABLE: i32 = 15;
/// A fault in the library. Handles stay valid.
pub const ZL_ERROR_INTERNAL: i32 = 16;

const MESSAGE_CAPACITY: usize = 1024;

thread_local! {
    // A plain array: a destructor could run after the host has unloaded the library.
    static MESSAGE: RefCell<([u8; MESSAGE_CAPACITY], usize)> =
        const { RefCell::new(([0; MESSAGE_CAPACITY], 0)) };
}

pub(super) fn status_of(kind: ErrorKind) -> i32 {
    match kind {
        ErrorKind::NullPointer => ZL_ERROR_NULL_POINTER,
        ErrorKind::InvalidArgument => ZL_ERROR_INVALID_ARGUMENT,
        ErrorKind::NotFinite => ZL_ERROR_NOT_FINITE,
        ErrorKind::Degenerate => ZL_ERROR_DEGENERATE,
        ErrorKind::BufferTooSmall => ZL_ERROR_BUFFER_TOO_SMALL,
        ErrorKind::LimitExceeded => ZL_ERROR_LIMIT_EXCEEDED,
        ErrorKind::OutOfMemory => ZL_ERROR_OUT_OF_MEMORY,
        ErrorKind::NotConverged => ZL_ERROR_NOT_CONVERGED,
        ErrorKind::NotCertified => ZL_ERROR_NOT_CERTIFIED,
        ErrorKind::Ambiguous => ZL_ERROR_AMBIGUOUS,
        ErrorKind::Parse => ZL_ERROR_PARSE,
        ErrorKind::Io => ZL_ERROR_IO,
        ErrorKind::NewerFormat => ZL_ERROR_NEWER_FORMAT,
        ErrorKind::Cancelled => ZL_ERROR_CANCELLED,
        ErrorKind::Unavailable => ZL_ERROR_UNAVAILABLE,
        ErrorKind::Internal => ZL_ERROR_INTERNAL,
    }
}

/// The longest start of `text` that has at most `bytes` bytes.
pub(super) fn shortened(text: &str, bytes: usize) -> &str {
    let end = (0..=bytes.min(text.len())).rfind(|&end| text.is_char_boundary(end));
    &text[..end.unwrap_or(0)]
}

/// Runs the body of an export in the default floating-point environment, and turns an error or a
/// panic into a status and a message. An export must not even compare doubles outside it.
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> i32 {
    let mut body = Some(body);
    run_guarded(&mut || body.take().map_or(Ok(()), |body| body()))
}

/// Not generic, so that it is compiled once and not for each export.
fn run_guarded(body: &mut dyn FnMut() -> Result<()>) -> i32 {
    let was_quiet = quiet::set(true);
    let outcome = catch_unwind(AssertUnwindSafe(|| floating::with_default(body)));
    quiet::set(was_quiet);
    match outcome {
        Ok(Ok(())) => ZL_OK,
        Ok(Err(error)) => record(error.kind(), &error.to_string()),
        Err(panic) => record_panic(panic.as_ref()),
    }
}

fn record_panic(panic: &(dyn std::any::Any + Send)) -> i32 {
    let cause = panic.downcast_ref::<String>().map(String::as_str);
    let cause = cause.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
    record(
        ErrorKind::Internal,
        &format!("internal error ({cause}); please report it with the input"),
    )
}

fn record(kind: ErrorKind, message: &str) -> i32 {
    let message = message.replace('\0', " ");
    let message = shortened(&message, MESSAGE_CAPACITY - 1).as_bytes();
    MESSAGE.with_borrow_mut(|(bytes, length)| {
        bytes[..message.len()].copy_from_slice(message);
        *length = message.len();
    });
    status_of(kind)
}

/// Reads the message of this thread's last failed call.
pub(super) fn with_message<R>(read: impl FnOnce(&str) -> R) -> R {
    MESSAGE.with_borrow(|(bytes, length)| {
        read(std::str::from_utf8(&bytes[..*length]).unwrap_or_default())
    })
}

/// The release of the library, such as "1.0.0". The text is static: do not free it.
#[unsafe(no_mangle)]
pub extern "C" fn zl_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_with_its_cause() {
        assert_eq!(guard(|| panic!("index {} is wrong", 7)), ZL_ERROR_INTERNAL);
        assert!(with_message(|message| message.contains("index 7 is wrong")));
    }

    #[test]
    fn a_panic_on_a_worker_becomes_a_status() {
        let caller = std::thread::current().id();
        let both_started = std::sync::Barrier::new(2);
        let job = || {
            let control = crate::control::Control::new().with_threads(2);
            control.map(0..2, |_, _| {
                both_started.wait();
                assert_eq!(std::thread::current().id(), caller);
                Ok(())
            })?;
            Ok(())
        };
        assert_eq!(guard(job), ZL_ERROR_INTERNAL);
    }
}
