//! The eigenvalues of a pencil `β·A − α·B`, by Moler and Stewart's QZ algorithm.
//!
//! faer 0.24's driver, `gevd_real`, reports success with wrong values. Its unblocked steps are
//! sound, so they are driven from here, and what they return is mended.

use faer::linalg::evd::ComputeEigenvectors;
use faer::linalg::gevd::gen_hessenberg::{GeneralizedHessenbergParams, generalized_hessenberg};
use faer::linalg::gevd::{GeneralizedSchurParams, qz_real};
use faer::{Auto, ColMut, Par, dyn_stack::MemStack};
use num_complex::Complex64;

use super::bridge::{scale_to_one, view, view_mut};
use super::householder;
use crate::error::Result;
use crate::linalg::matrix::{Matrix, Op};

pub(super) fn eigenvalues(mut a: Matrix, mut b: Matrix) -> Result<Vec<(Complex64, f64)>> {
    let order = a.nrows();
    let a_unit = scale_to_one(&mut a);
    let b_unit = scale_to_one(&mut b);
    let no_scratch = MemStack::new(&mut []);

    // Make B triangular.
    let mut tau = vec![0.0; order];
    householder::factor(view_mut(&mut b), &mut tau)?;
    householder::reflect(Op::Transposed, view(&b), &tau, view_mut(&mut a))?;
    b.fill_lower_triangle(0.0, 1);

    // Make A Hessenberg. The blocked form, from order 33, is wrong unless eigenvectors are formed.
    let unblocked = GeneralizedHessenbergParams { block_size: 1, ..Auto::<f64>::auto() };
    let [h, t] = [&mut a, &mut b].map(view_mut);
    generalized_hessenberg(h, t, None, None, Par::Seq, no_scratch, unblocked);

    // Sweep. The blocked form can stall. A value that does not converge is left unwritten.
    let unblocked =
        GeneralizedSchurParams { blocking_threshold: usize::MAX, ..Auto::<f64>::auto() };
    let [mut re, mut im, mut beta] = [(); 3].map(|()| vec![f64::NAN; order]);
    qz_real::hessenberg_to_qz(
        view_mut(&mut a),
        view_mut(&mut b),
        None,
        None,
        ColMut::from_slice_mut(&mut re),
        ColMut::from_slice_mut(&mut im),
        ColMut::from_slice_mut(&mut beta),
        ComputeEigenvectors::No,
        Par::Seq,
        unblocked,
        no_scratch,
    );
    let has_converged = [&re, &im, &beta].into_iter().flatten().all(|number| number.is_finite());
    ensure!(has_converged, NotConverged, "the QZ iteration did not converge; rescale the input");

    // The second of a complex pair comes with the β of the first, but its own α.
    let mut pairs = Vec::with_capacity(order);
    while pairs.len() < order {
        let k = pairs.len();
        let alpha = Complex64::new(re[k], im[k]) * a_unit;
        pairs.push((alpha, beta[k] * b_unit));
        if im[k] != 0.0 {
            pairs.push((alpha.conj(), beta[k] * b_unit));
        }
    }
    Ok(pairs)
}
