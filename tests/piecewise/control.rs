//! Threads, progress and cancellation.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use zerolocus::{Control, ErrorKind};

use crate::common::{CONTROL, assert_fails};
use crate::scans::{Scan, piecewise, within};

#[test]
fn threads_change_no_bit() {
    // The finest level has more blocks than one task.
    let scan = Scan::torus(40_000).with_noise(2e-4);
    let bytes = |threads: usize| {
        let control = Control::new().with_threads(threads);
        scan.try_fit(&within(6e-4), &control).unwrap().to_bytes().unwrap()
    };
    assert!(bytes(1) == bytes(3));
}

#[test]
fn progress_only_rises() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = seen.clone();
    let control = Control::new().with_progress(move |fraction| {
        log.lock().unwrap().extend(fraction);
        true
    });
    Scan::torus(1000).without_normals().try_fit(&piecewise(), &control).unwrap();
    let mut fractions = seen.lock().unwrap().clone();
    fractions.dedup();
    assert!(fractions.is_sorted() && fractions.len() > 4, "{fractions:?}");
}

#[test]
fn any_poll_can_cancel() {
    let scan = Scan::ball(300, [0.0; 3], 1.0).without_normals();
    let polls = Arc::new(AtomicUsize::new(0));
    let stopping_at = |last: usize| {
        let polls = polls.clone();
        polls.store(0, Ordering::Relaxed);
        Control::new().with_progress(move |_| polls.fetch_add(1, Ordering::Relaxed) < last)
    };
    let whole = scan.try_fit(&piecewise(), &stopping_at(usize::MAX)).unwrap();
    let count = polls.load(Ordering::Relaxed);
    for last in (0..count).step_by(count / 12) {
        assert_fails(scan.try_fit(&piecewise(), &stopping_at(last)), ErrorKind::Cancelled, "");
    }
    assert!(scan.try_fit(&piecewise(), &CONTROL).unwrap() == whole);
}
