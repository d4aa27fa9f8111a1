//! Ctrl-C. The run is cancelled first, so that it leaves no draft file and no progress line.

use std::sync::atomic::{AtomicBool, Ordering};

pub use system::{die, watch};

/// Seconds after Ctrl-C when a run that is blocked, say on a pipe, is ended by force.
const GRACE: u32 = 2;

static HAS_COME: AtomicBool = AtomicBool::new(false);

pub fn has_come() -> bool {
    HAS_COME.load(Ordering::Relaxed)
}

/// Plain signals, since on macOS the `ctrlc` crate links Apple's frameworks.
#[cfg(unix)]
#[allow(unsafe_code)]
mod system {
    use libc::{SIG_DFL, SIG_IGN, SIGALRM, SIGINT, c_int};

    use crate::interrupt::{GRACE, HAS_COME, Ordering};

    /// It changes nothing if SIGINT is ignored, as it is in a shell's background job.
    pub fn watch() {
        // SAFETY: a `sigaction` of zeros is valid, and the call only fills it.
        let is_ignored = unsafe {
            let mut present: libc::sigaction = std::mem::zeroed();
            libc::sigaction(SIGINT, std::ptr::null(), &raw mut present);
            present.sa_sigaction == SIG_IGN
        };
        if !is_ignored {
            handle(SIGINT, on_interrupt);
        }
    }

    fn handle(signal: c_int, handler: extern "C" fn(c_int)) {
        // SAFETY: both handlers make only calls that are safe in one.
        unsafe { libc::signal(signal, handler as libc::sighandler_t) };
    }

    extern "C" fn on_interrupt(_: c_int) {
        let is_repeated = HAS_COME.swap(true, Ordering::Relaxed);
        if !is_repeated {
            handle(SIGALRM, on_alarm);
            // SAFETY: the call touches no memory.
            unsafe { libc::alarm(GRACE) };
        }
    }

    extern "C" fn on_alarm(_: c_int) {
        die();
    }

    /// Ends the process as Ctrl-C would have. A shell takes a mere exit status to mean that the
    /// command dealt with the signal, and goes on with its loop.
    pub fn die() -> ! {
        // SAFETY: no call touches memory.
        unsafe {
            libc::signal(SIGINT, SIG_DFL);
            libc::raise(SIGINT);
            // The first process of a container is not ended by a signal of its own.
            libc::_exit(128 + SIGINT)
        }
    }
}

#[cfg(windows)]
mod system {
    use std::time::Duration;

    use crate::interrupt::{GRACE, HAS_COME, Ordering};

    pub fn watch() {
        // If this fails, Ctrl-C ends the process at once.
        let _ = ctrlc::try_set_handler(|| {
            HAS_COME.store(true, Ordering::Relaxed);
            std::thread::sleep(Duration::from_secs(GRACE.into()));
            die();
        });
    }

    /// Ends the process as Ctrl-C would have.
    pub fn die() -> ! {
        const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
        std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed())
    }
}
