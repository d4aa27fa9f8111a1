//! On 64-bit ARM the modes are in FPCR, whose default is zero, and the flags are in FPSR.

use std::arch::asm;

#[derive(Clone, Copy)]
pub(super) struct Environment {
    modes: u64,
    flags: u64,
}

impl Environment {
    pub(super) fn current() -> Self {
        let (modes, flags);
        // SAFETY: it only reads the two registers.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) modes, out(reg) flags, options(nostack));
        }
        Self { modes, flags }
    }

    pub(super) fn has_default_modes(&self) -> bool {
        self.modes == 0
    }

    pub(super) fn install_default() {
        Self { modes: 0, flags: 0 }.install();
    }

    /// A write can drain the pipeline, so only a register that differs is written.
    pub(super) fn install(&self) {
        let current = Self::current();
        // SAFETY: each value is the default, or was read from its register.
        unsafe {
            if current.modes != self.modes {
                asm!("msr fpcr, {}", in(reg) self.modes, options(nostack));
            }
            if current.flags != self.flags {
                asm!("msr fpsr, {}", in(reg) self.flags, options(nostack));
            }
        }
    }
}
