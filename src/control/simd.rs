//! The choice of a vector unit at run time.

use pulp::Arch;

/// Runs `work` compiled for the widest vector unit. It and all it calls must be inlined.
///
/// Pass closures here, and never to `Arch::dispatch`. Without the bound `FnOnce` they are called
/// through a shim, which the compiler may leave out of line, and so with the baseline instructions.
#[inline(always)]
pub(crate) fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    Arch::new().dispatch(work)
}
