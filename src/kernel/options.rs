//! What the caller can choose about a kernel.

use crate::error::Result;
use crate::exact::nullspace::is_prime;

/// Which basis of a kernel to compute.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum KernelBasis {
    /// No basis: only the rank, its gap and the singular values.
    None,
    /// Orthonormal vectors.
    #[default]
    Orthonormal,
    /// The rows of the reduced row echelon form: each vector starts with a one, in a place where
    /// all the others are zero.
    Echelon,
    /// The echelon basis without rounding. A double means its shortest decimal spelling.
    Exact,
    /// The exact basis, written like `-0x1f`. Long numbers are far quicker to write and read so.
    Hexadecimal,
}

/// Options of [`Kernel::new`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct KernelOptions {
    /// Which basis to compute.
    pub basis: KernelBasis,
    /// Singular values up to this fraction of the largest count as zero.
    /// The default is `max(rows, columns)·ε`. The exact basis takes none.
    pub tolerance: Option<f64>,
    /// A prime, modulo which an exact basis is found.
    pub modulus: Option<u64>,
}

impl KernelOptions {
    pub(super) fn is_exact(&self) -> bool {
        matches!(self.basis, KernelBasis::Exact | KernelBasis::Hexadecimal)
    }

    pub(super) fn check(&self) -> Result<()> {
        check_tolerance(self.tolerance)?;
        ensure!(
            !self.is_exact() || self.tolerance.is_none(),
            InvalidArgument,
            "an exact kernel takes no tolerance; leave it out"
        );
        let Some(modulus) = self.modulus else { return Ok(()) };
        ensure!(self.is_exact(), InvalidArgument, "a modulus needs the exact basis; ask for that");
        ensure!(is_prime(modulus), InvalidArgument, "modulus is {modulus}; use a prime");
        Ok(())
    }
}

pub(super) fn check_tolerance(tolerance: Option<f64>) -> Result<()> {
    let Some(tolerance) = tolerance else { return Ok(()) };
    ensure!(tolerance.is_finite(), NotFinite, "tolerance is {tolerance}; use a number below 1");
    ensure!(
        tolerance > 0.0 && tolerance < 1.0,
        InvalidArgument,
        "tolerance is {tolerance:e}; it is relative, so use a number between 0 and 1"
    );
    Ok(())
}
