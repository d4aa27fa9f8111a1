//! Allocation that fails with a status. Rust aborts when an ordinary allocation fails, so every
//! buffer whose size follows the input comes from here, or is announced with [`require`].
//! Small allocations that add up are covered by [`watch`].

use std::cell::Cell;
use std::time::{Duration, Instant};

use crate::error::{Error, Result};

/// Left free after a large allocation, for the small unchecked ones that follow it.
const HEADROOM: usize = 16 << 20;
/// Below this many bytes, probing for headroom would cost more than the work.
const LARGE: usize = 1 << 20;
/// No loop fills the headroom with small allocations in this time.
const WATCH_INTERVAL: Duration = Duration::from_micros(500);

pub(crate) fn exhausted(bytes: usize) -> Error {
    let megabytes = bytes.div_ceil(1 << 20);
    error!(OutOfMemory, "cannot allocate {megabytes} MB; free memory or use a smaller input")
}

/// Checks that about `bytes` can be allocated, before code that allocates them unchecked.
pub(crate) fn require(bytes: usize) -> Result<()> {
    if bytes < LARGE { Ok(()) } else { probe(bytes.saturating_add(HEADROOM)) }
}

/// Checks that the headroom is still there. Every poll of a long call does this.
pub(super) fn watch() -> Result<()> {
    thread_local! {
        static LAST_PROBE: Cell<Option<Instant>> = const { Cell::new(None) };
    }
    if LAST_PROBE.get().is_none_or(|last| last.elapsed() >= WATCH_INTERVAL) {
        probe(HEADROOM)?;
        LAST_PROBE.set(Some(Instant::now()));
    }
    Ok(())
}

fn probe(bytes: usize) -> Result<()> {
    if is_available(bytes) { Ok(()) } else { Err(exhausted(bytes)) }
}

pub(crate) fn is_available(bytes: usize) -> bool {
    let mut block = Vec::<u8>::new();
    let granted = block.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(&mut block);
    granted
}

/// Makes room in `vector` for `additional` more elements.
pub(crate) fn reserve<T>(vector: &mut Vec<T>, additional: usize) -> Result<()> {
    if vector.capacity() - vector.len() >= additional {
        return Ok(());
    }
    let bytes = vector.len().saturating_add(additional).saturating_mul(size_of::<T>());
    let capacity = vector.capacity();
    vector.try_reserve(additional).map_err(|_| exhausted(bytes))?;
    if bytes >= LARGE && !is_available(HEADROOM) {
        // The message needs room too.
        vector.shrink_to(capacity);
        return Err(exhausted(bytes));
    }
    Ok(())
}

pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut vector = Vec::new();
    reserve(&mut vector, capacity)?;
    Ok(vector)
}

// Inlined, a fill with zeros becomes a `memset`.
#[inline(always)]
pub(crate) fn filled<T: Clone>(value: T, length: usize) -> Result<Vec<T>> {
    let mut vector = with_capacity(length)?;
    vector.resize(length, value);
    Ok(vector)
}

pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut vector = with_capacity(items.len())?;
    vector.extend(items);
    Ok(vector)
}
