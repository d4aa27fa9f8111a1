//! The kernel of a caller's matrix.

use super::matrix::{MatrixView, Scaled};
use super::numeric::{Spectrum, orient};
use super::{Rank, echelon};
use crate::control::Control;
use crate::error::Result;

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
}

/// The rank of a matrix A, and a basis of the vectors v with A·v = 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Kernel {
    pub(super) columns: usize,
    pub(super) rank: Rank,
    pub(super) singular_values: Option<Vec<f64>>,
    pub(super) basis: Option<Vec<f64>>,
    pub(super) exact_basis: Option<Vec<String>>,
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

impl Kernel {
    /// The kernel of a matrix of doubles.
    pub fn new(matrix: MatrixView, options: &KernelOptions, control: &Control) -> Result<Self> {
        check_tolerance(options.tolerance)?;
        let scaled = Scaled::new(matrix, control)?;
        if options.basis == KernelBasis::Exact {
            let plain = options.tolerance.is_none();
            ensure!(plain, InvalidArgument, "an exact kernel takes no tolerance; leave it out");
            return Self::from_decimals(matrix, control);
        }
        let MatrixView { rows, columns, .. } = matrix;
        let tolerance = options.tolerance.unwrap_or(rows.max(columns) as f64 * f64::EPSILON);
        let spectrum = Spectrum::of(&scaled, control)?;
        let rank = Rank::by_tolerance(&spectrum.scaled_values, tolerance);
        let values = spectrum.values();
        ensure!(values[0].is_finite(), NotFinite, "the norm of the matrix overflows; rescale it");
        let basis = match options.basis {
            KernelBasis::None => None,
            KernelBasis::Echelon if rank.rank < columns => {
                let threshold = tolerance * spectrum.scaled_values[0];
                drop(spectrum);
                let compact = scaled.compact(control)?;
                Some(echelon::basis(&compact, columns - rank.rank, threshold, control)?.data.into())
            }
            _ => {
                let mut vectors: Vec<f64> = spectrum.kernel(rank.rank, control)?.data.into();
                vectors.chunks_mut(columns).for_each(orient);
                Some(vectors)
            }
        };
        Ok(Self { columns, rank, singular_values: Some(values), basis, exact_basis: None })
    }

    /// The rank of the matrix.
    pub fn rank(&self) -> usize {
        self.rank.rank
    }

    /// The dimension of the kernel: the columns of the matrix less its rank.
    pub fn nullity(&self) -> usize {
        self.columns - self.rank()
    }

    /// How clear the rank is: the least singular value kept over the greatest one dropped, or over
    /// ε times the largest if that is more. Infinite for an exact kernel and for a zero matrix.
    pub fn gap(&self) -> f64 {
        self.rank.gap
    }

    /// The `min(rows, columns)` singular values, largest first. An exact kernel has none.
    pub fn singular_values(&self) -> Option<&[f64]> {
        self.singular_values.as_deref()
    }

    /// The vectors one after another, each with an entry per column of the matrix, unless
    /// [`KernelBasis::None`] was asked for. An exact vector is rounded, after division by its
    /// first entry or, if the rest would then overflow, by its largest.
    pub fn basis(&self) -> Option<&[f64]> {
        self.basis.as_deref()
    }

    /// For an exact kernel, the echelon vectors one after another, each scaled to coprime integers
    /// of which the first is positive.
    pub fn exact_basis(&self) -> Option<&[String]> {
        self.exact_basis.as_deref()
    }
}
