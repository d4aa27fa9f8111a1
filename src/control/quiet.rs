//! Keeps a panic from printing while a call from C is running.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local! {
    static QUIET: Cell<bool> = const { Cell::new(false) };
}

pub(crate) fn is_on() -> bool {
    QUIET.get()
}

/// Silences panics on this thread, or ends that, and returns the earlier setting.
/// Panics elsewhere in a Rust host still reach the host's own hook.
pub(crate) fn set(quiet: bool) -> bool {
    // Not a `Once`: a child forked while another thread ran it would wait for ever.
    static HOOKED: AtomicBool = AtomicBool::new(false);
    if quiet && !HOOKED.load(Ordering::Relaxed) && !std::thread::panicking() {
        let is_first = !HOOKED.swap(true, Ordering::Relaxed);
        if is_first {
            install_hook();
        }
    }
    QUIET.replace(quiet)
}

fn install_hook() {
    let previous = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !is_on() {
            previous(panic);
        }
    }));
}
