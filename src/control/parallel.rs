//! Independent tasks on scoped threads. There is no pool, so no thread outlives a call.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::{Control, memory, quiet};
use crate::error::{Error, ErrorKind, Result};

/// How often the calling thread runs the callback while it waits for the others.
const WAIT: Duration = Duration::from_millis(10);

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
        let tasks = tasks.into_iter();
        let count = tasks.len();
        if self.threads.min(count) > 1 {
            // The other threads could finish before this one has run the callback at all.
            self.report(0.0)?;
            return self.map_on_threads(tasks, &work);
        }
        let inner = Control { threads: if count > 1 { 1 } else { self.threads }, ..self.nested() };
        let mut results = memory::with_capacity(count)?;
        for (index, task) in tasks.enumerate() {
            self.report(index as f64 / count as f64)?;
            results.push(work(task, &inner)?);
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
        parts.into_iter().for_each(|part| joined.extend(part));
        Ok(joined)
    }

    fn map_on_threads<T: Send, R: Send>(
        &self,
        tasks: impl ExactSizeIterator<Item = T> + Send,
        work: &(dyn Fn(T, &Control) -> Result<R> + Sync),
    ) -> Result<Vec<R>> {
        let count = tasks.len();
        let mut slots: Vec<Option<R>> = memory::with_capacity(count)?;
        slots.resize_with(count, || None);
        let shared = Mutex::new((tasks.enumerate(), slots, None::<(usize, Error)>));
        let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        let stop = Arc::new(AtomicBool::new(false));
        let record = |index: usize, error: Error| {
            let cancelled = error.kind() == ErrorKind::Cancelled;
            stop.fetch_or(cancelled, Ordering::Relaxed);
            let failure = &mut lock().2;
            if failure.as_ref().is_none_or(|(earliest, _)| index < *earliest) {
                *failure = Some((index, error));
            }
        };
        let drain = |control: Control| {
            let inner = control.nested();
            loop {
                let mut state = lock();
                let Some((index, task)) = state.0.next().filter(|_| state.2.is_none()) else {
                    return;
                };
                drop(state);
                match control.report(index as f64 / count as f64).and_then(|()| work(task, &inner))
                {
                    Ok(result) => lock().1[index] = Some(result),
                    Err(error) => record(index, error),
                }
            }
        };
        let single = |callback| Control { threads: 1, callback, stop: Some(stop.clone()) };
        let silent = quiet::is_on();
        std::thread::scope(|scope| {
            let (alive, all_ended) = mpsc::channel::<()>();
            let mut workers = Vec::new();
            for _ in 1..self.threads.min(count) {
                let (alive, control, drain) = (alive.clone(), single(None), &drain);
                // A thread that cannot start only leaves more tasks to the others.
                workers.extend(std::thread::Builder::new().spawn_scoped(scope, move || {
                    let _alive = alive;
                    quiet::set(silent);
                    drain(control);
                }));
            }
            drop(alive);
            let caller = single(self.callback.clone());
            drain(caller.clone());
            while all_ended.recv_timeout(WAIT) == Err(RecvTimeoutError::Timeout) {
                caller.check().unwrap_or_else(|error| record(count, error));
            }
            for worker in workers {
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
        });
        let (_, slots, failure) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        failure.map_or_else(|| Ok(slots.into_iter().flatten().collect()), |(_, error)| Err(error))
    }
}
