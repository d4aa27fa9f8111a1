//! Independent tasks on scoped threads. There is no pool, so no thread outlives a call.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::{Control, memory, quiet};
use crate::error::{Error, ErrorKind, Result};

/// How often the calling thread runs the callback while it waits for the others.
const WAIT: Duration = Duration::from_millis(10);
/// Address space for one more thread: glibc maps this much to make its heap. Without a heap, each
/// of its allocations would take a whole page.
const THREAD_BYTES: usize = 132 << 20;
/// Bytes of results that are joined between two polls.
const JOIN_STEP: usize = 4 << 20;

type Work<'a> = &'a (dyn Fn(usize, &Control) -> Result<()> + Sync);

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Control {
    /// Runs `work` on every task and returns the results in task order.
    ///
    /// `work` gets a single-threaded control to poll. If tasks fail, the error is that of the
    /// earliest, as it would be on one thread.
    pub(crate) fn map<T: Send, R: Send>(
        &self,
        tasks: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator + Send>,
        work: impl Fn(T, &Control) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let slots = memory::collect(tasks.into_iter().map(|task| Mutex::new((Some(task), None))))?;
        self.run(slots.len(), &|index, control| {
            let (task, result) = &mut *lock(&slots[index]);
            *result = task.take().map(|task| work(task, control)).transpose()?;
            Ok(())
        })?;
        let mut results = memory::with_capacity(slots.len())?;
        for slot in &slots {
            results.push(lock(slot).1.take().expect("every task has run"));
        }
        Ok(results)
    }

    /// Cuts `0..count` into runs of `chunk`, whatever the thread count, and joins their results.
    pub(crate) fn map_chunks<R: Send>(
        &self,
        count: usize,
        chunk: usize,
        work: impl Fn(Range<usize>, &Control) -> Result<Vec<R>> + Sync,
    ) -> Result<Vec<R>> {
        let ranges = (0..count).step_by(chunk).map(|start| start..count.min(start + chunk));
        let parts = self.map(ranges, work)?;
        let mut joined = memory::with_capacity(parts.iter().map(Vec::len).sum())?;
        let mut unpolled = 0;
        for mut part in parts {
            unpolled += size_of_val(&part[..]);
            joined.append(&mut part);
            if unpolled > JOIN_STEP {
                unpolled = 0;
                self.check()?;
            }
        }
        Ok(joined)
    }

    /// Not generic, so that the thread machinery is compiled once.
    fn run(&self, count: usize, work: Work) -> Result<()> {
        let mut helpers = self.threads.min(count).saturating_sub(1);
        while helpers > 0 && !memory::is_available(THREAD_BYTES.saturating_mul(helpers + 1)) {
            helpers /= 2;
        }
        if helpers > 0 {
            // The other threads could finish before this one has run the callback at all.
            self.report(0.0)?;
            return self.run_on_threads(count, helpers, work);
        }
        let inner = Control { threads: if count > 1 { 1 } else { self.threads }, ..self.nested() };
        (0..count).try_for_each(|index| {
            self.report(index as f64 / count as f64)?;
            work(index, &inner)
        })
    }

    fn run_on_threads(&self, count: usize, helpers: usize, work: Work) -> Result<()> {
        let (next, failure) = (AtomicUsize::new(0), Mutex::new(None::<(usize, Error)>));
        let stop = Arc::new(AtomicBool::new(false));
        let record = |index: usize, error: Error| {
            next.fetch_max(count, Ordering::Relaxed);
            stop.fetch_or(error.kind() == ErrorKind::Cancelled, Ordering::Relaxed);
            let mut failure = lock(&failure);
            if failure.as_ref().is_none_or(|(earliest, _)| index < *earliest) {
                *failure = Some((index, error));
            }
        };
        let drain = |control: &Control| {
            let inner = control.nested();
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            for index in indices.take_while(|&index| index < count) {
                let outcome = control.report(index as f64 / count as f64);
                outcome.and_then(|()| work(index, &inner)).unwrap_or_else(|e| record(index, e));
            }
        };
        let single = |callback| Control { threads: 1, callback, stop: Some(stop.clone()), ..*self };
        let silent = quiet::is_on();
        std::thread::scope(|scope| {
            let (alive, all_ended) = mpsc::channel::<()>();
            let mut workers = Vec::new();
            for _ in 0..helpers {
                let (alive, control, drain) = (alive.clone(), single(None), &drain);
                // A thread that cannot start only leaves more tasks to the others.
                workers.extend(std::thread::Builder::new().spawn_scoped(scope, move || {
                    let _alive = alive;
                    quiet::set(silent);
                    drain(&control);
                }));
            }
            drop(alive);
            let caller = single(self.callback.clone());
            drain(&caller);
            while all_ended.recv_timeout(WAIT) == Err(RecvTimeoutError::Timeout) {
                caller.check().unwrap_or_else(|error| record(count, error));
            }
            for worker in workers {
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
        });
        lock(&failure).take().map_or(Ok(()), |(_, error)| Err(error))
    }
}
