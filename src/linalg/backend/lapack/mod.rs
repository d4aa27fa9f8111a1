//! The seam's routines in LAPACK.
//!
//! nalgebra-lapack's wrappers serve for whole matrices. The routine is called directly where there
//! is no wrapper, where the work is on part of a matrix, or where the wrapper would compute more
//! than is wanted.
#![allow(unsafe_code)]

mod bidiagonal;
mod calling;

use calling::{fortran, letter, status, with_workspace};
use nalgebra_lapack::{Cholesky, LU, QR, QrDecomposition, SVD, SymmetricEigen};
use num_complex::Complex64;

use super::pass::Pass;
use super::seam::{BidiagonalSteps, Routines, SingularVectors, Svd};
use crate::control::memory;
use crate::error::Result;
use crate::linalg::matrix::{Matrix, Op, Submatrix, upper_triangle, zeros};

/// Workspace for each row or column of a blocked routine: twice LAPACK's block size of 32, and a
/// few vectors.
const WORK_PER_COLUMN: usize = 80;

pub(super) struct Lapack {
    _pass: Pass,
}

/// The wrappers allocate without a check, so what they need is announced first.
fn require_entries(entries: usize) -> Result<()> {
    memory::require(entries.saturating_mul(size_of::<f64>()))
}

impl Routines for Lapack {
    fn open() -> Result<Self> {
        Ok(Self { _pass: Pass::new()? })
    }

    fn multiply(&self, (a, a_op): (&Matrix, Op), (b, b_op): (&Matrix, Op), product: &mut Matrix) {
        let (m, k) = a_op.shape(a);
        assert_eq!(b_op.shape(b), (k, product.ncols()));
        assert_eq!(product.nrows(), m);
        let [m, n, k, lda, ldb] = [m, product.ncols(), k, a.nrows(), b.nrows()].map(|x| x as i32);
        let [a, b] = [a, b].map(Matrix::as_slice);
        let c = product.as_mut_slice();
        // SAFETY: the sizes are those of the three matrices.
        unsafe { blas::dgemm(letter(a_op), letter(b_op), m, n, k, 1.0, a, lda, b, ldb, 0.0, c, m) };
    }

    fn solve(&self, matrix: Matrix, mut right: Matrix) -> Result<Option<Matrix>> {
        let is_solved = LU::new(matrix).solve_mut(&mut right);
        Ok(is_solved.then_some(right))
    }

    fn solve_lower(&self, lower: &Matrix, right: &mut Matrix) {
        assert!(right.nrows() <= lower.nrows().min(lower.ncols()));
        let [m, n, lda] = [right.nrows(), right.ncols(), lower.nrows()].map(|x| x as i32);
        let b = right.as_mut_slice();
        // SAFETY: `lower` has at least m rows and columns, and `b` is m×n.
        unsafe { blas::dtrsm(b'L', b'L', b'N', b'N', m, n, 1.0, lower.as_slice(), lda, b, m) };
    }

    fn cholesky(&self, matrix: Matrix) -> Result<Option<Matrix>> {
        Ok(Cholesky::new(matrix).map(Cholesky::unpack))
    }

    fn cholesky_pivots(&self, mut matrix: Matrix, tolerance: f64) -> Result<Vec<usize>> {
        let mut pivots = vec![0; matrix.nrows()];
        let mut work = vec![0.0; 2 * matrix.nrows()];
        let mut rank = 0;
        let mut info = 0;
        let (a, [n, _, lda]) = fortran(Submatrix::whole(&mut matrix));
        // SAFETY: the arrays have the sizes that dpstrf documents.
        unsafe {
            lapack::dpstrf(b'L', n, a, lda, &mut pivots, &mut rank, tolerance, &mut work, &mut info)
        };
        // A positive `info` only says that the rank is not full.
        status("dpstrf", info.min(0))?;
        Ok(pivots[..rank as usize].iter().map(|&pivot| pivot as usize - 1).collect())
    }

    fn symmetric_eigen(&self, matrix: Matrix) -> Result<(Vec<f64>, Matrix)> {
        require_entries(WORK_PER_COLUMN * matrix.nrows())?;
        let eigen = SymmetricEigen::try_new(matrix).ok_or_else(|| calling::stalled("dsyev"))?;
        Ok((eigen.eigenvalues.data.into(), eigen.eigenvectors))
    }

    /// The wrapper always forms the eigenvectors of both sides.
    fn generalized_eigenvalues(
        &self,
        mut a: Matrix,
        mut b: Matrix,
    ) -> Result<Vec<(Complex64, f64)>> {
        let n = a.nrows() as i32;
        let [mut re, mut im, mut beta] = [(); 3].map(|()| vec![0.0; a.nrows()]);
        let [a, b] = [&mut a, &mut b].map(Matrix::as_mut_slice);
        let [left, right] = &mut [[0.0]; 2];
        // SAFETY: the sizes are those of the matrices, and no eigenvector is asked for.
        with_workspace("dggev", |work, length, info| unsafe {
            let [re, im, beta] = [&mut re, &mut im, &mut beta];
            lapack::dggev(
                b'N', b'N', n, a, n, b, n, re, im, beta, left, 1, right, 1, work, length, info,
            );
        })?;
        Ok((0..beta.len()).map(|k| (Complex64::new(re[k], im[k]), beta[k])).collect())
    }

