//! Independent tasks on scoped threads. There is no pool, so no thread outlives a call.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::progress::Control;
use super::{floating, memory, quiet};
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
        let mut helpers = self.threads().min(count).saturating_sub(1);
        while helpers > 0 && !memory::is_available(THREAD_BYTES.saturating_mul(helpers + 1)) {
            helpers /= 2;
        }
        if helpers > 0 {
            // The other threads could finish before this one has run the callback at all.
            self.report(0.0)?;
            return self.run_on_threads(count, helpers, work);
        }
        // A lone task may use the threads itself.
        let inner = if count > 1 { self.nested().single_threaded() } else { self.nested() };
        (0..count).try_for_each(|index| {
            self.report(index as f64 / count as f64)?;
            work(index, &inner)
        })
    }

    fn run_on_threads(&self, count: usize, helpers: usize, work: Work) -> Result<()> {
        let queue = TaskQueue::new(count, work);
        let (caller, helper) = self.for_job(&queue.stop);
        let silent = quiet::is_on();
        std::thread::scope(|scope| {
            // Nothing is sent: the channel closes when the last helper drops its end.
            let (alive, all_ended) = mpsc::channel::<()>();
            let help = |_alive: mpsc::Sender<()>| {
                quiet::set(silent);
                floating::with_default(|| queue.drain(&helper));
            };
            let mut workers = Vec::new();
            for _ in 0..helpers {
                let alive = alive.clone();
                // A thread that cannot start only leaves more tasks to the others.
                workers
                    .extend(std::thread::Builder::new().spawn_scoped(scope, move || help(alive)));
            }
            drop(alive);

            // The calling thread takes tasks too, and then keeps the callback running.
            queue.drain(&caller);
            while all_ended.recv_timeout(WAIT) == Err(RecvTimeoutError::Timeout) {
                caller.check().unwrap_or_else(|error| queue.fail(count, error));
            }
            for worker in workers {
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
        });
        lock(&queue.failure).take().map_or(Ok(()), |(_, error)| Err(error))
    }
}

/// The tasks `0..count` of one job, which its threads take in order.
struct TaskQueue<'a> {
    count: usize,
    work: Work<'a>,
    next: AtomicUsize,
    /// Set by a cancellation, so that tasks under way end at their next poll.
    stop: Arc<AtomicBool>,
    /// The earliest task that has failed.
    failure: Mutex<Option<(usize, Error)>>,
}

impl<'a> TaskQueue<'a> {
    fn new(count: usize, work: Work<'a>) -> Self {
        Self {
            count,
            work,
            next: AtomicUsize::new(0),
            stop: Arc::default(),
            failure: Mutex::new(None),
        }
    }

    /// Runs tasks until none is left.
    fn drain(&self, control: &Control) {
        let inner = control.nested();
        loop {
            let index = self.next.fetch_add(1, Ordering::Relaxed);
            if index >= self.count {
                return;
            }
            let polled = control.report(index as f64 / self.count as f64);
            if let Err(error) = polled.and_then(|()| (self.work)(index, &inner)) {
                self.fail(index, error);
            }
        }
    }

    /// Starts no further task. Those under way go on unless this is a cancellation, since an
    /// earlier one may fail too.
    fn fail(&self, index: usize, error: Error) {
        self.next.fetch_max(self.count, Ordering::Relaxed);
        self.stop.fetch_or(error.kind() == ErrorKind::Cancelled, Ordering::Relaxed);
        let mut failure = lock(&self.failure);
        if failure.as_ref().is_none_or(|(earliest, _)| index < *earliest) {
            *failure = Some((index, error));
        }
    }
}
