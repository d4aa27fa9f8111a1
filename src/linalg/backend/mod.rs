//! The two back ends. `build.rs` sets `cfg(lapack)` if it has linked a LAPACK. The unit
//! tests then have both.

#[cfg(any(not(lapack), test))]
mod embedded;
#[cfg(lapack)]
mod lapack;
mod pass;
pub(super) mod seam;
#[cfg_attr(openblas, path = "openblas.rs")]
#[cfg_attr(not(openblas), path = "stateless.rs")]
mod seats;
#[cfg(test)]
mod tests;

#[cfg(not(lapack))]
use embedded::Embedded as Chosen;
#[cfg(lapack)]
use lapack::Lapack as Chosen;
pub(super) use seam::Routines;

use crate::error::Result;

/// The back end that this build has. Drop it before any poll: see [`Routines::open`].
pub(super) fn open() -> Result<impl Routines> {
    Chosen::open()
}

/// What does the dense linear algebra. It is chosen when the library is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// A LAPACK that was linked in, by default OpenBLAS.
    Lapack,
    /// Routines in Rust, on the faer crate.
    Embedded,
}

impl Backend {
    /// The one that this build has.
    pub const CURRENT: Self = if cfg!(lapack) { Self::Lapack } else { Self::Embedded };

    /// `lapack` or `embedded`, as in the build's variable `ZEROLOCUS_BACKEND`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lapack => "lapack",
            Self::Embedded => "embedded",
        }
    }
}
