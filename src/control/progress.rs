//! The control of a long call, and the polls through which it is followed and cancelled.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{limits, memory};
use crate::error::Result;

/// Cheap steps between two polls.
const CHEAP_STEPS: usize = 1 << 14;
/// Zeros written between two polls.
const ZEROS_STEP: usize = 1 << 19;

type Callback = dyn Fn(Option<f64>) -> bool + Send + Sync;

/// How a long call runs: its thread count and its progress callback.
///
/// The default is one thread and no callback. Results do not depend on either.
#[derive(Clone)]
pub struct Control {
    threads: usize,
    callback: Option<Arc<Callback>>,
    /// Shared by the threads of one parallel job, so that any of them can stop the rest.
    stop: Option<Arc<AtomicBool>>,
    /// Whether a poll also fails when memory is nearly gone.
    watches_memory: bool,
}

impl Control {
    /// One thread and no callback.
    pub const fn new() -> Self {
        Self { threads: 1, callback: None, stop: None, watches_memory: true }
    }

    /// Allows up to `threads` threads, the calling one included. Zero means one per core.
    pub fn with_threads(mut self, threads: usize) -> Self {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.threads = if threads == 0 { cores() } else { threads }.min(limits::MAX_THREADS);
        self
    }

    /// Sets a callback that runs often, always on the calling thread. It gets the fraction done,
    /// where that is known, and returns `false` to cancel.
    pub fn with_progress(
        mut self,
        callback: impl Fn(Option<f64>) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.callback = Some(Arc::new(callback));
        self
    }

    /// The number of threads allowed.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// For work that allocates nothing: the same control with polls that never fail, unless it has
    /// a callback that could cancel.
    pub(crate) fn unfailing(&self) -> Option<Self> {
        self.callback.is_none().then(|| Self { watches_memory: false, ..self.clone() })
    }

    /// Gives the caller a chance to cancel, and checks that memory is left. Long loops call this
    /// every few milliseconds.
    pub(crate) fn check(&self) -> Result<()> {
        self.poll(None)
    }

    /// [`Self::check`] now and then, for a loop whose step `index` takes well under a microsecond.
    #[inline]
    pub(crate) fn check_at(&self, index: usize) -> Result<()> {
        if (index + 1).is_multiple_of(CHEAP_STEPS) { self.check() } else { Ok(()) }
    }

    /// `length` zeros. Touching fresh memory takes long enough to need polls.
    pub(crate) fn zeros(&self, length: usize) -> Result<Vec<f64>> {
        let mut zeros = memory::with_capacity(length)?;
        loop {
            zeros.resize(length.min(zeros.len() + ZEROS_STEP), 0.0);
            if zeros.len() == length {
                return Ok(zeros);
            }
            self.check()?;
        }
    }

    /// Like [`Self::check`], and says what fraction of the call is done.
    pub(crate) fn report(&self, fraction: f64) -> Result<()> {
        self.poll(Some(fraction.clamp(0.0, 1.0)))
    }

    /// For a step of a larger job: it can be cancelled, but its fractions are not passed on.
    pub(crate) fn nested(&self) -> Self {
        let without_fraction =
            |outer: Arc<Callback>| -> Arc<Callback> { Arc::new(move |_| outer(None)) };
        Self { callback: self.callback.clone().map(without_fraction), ..self.clone() }
    }

    /// The same control, for work that must not start threads of its own.
    pub(super) fn single_threaded(&self) -> Self {
        Self { threads: 1, ..self.clone() }
    }

    /// The controls of the calling thread and of its helpers in one job, which `stop` cancels.
    /// Only the first runs the callback.
    pub(super) fn for_job(&self, stop: &Arc<AtomicBool>) -> (Self, Self) {
        let caller = Self { stop: Some(stop.clone()), ..self.single_threaded() };
        let helper = Self { callback: None, ..caller.clone() };
        (caller, helper)
    }

    fn poll(&self, fraction: Option<f64>) -> Result<()> {
        let stopped = self.stop.as_ref().is_some_and(|stop| stop.load(Ordering::Relaxed));
        let go_on = !stopped && self.callback.as_ref().is_none_or(|callback| callback(fraction));
        ensure!(go_on, Cancelled, "cancelled by the progress callback");
        if self.watches_memory { memory::watch() } else { Ok(()) }
    }
}

impl Default for Control {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Control {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Control").field("threads", &self.threads).finish_non_exhaustive()
    }
}
