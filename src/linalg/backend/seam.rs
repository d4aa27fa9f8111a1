//! All that the library asks of a back end.
//!
//! Callers have checked that each matrix is not empty, that sizes agree and, except in products and
//! triangular solves, that entries are finite.
//!
//! Orthogonal factors are kept as in LAPACK. Reflector `j` is `I − τⱼ·v·vᵀ`, where `v` is zero above
//! row `j`, one in it, and below it is stored in column `j`. Q is their product, in order.

use num_complex::Complex64;

use crate::error::Result;
use crate::linalg::matrix::{Matrix, Op, Submatrix};

/// `matrix = u · diag(values) · vt`, with the largest value first.
pub(crate) struct Svd {
    pub u: Matrix,
    pub values: Vec<f64>,
    pub vt: Matrix,
}

/// The singular vectors that are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::linalg) enum SingularVectors {
    None,
    /// `min(rows, columns)` on each side.
    Thin,
    Full,
}

impl SingularVectors {
    /// The columns of U and the rows of Vᵀ.
    pub(super) fn counts(self, (rows, columns): (usize, usize)) -> (usize, usize) {
        match self {
            Self::None => (0, 0),
            Self::Thin => (rows.min(columns), rows.min(columns)),
            Self::Full => (rows, columns),
        }
    }
}

/// What the steps of a bidiagonalization yield: in each slice, one entry for each step.
pub(in crate::linalg) struct BidiagonalSteps<'a> {
    pub diagonal: &'a mut [f64],
    pub above: &'a mut [f64],
    pub tau_q: &'a mut [f64],
    pub tau_p: &'a mut [f64],
}

pub(in crate::linalg) trait Routines: Sized {
    /// Gains access to the back end. A fork or an exit waits until it is dropped, so a thread must
    /// hold only one at a time, and must not run a callback meanwhile.
    fn open() -> Result<Self>;

    /// Overwrites `product` with `op(a) · op(b)`.
    fn multiply(&self, a: (&Matrix, Op), b: (&Matrix, Op), product: &mut Matrix);

    /// The X with `matrix · X = right`. For a singular matrix it is `None`, or is not finite.
    fn solve(&self, matrix: Matrix, right: Matrix) -> Result<Option<Matrix>>;

    /// Replaces `right` with `L⁻¹ · right`, where L is the leading lower triangle of `lower`.
    fn solve_lower(&self, lower: &Matrix, right: &mut Matrix);

    /// The lower triangular L with `L·Lᵀ = matrix`, or `None` if that is not positive definite.
    /// Like the next two, it reads only the lower triangle.
    fn cholesky(&self, matrix: Matrix) -> Result<Option<Matrix>>;

    /// The pivots of Cholesky with pivoting, until the diagonal that is left is at most `tolerance`.
    fn cholesky_pivots(&self, matrix: Matrix, tolerance: f64) -> Result<Vec<usize>>;

    /// Eigenvalues in ascending order, and the eigenvectors as columns.
    fn symmetric_eigen(&self, matrix: Matrix) -> Result<(Vec<f64>, Matrix)>;

    /// The pairs `(α, β)` for which `β·a − α·b` is singular.
    fn generalized_eigenvalues(&self, a: Matrix, b: Matrix) -> Result<Vec<(Complex64, f64)>>;

    fn svd(&self, matrix: Matrix, wanted: SingularVectors) -> Result<Svd>;

    /// The R of `matrix = Q·R`, with `min(rows, columns)` rows.
    fn triangular_factor(&self, matrix: Matrix) -> Result<Matrix>;

    /// Overwrites `matrix` with R and the reflectors of Q. `tau` has `min(rows, columns)` entries.
    fn factor_qr(&self, matrix: Submatrix, tau: &mut [f64]) -> Result<()>;

    /// Replaces `target` with `op(Q) · target`. `reflectors` is left as it was.
    fn reflect(&self, op: Op, reflectors: Submatrix, tau: &[f64], target: Submatrix) -> Result<()>;

    /// Replaces the square upper triangular `factor` with the R of `[factor; band]`. The band is
    /// used up.
    fn fold(&self, factor: &mut Matrix, band: Submatrix) -> Result<()>;

    /// The first steps of `matrix = Q·B·Pᵀ`, for a matrix that is not wide and is scaled to about
    /// one. It leaves Q's reflectors in the columns, P's in the rows from the entry above the
    /// diagonal, and the rest of the matrix ready for the next steps.
    fn bidiagonalize(&self, matrix: Submatrix, steps: BidiagonalSteps) -> Result<()>;

    /// The singular values of B, or `None` if the back end has no such routine.
    fn bidiagonal_values(&self, diagonal: &[f64], above: &[f64]) -> Result<Option<Vec<f64>>>;
}
