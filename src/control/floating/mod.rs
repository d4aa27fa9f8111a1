//! The floating-point environment: rounding mode, traps, flush-to-zero and exception flags.
//!
//! The compiler, the error bounds and the exact arithmetic on doubles all assume the default: round
//! to nearest, no traps, and subnormals kept. A host may have set any other. So a call from C
//! switches to the default, and back for each callback and at its end.
#![allow(unsafe_code)]

#[cfg_attr(target_arch = "x86_64", path = "x86_64.rs")]
#[cfg_attr(target_arch = "aarch64", path = "aarch64.rs")]
#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), path = "fenv.rs")]
mod registers;

use std::cell::Cell;

use registers::Environment;

thread_local! {
    /// The host's environment, while this thread is in the library and not in a callback.
    static HOST: Cell<Option<Environment>> = const { Cell::new(None) };
}

/// Runs `body` in the default environment. Afterwards the thread has the one it had, with none of
/// the flags that `body` raised.
#[inline]
pub(crate) fn with_default<R>(body: impl FnOnce() -> R) -> R {
    struct Restore;
    impl Drop for Restore {
        #[inline]
        fn drop(&mut self) {
            leave();
        }
    }
    enter();
    let _restore = Restore;
    out_of_line(body)
}

/// Runs a callback of the host's, from inside [`with_default`], in the host's environment. If it
/// changes that, the change outlasts the call, as it would with any C function in between.
pub(crate) fn with_hosts<R>(callback: impl FnOnce() -> R) -> R {
    leave();
    let result = out_of_line(callback);
    enter();
    result
}

fn enter() {
    let host = Environment::current();
    HOST.set(Some(host));
    if !host.has_default_modes() {
        Environment::install_default();
    }
}

fn leave() {
    if let Some(host) = HOST.take() {
        host.install();
    }
}

/// The compiler moves arithmetic freely past a change of the registers, but not out of a call.
#[inline(never)]
fn out_of_line<R>(body: impl FnOnce() -> R) -> R {
    body()
}
