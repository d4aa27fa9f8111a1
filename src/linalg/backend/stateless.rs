//! The seats of a back end that keeps no buffer for each caller.

use crate::error::Result;

/// More threads than any host has in the back end at once.
const SEATS: usize = 1 << 20;

pub(super) fn check_room(seats: usize) -> Result<()> {
    ensure!(seats < SEATS, LimitExceeded, "too many threads are in the back end");
    Ok(())
}

pub(super) fn add_seats(_seats: usize) -> usize {
    SEATS
}

#[cfg(unix)]
pub(super) fn remove_seats() {}
