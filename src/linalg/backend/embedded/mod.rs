//! The seam's routines in Rust, on faer.
//!
//! faer 0.24 does the products, LU, Cholesky, the SVD, symmetric eigenvalues and the QZ sweeps.
//! What it lacks, or gets wrong, is in the files beside this one, each of which says why.

mod bidiagonal;
mod bridge;
mod householder;
mod matvec;
mod pencil;
mod pivots;

use bridge::{Scratch, multiply_into, part, scale_to_one, view, view_mut};
use faer::diag::DiagMut;
use faer::linalg::cholesky::llt::factor as llt;
use faer::linalg::evd::{self, ComputeEigenvectors};
use faer::linalg::lu::partial_pivoting as lu;
use faer::linalg::svd::{self, ComputeSvdVectors, SvdParams};
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Auto, Par};
use num_complex::Complex64;

use super::pass::Pass;
use super::seam::{BidiagonalSteps, Routines, SingularVectors, Svd};
use crate::error::Result;
use crate::linalg::matrix::{Matrix, Op, Submatrix, upper_triangle, zeros};

pub(super) struct Embedded {
    _pass: Pass,
}

impl Routines for Embedded {
    fn open() -> Result<Self> {
        Ok(Self { _pass: Pass::new()? })
    }

    fn multiply(&self, a: (&Matrix, Op), b: (&Matrix, Op), product: &mut Matrix) {
        let [a, b] = [a, b].map(|(matrix, op)| match op {
            Op::Plain => view(matrix),
            Op::Transposed => view(matrix).transpose(),
        });
        multiply_into(view_mut(product), a, b);
    }

    fn solve(&self, mut matrix: Matrix, mut right: Matrix) -> Result<Option<Matrix>> {
        let (order, count) = right.shape();
        let to_factor = lu::factor::lu_in_place_scratch::<usize, f64>(
            order,
            order,
            Par::Seq,
            Default::default(),
        );
        let to_solve = lu::solve::solve_in_place_scratch::<usize, f64>(order, count, Par::Seq);
        let mut scratch = Scratch::new(to_factor.or(to_solve))?;
        let [forward, inverse] = &mut [(); 2].map(|()| vec![0usize; order]);
        let mut factors = view_mut(&mut matrix);
        let (_, rows) = lu::factor::lu_in_place(
            factors.rb_mut(),
            forward,
            inverse,
            Par::Seq,
            scratch.stack(),
            Default::default(),
        );
        let factors = factors.rb();
        let solution = view_mut(&mut right);
        lu::solve::solve_in_place(factors, factors, rows, solution, Par::Seq, scratch.stack());
        Ok(Some(right))
    }

    fn solve_lower(&self, lower: &Matrix, right: &mut Matrix) {
        let order = right.nrows();
        solve_lower_triangular_in_place(
            view(lower).get(..order, ..order),
            view_mut(right),
            Par::Seq,
        );
    }

    fn cholesky(&self, mut matrix: Matrix) -> Result<Option<Matrix>> {
        let size =
            llt::cholesky_in_place_scratch::<f64>(matrix.nrows(), Par::Seq, Default::default());
        let outcome = llt::cholesky_in_place(
            view_mut(&mut matrix),
            llt::LltRegularization::default(),
            Par::Seq,
            Scratch::new(size)?.stack(),
            Default::default(),
        );
        matrix.fill_upper_triangle(0.0, 1);
        Ok(outcome.is_ok().then_some(matrix))
    }

    fn cholesky_pivots(&self, matrix: Matrix, tolerance: f64) -> Result<Vec<usize>> {
        Ok(pivots::cholesky_pivots(matrix, tolerance))
    }

    fn symmetric_eigen(&self, mut matrix: Matrix) -> Result<(Vec<f64>, Matrix)> {
        let order = matrix.nrows();
        matrix.fill_upper_triangle(0.0, 1);
        let unit = scale_to_one(&mut matrix);
        let mut values = vec![0.0; order];
        let mut vectors = zeros(order, order)?;
        let size = evd::self_adjoint_evd_scratch::<f64>(
            order,
            ComputeEigenvectors::Yes,
            Par::Seq,
            Default::default(),
        );
        let outcome = evd::self_adjoint_evd(
            view(&matrix),
            DiagMut::from_slice_mut(&mut values),
            Some(view_mut(&mut vectors)),
            Par::Seq,
            Scratch::new(size)?.stack(),
            Default::default(),
        );
        ensure!(outcome.is_ok(), NotConverged, "eigenvalues did not converge; rescale the input");
        values.iter_mut().for_each(|value| *value *= unit);
        Ok((values, vectors))
    }

    fn generalized_eigenvalues(&self, a: Matrix, b: Matrix) -> Result<Vec<(Complex64, f64)>> {
        pencil::eigenvalues(a, b)
    }

    fn svd(&self, mut matrix: Matrix, wanted: SingularVectors) -> Result<Svd> {
        let (rows, columns) = matrix.shape();
        let unit = scale_to_one(&mut matrix);
        let (u_columns, vt_rows) = wanted.counts((rows, columns));
        let mut u = zeros(rows, u_columns)?;
        let mut v = zeros(columns, vt_rows)?;
        let mut values = vec![0.0; rows.min(columns)];

        // faer would start a tall matrix with its QR, which drops small columns.
        let params = SvdParams { qr_ratio_threshold: f64::INFINITY, ..Auto::<f64>::auto() };
        let which = match wanted {
            SingularVectors::None => ComputeSvdVectors::No,
            SingularVectors::Thin => ComputeSvdVectors::Thin,
            SingularVectors::Full => ComputeSvdVectors::Full,
        };
        let size = svd::svd_scratch::<f64>(rows, columns, which, which, Par::Seq, params.into());
        let has_vectors = wanted != SingularVectors::None;
        let outcome = svd::svd(
            view(&matrix),
            DiagMut::from_slice_mut(&mut values),
            has_vectors.then(|| view_mut(&mut u)),
            has_vectors.then(|| view_mut(&mut v)),
            Par::Seq,
            Scratch::new(size)?.stack(),
            params.into(),
        );
        ensure!(outcome.is_ok(), NotConverged, "an SVD did not converge; rescale the input");

        values.iter_mut().for_each(|value| *value *= unit);
        let mut vt = zeros(vt_rows, columns)?;
        v.transpose_to(&mut vt);
        Ok(Svd { u, values, vt })
    }

    fn triangular_factor(&self, mut matrix: Matrix) -> Result<Matrix> {
        let mut tau = vec![0.0; matrix.nrows().min(matrix.ncols())];
        householder::factor(view_mut(&mut matrix), &mut tau)?;
        upper_triangle(&matrix)
    }

    fn factor_qr(&self, matrix: Submatrix, tau: &mut [f64]) -> Result<()> {
        householder::factor(part(matrix), tau)
    }

    fn reflect(&self, op: Op, reflectors: Submatrix, tau: &[f64], target: Submatrix) -> Result<()> {
        householder::reflect(op, part(reflectors).rb(), tau, part(target))
    }

    fn fold(&self, factor: &mut Matrix, band: Submatrix) -> Result<()> {
        let mut tau = vec![0.0; factor.nrows()];
        householder::fold(view_mut(factor), part(band), &mut tau)
    }

    fn bidiagonalize(&self, matrix: Submatrix, steps: BidiagonalSteps) -> Result<()> {
        bidiagonal::reduce(part(matrix), steps)
    }

    fn bidiagonal_values(&self, _diagonal: &[f64], _above: &[f64]) -> Result<Option<Vec<f64>>> {
        Ok(None)
    }
}
