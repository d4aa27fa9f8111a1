//! Chances to cancel, spaced by the work done.

use crate::control::Control;
use crate::error::Result;

/// Multiplications in vector registers between two chances to cancel: about a millisecond.
const WORK_PER_CHECK: usize = 1 << 23;
/// What a step on one entry or one word costs outside those registers, in such multiplications.
pub(crate) const SCALAR_STEP: usize = 32;

pub(crate) struct Pace<'a> {
    control: &'a Control,
    work: usize,
}

impl<'a> Pace<'a> {
    pub(crate) fn new(control: &'a Control) -> Self {
        Self { control, work: 0 }
    }

    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work;
        if self.work < WORK_PER_CHECK {
            return Ok(());
        }
        self.work = 0;
        self.control.check()
    }
}
