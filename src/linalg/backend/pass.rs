//! Counts the threads that are in the back end, so that it can be emptied when it must be idle.
//!
//! A back end has state of its own: locks, tables made on first use, and a work buffer (a *seat*)
//! for each concurrent caller. The door is closed, and those inside are waited for,
//!
//! - to add a seat, when a caller finds them all taken;
//! - round `fork`, so that the child inherits no lock of a thread that it does not have;
//! - at `exit`, to give the seats up in good order while other threads go on calling.
//!
//! The door is one atomic word, and waiting is by short sleeps. A mutex could itself be held at a
//! fork, or by a thread whose signal handler calls `exit`.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use super::seats;
use crate::error::Result;

/// Added to the door's word while it is closed. No count of seats is as large.
const CLOSED: usize = 1 << 24;
/// Between two looks at the door. It is about the time of a small factorization.
const PAUSE: Duration = Duration::from_micros(50);

/// The threads inside, plus [`CLOSED`] for each closing.
static DOOR: AtomicUsize = AtomicUsize::new(0);
/// How many threads may be inside. It changes only behind the closed door.
static SEATS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// This thread's share of [`DOOR`]. A signal handler or an allocator's hook may fork or exit
    /// while its thread is inside, and must not wait for itself.
    static OWN: Cell<usize> = const { Cell::new(0) };
}

/// Leave to call the back end until it is dropped. A thread must hold only one at a time, and must
/// not run a callback meanwhile.
pub(super) struct Pass(());

impl Pass {
    pub(super) fn new() -> Result<Self> {
        loop {
            let seats = SEATS.load(SeqCst);
            if try_to_add(1, |door| door < seats) {
                return Ok(Self(()));
            }
            let is_full = (seats..CLOSED).contains(&DOOR.load(SeqCst));
            if !is_full {
                std::thread::sleep(PAUSE);
                continue;
            }
            match seats::check_room(seats) {
                Ok(()) => add_seats(seats),
                Err(error) if seats == 0 => return Err(error),
                Err(_) => std::thread::sleep(PAUSE),
            }
        }
    }
}

impl Drop for Pass {
    fn drop(&mut self) {
        subtract(1);
    }
}

fn try_to_add(share: usize, allows: impl Fn(usize) -> bool) -> bool {
    let added = DOOR.fetch_update(SeqCst, SeqCst, |door| allows(door).then_some(door + share));
    if added.is_ok() {
        OWN.set(OWN.get() + share);
    }
    added.is_ok()
}

fn subtract(share: usize) {
    OWN.set(OWN.get() - share);
    DOOR.fetch_sub(share, SeqCst);
}

/// Closes the door, and waits until no other thread is inside.
extern "C" fn close() {
    // Another closer is waiting for this thread if it is inside, and so cannot be at work.
    let is_inside = OWN.get() > 0;
    while !try_to_add(CLOSED, |door| door < CLOSED || is_inside) {
        std::thread::sleep(PAUSE);
    }
    while DOOR.load(SeqCst) % CLOSED > OWN.get() % CLOSED {
        std::thread::sleep(PAUSE);
    }
}

extern "C" fn reopen() {
    subtract(CLOSED);
}

/// Raises the seats from `seats`, unless another thread has done that meanwhile.
fn add_seats(seats: usize) {
    close();
    if SEATS.load(SeqCst) == seats {
        SEATS.store(seats::add_seats(seats), SeqCst);
        #[cfg(unix)]
        if seats == 0 {
            process::watch_exit();
        }
    }
    reopen();
}

/// Windows has no `fork`, and ends the other threads before it runs a library's destructors.
#[cfg(unix)]
#[allow(unsafe_code)]
mod process {
    use super::{DOOR, OWN, SEATS, SeqCst, close, reopen, seats};

    /// At load, since a fork could otherwise come between the first closing and its handlers.
    #[used]
    #[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
    #[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
    static AT_LOAD: extern "C" fn() = watch_forks;

    extern "C" fn watch_forks() {
        // SAFETY: the C library forgets the handlers if this library is unloaded.
        unsafe { libc::pthread_atfork(Some(close), Some(reopen), Some(reopen_in_child)) };
    }

    extern "C" fn reopen_in_child() {
        DOOR.store(OWN.get(), SeqCst);
        reopen();
    }

    /// Handlers run before the destructors of libraries, and also if this one is unloaded.
    pub(super) fn watch_exit() {
        // A static link takes only the objects that something refers to.
        std::hint::black_box(&AT_LOAD);
        // SAFETY: as for the handlers of `fork`.
        unsafe { libc::atexit(remove_seats) };
    }

    extern "C" fn remove_seats() {
        close();
        seats::remove_seats();
        SEATS.store(0, SeqCst);
        reopen();
    }
}
