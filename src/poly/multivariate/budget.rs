//! A bound on exact arithmetic whose cost cannot be told in advance.

use crate::control::Control;
use crate::error::{Error, Result};

/// Coefficients of this size cost about twice as much to multiply as small ones.
const BITS_PER_STEP: usize = 512;
/// Steps between two chances to cancel: a few milliseconds.
const STEPS_PER_CHECK: usize = 1 << 15;

/// Counts steps, each about one product of two terms with small coefficients.
pub(crate) struct Budget<'a> {
    spent: usize,
    limit: usize,
    control: &'a Control,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(limit: usize, control: &'a Control) -> Self {
        Self { spent: 0, limit, control }
    }

    /// Charges for `steps` operations on coefficients of this many bits.
    pub(crate) fn spend(&mut self, steps: usize, bits: usize) -> Result<()> {
        let before = self.spent;
        self.spent = before.saturating_add(steps.saturating_mul(1 + bits / BITS_PER_STEP));
        if self.spent > self.limit {
            return Err(Self::exceeded());
        }
        if self.spent / STEPS_PER_CHECK > before / STEPS_PER_CHECK {
            self.control.check()?;
        }
        Ok(())
    }

    pub(crate) fn exceeded() -> Error {
        error!(
            LimitExceeded,
            "the formulas expand past the limit on size; use lower powers or shorter numbers"
        )
    }
}
