//! The kernel of a caller's matrix.

use super::rank::Rank;

/// The rank of a matrix A, and a basis of the vectors v with A·v = 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Kernel {
    pub(super) columns: usize,
    pub(super) rank: Rank,
    pub(super) singular_values: Option<Vec<f64>>,
    pub(super) basis: Option<Vec<f64>>,
    pub(super) exact_basis: Option<Vec<String>>,
}

impl Kernel {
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
    /// of which the first is positive. Modulo a prime, they are residues from 0, and the first is 1.
    pub fn exact_basis(&self) -> Option<&[String]> {
        self.exact_basis.as_deref()
    }
}
