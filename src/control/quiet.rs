//! Keeps a panic from printing while a call from C is running.

use std::cell::Cell;
use std::sync::Once;

thread_local! {
    static QUIET: Cell<bool> = const { Cell::new(false) };
}

pub(crate) fn is_on() -> bool {
    QUIET.get()
}

/// Silences panics on this thread, or ends that, and returns the earlier setting.
/// Panics elsewhere in a Rust host still reach the host's own hook.
pub(crate) fn set(quiet: bool) -> bool {
    static HOOK: Once = Once::new();
    if quiet && !std::thread::panicking() {
        HOOK.call_once(|| {
            let previous = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |panic| {
                if !is_on() {
                    previous(panic);
                }
            }));
        });
    }
    QUIET.replace(quiet)
}
