//! The fraction of a fit that is done.

use std::cell::Cell;

use crate::control::Control;
use crate::error::Result;

/// The fractions after which the points are prepared, and the last spline is found.
const PREPARED: f64 = 0.15;
const SOLVED: f64 = 0.8;

/// Shares the time among the cascades that are planned. Further ones add nothing.
pub(super) struct Pace<'a> {
    progress: &'a Control,
    planned: usize,
    finished: Cell<usize>,
}

impl<'a> Pace<'a> {
    pub(super) fn new(progress: &'a Control, planned: usize) -> Self {
        Self { progress, planned, finished: Cell::new(0) }
    }

    /// Reports that this share of the present cascade is done.
    pub(super) fn report(&self, share: f64) -> Result<()> {
        let cascades = (self.finished.get() as f64 + share.min(1.0)) / self.planned as f64;
        self.progress.report(PREPARED + (SOLVED - PREPARED) * cascades.min(1.0))
    }

    pub(super) fn finish_cascade(&self) -> Result<()> {
        self.finished.set(self.finished.get() + 1);
        self.report(0.0)
    }
}
