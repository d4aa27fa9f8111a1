//! Unsymmetric and generalized eigenvalue problems.

use num_complex::Complex64;

use super::Matrix;
use super::door::{checked_order, with_workspace};
use crate::error::Result;

/// The pairs `(α, β)` for which `β·a − α·b` is singular, by QZ. An infinite eigenvalue has β = 0.
pub(crate) fn generalized_eigenvalues(
    mut a: Matrix,
    mut b: Matrix,
) -> Result<Vec<(Complex64, f64)>> {
    let n = checked_order(&a)?;
    ensure!(checked_order(&b)? == n, Internal, "the matrices of a pencil differ in size");
    let [mut re, mut im, mut beta] = [(); 3].map(|()| vec![0.0; a.nrows()]);
    // SAFETY: the sizes are those of the matrices, and no eigenvector is asked for.
    with_workspace("dggev", |work, length, info| unsafe {
        let (a, b, left, right) = (a.as_mut_slice(), b.as_mut_slice(), &mut [0.0], &mut [0.0]);
        let (re, im, beta) = (&mut re, &mut im, &mut beta);
        lapack::dggev(
            b'N', b'N', n, a, n, b, n, re, im, beta, left, 1, right, 1, work, length, info,
        );
    })?;
    Ok((0..beta.len()).map(|k| (Complex64::new(re[k], im[k]), beta[k])).collect())
}
