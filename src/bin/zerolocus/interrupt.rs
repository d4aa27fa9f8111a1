//! Ctrl-C. The run is cancelled first, so that it leaves no draft file and no progress line.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// How long after Ctrl-C a run that is blocked, say on a pipe, is ended by force.
const GRACE: Duration = Duration::from_secs(2);

static HAS_COME: AtomicBool = AtomicBool::new(false);

pub fn watch() {
    // This fails, and changes nothing, if SIGINT is ignored, as it is in a shell's background job.
    let _ = ctrlc::try_set_handler(|| {
        HAS_COME.store(true, Ordering::Relaxed);
        std::thread::sleep(GRACE);
        die();
    });
}

pub fn has_come() -> bool {
    HAS_COME.load(Ordering::Relaxed)
}

/// Ends the process as Ctrl-C would have. A shell takes a mere exit status to mean that the
/// command dealt with the signal, and goes on with its loop.
#[cfg(unix)]
#[allow(unsafe_code)]
pub fn die() -> ! {
    // SAFETY: neither call touches memory.
    unsafe {
        libc::signal(libc::SIGINT, libc::SIG_DFL);
        libc::raise(libc::SIGINT);
    }
    // The first process of a container is not ended by a signal of its own.
    std::process::exit(128 + libc::SIGINT)
}

/// Ends the process as Ctrl-C would have.
#[cfg(windows)]
pub fn die() -> ! {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed())
}