    /// The wrapper always forms a square U, which takes 6.4 s at 10,000×35.
    fn svd(&self, matrix: Matrix, wanted: SingularVectors) -> Result<Svd> {
        let (rows, columns) = matrix.shape();
        if wanted.counts((rows, columns)) != (rows, columns) {
            return partial_svd(matrix, wanted);
        }
        let work = 4 * rows.min(columns).pow(2) + WORK_PER_COLUMN * (rows + columns);
        let too_large = work >= i32::MAX as usize || rows.max(columns).pow(2) >= i32::MAX as usize;
        ensure!(!too_large, LimitExceeded, "the matrix is too large for dgesdd");
        require_entries(rows * rows + columns * columns + work)?;
        let svd = SVD::new(matrix).ok_or_else(|| calling::stalled("dgesdd"))?;
        Ok(Svd { u: svd.u, values: svd.singular_values.data.into(), vt: svd.vt })
    }

    fn triangular_factor(&self, mut matrix: Matrix) -> Result<Matrix> {
        let (rows, columns) = matrix.shape();
        if rows < columns {
            // The wrapper refuses a wide matrix.
            self.factor_qr(Submatrix::whole(&mut matrix), &mut vec![0.0; rows])?;
            return upper_triangle(&matrix);
        }
        require_entries(columns * (columns + WORK_PER_COLUMN))?;
        let qr = QR::new(matrix).map_err(|cause| error!(Internal, "LAPACK's dgeqrf: {cause}"))?;
        Ok(qr.r())
    }

    fn factor_qr(&self, matrix: Submatrix, tau: &mut [f64]) -> Result<()> {
        let (a, [m, n, lda]) = fortran(matrix);
        assert_eq!(tau.len() as i32, m.min(n));
        // SAFETY: the sizes are those of `matrix` and `tau`.
        with_workspace("dgeqrf", |work, length, info| unsafe {
            lapack::dgeqrf(m, n, a, lda, tau, work, length, info);
        })
    }

    fn reflect(&self, op: Op, reflectors: Submatrix, tau: &[f64], target: Submatrix) -> Result<()> {
        let (a, [height, k, lda]) = fortran(reflectors);
        let (c, [m, n, ldc]) = fortran(target);
        assert!(height == m && k == tau.len() as i32);
        // SAFETY: `a` is m×k, `tau` has k entries, and `c` is m×n.
        with_workspace("dormqr", |work, length, info| unsafe {
            lapack::dormqr(b'L', letter(op), m, n, k, a, lda, tau, c, ldc, work, length, info);
        })
    }

    fn fold(&self, factor: &mut Matrix, band: Submatrix) -> Result<()> {
        let order = band.shape().1;
        assert_eq!(factor.shape(), (order, order));
        // dtpqrt works through a panel one column at a time, so a narrow matrix gets narrow panels.
        let panel = (order / 8).clamp(4, 32).min(order);
        let mut scratch = memory::filled(0.0, 2 * panel * order)?;
        let (t, work) = scratch.split_at_mut(panel * order);
        let (b, [m, n, ldb]) = fortran(band);
        let a = factor.as_mut_slice();
        let nb = panel as i32;
        let mut info = 0;
        // SAFETY: `a` is n×n, `b` is m×n, and `t` and `work` are nb×n.
        unsafe { lapack::dtpqrt(m, n, 0, nb, a, n, b, ldb, t, nb, work, &mut info) };
        status("dtpqrt", info)
    }

    fn bidiagonalize(&self, matrix: Submatrix, steps: BidiagonalSteps) -> Result<()> {
        bidiagonal::reduce(matrix, steps)
    }

    fn bidiagonal_values(&self, diagonal: &[f64], above: &[f64]) -> Result<Option<Vec<f64>>> {
        bidiagonal::singular_values(diagonal, above).map(Some)
    }
}

/// An SVD with thin factors, or none.
fn partial_svd(mut matrix: Matrix, wanted: SingularVectors) -> Result<Svd> {
    let (rows, columns) = matrix.shape();
    let (count, _) = wanted.counts((rows, columns));
    let job = if wanted == SingularVectors::None { b'N' } else { b'S' };
    let mut svd = Svd {
        u: zeros(rows, count)?,
        values: vec![0.0; rows.min(columns)],
        vt: zeros(count, columns)?,
    };
    let iwork = &mut vec![0; 8 * rows.min(columns)];
    let (a, [m, n, lda]) = fortran(Submatrix::whole(&mut matrix));
    let [s, u, vt] = [&mut svd.values[..], svd.u.as_mut_slice(), svd.vt.as_mut_slice()];
    let ldvt = count.max(1) as i32;
    // SAFETY: the arrays have the sizes that dgesdd documents for `job`. With N, it does not touch
    // `u` or `vt`.
    with_workspace("dgesdd", |work, length, info| unsafe {
        lapack::dgesdd(job, m, n, a, lda, s, u, m, vt, ldvt, work, length, iwork, info);
    })?;
    Ok(svd)
}
