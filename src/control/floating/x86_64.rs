//! x86-64 has two units. Rust uses SSE alone, but OpenBLAS's norms and MinGW's elementary
//! functions use the x87.

use std::arch::asm;

/// In MXCSR: the six exception flags.
const SSE_FLAGS: u32 = 0x3F;
/// In MXCSR: every exception masked, round to nearest, subnormals kept.
const SSE_DEFAULT: u32 = 0x1F80;
/// In the x87 status word: the exception flags, and the bit that says that a trap is pending.
const X87_FLAGS: u16 = 0xFF;
/// Every exception masked and round to nearest, at the precision that the C run time expects.
const X87_DEFAULT: u16 = if cfg!(target_env = "msvc") { 0x027F } else { 0x037F };

#[derive(Clone, Copy)]
pub(super) struct Environment {
    sse: u32,
    x87: X87,
}

impl Environment {
    pub(super) fn current() -> Self {
        let mut sse = 0;
        // SAFETY: it writes four bytes to `sse`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut sse, options(nostack, preserves_flags)) };
        Self { sse, x87: X87::current() }
    }

    pub(super) fn has_default_modes(&self) -> bool {
        self.sse & !SSE_FLAGS == SSE_DEFAULT && self.x87.control == X87_DEFAULT
    }

    pub(super) fn install_default() {
        Self { sse: SSE_DEFAULT, x87: X87 { control: X87_DEFAULT, flags: 0 } }.install();
    }

    pub(super) fn install(&self) {
        // SAFETY: the value is the default, or was read from this register.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const self.sse, options(nostack)) };
        self.x87.install();
    }
}

#[derive(Clone, Copy)]
struct X87 {
    control: u16,
    flags: u16,
}

impl X87 {
    fn current() -> Self {
        let mut control = 0;
        let status: u16;
        // SAFETY: it writes two bytes to `control`. Neither instruction delivers a pending trap.
        unsafe {
            asm!(
                "fnstcw [{}]",
                "fnstsw ax",
                in(reg) &raw mut control,
                out("ax") status,
                options(nostack, preserves_flags),
            );
        }
        Self { control, flags: status & X87_FLAGS }
    }

    /// A flag of ours that was left raised would trap in the host, once that unmasks it.
    fn install(&self) {
        let current = Self::current();
        if current.flags != self.flags {
            // Flags can be written only with the whole environment, which is ten times as slow.
            let mut words = [0u16; 14];
            // SAFETY: the environment has 28 bytes, with the control word at 0 and the status at 4.
            unsafe {
                asm!("fnstenv [{}]", in(reg) words.as_mut_ptr(), options(nostack));
                words[0] = self.control;
                words[2] = (words[2] & !X87_FLAGS) | self.flags;
                asm!("fldenv [{}]", in(reg) words.as_ptr(), options(nostack));
            }
        } else if current.control != self.control {
            // SAFETY: the value is the default, or was read from this register.
            unsafe { asm!("fldcw [{}]", in(reg) &raw const self.control, options(nostack)) };
        }
    }
}
