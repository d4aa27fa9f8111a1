//! The SVD taken apart, so that it can be cancelled and forms only the vectors that are wanted.

use super::{bisection, sweeps};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::linalg::door::{Pass, checked_shape, status, with_workspace, zeros};
use crate::linalg::qr::step_width;

/// Each column of a panel reads all that is left of the matrix twice. This many entries take some
/// tens of milliseconds.
const STEP_ENTRIES: usize = 24 << 20;
const MAX_PANEL: usize = 16;
/// With so few columns left, panels gain nothing.
const LAST_COLUMNS: usize = 2 * MAX_PANEL;
/// Up to this order LAPACK finds the singular values in some tens of milliseconds.
const LAPACK_ORDER: usize = 1500;

unsafe extern "C" {
    fn dlabrd_(
        m: &i32,
        n: &i32,
        nb: &i32,
        a: *mut f64,
        lda: &i32,
        d: *mut f64,
        e: *mut f64,
        tauq: *mut f64,
        taup: *mut f64,
        x: *mut f64,
        ldx: &i32,
        y: *mut f64,
        ldy: &i32,
    );
}

/// `matrix = Q·B·Pᵀ` with B upper bidiagonal, for a matrix with no more columns than rows.
pub(crate) struct Bidiagonal {
    packed: Matrix,
    diagonal: Vec<f64>,
    /// The entries above the diagonal, and a spare one.
    above: Vec<f64>,
    tau_q: Vec<f64>,
    tau_p: Vec<f64>,
}

impl Bidiagonal {
    /// The entries must be scaled to about one, since nothing here guards against overflow.
    pub(crate) fn new(packed: Matrix, control: &Control) -> Result<Self> {
        let (lda, _) = checked_shape(&packed)?;
        let (rows, columns) = packed.shape();
        ensure!(rows >= columns, Internal, "a bidiagonal form of a wide matrix");
        let [diagonal, above, tau_q, tau_p] = [(); 4].map(|()| vec![0.0; columns]);
        let mut form = Self { packed, diagonal, above, tau_q, tau_p };
        let mut at = 0;
        while columns - at > LAST_COLUMNS {
            control.report(1.0 - (1.0 - at as f64 / columns as f64).powi(3))?;
            let width = (STEP_ENTRIES / ((rows - at) * (columns - at))).clamp(1, MAX_PANEL);
            form.reduce_panel(at, width)?;
            at += width;
        }
        let (m, n) = ((rows - at) as i32, (columns - at) as i32);
        let a = &mut form.packed.as_mut_slice()[at * rows + at..];
        let (d, e) = (&mut form.diagonal[at..], &mut form.above[at..]);
        let (q, p) = (&mut form.tau_q[at..], &mut form.tau_p[at..]);
        // SAFETY: `a` starts an m×n block, and the four vectors have n entries left.
        with_workspace("dgebrd", |work, length, info| unsafe {
            lapack::dgebrd(m, n, a, lda, d, e, q, p, work, length, info);
        })?;
        Ok(form)
    }

    /// Reduces `width` rows and columns, and takes `[X V]·[U Y]ᵀ` from the rest in one product.
    fn reduce_panel(&mut self, at: usize, width: usize) -> Result<()> {
        let lead = self.packed.nrows();
        let (rows, columns) = (lead - at, self.packed.ncols() - at);
        let (mut left, mut right) = (zeros(rows, 2 * width)?, zeros(columns, 2 * width)?);
        let (m, n, nb, lda) = (rows as i32, columns as i32, width as i32, lead as i32);
        let [d, e, q, p] = [&mut self.diagonal, &mut self.above, &mut self.tau_q, &mut self.tau_p]
            .map(|vector| vector[at..].as_mut_ptr());
        let a = self.packed.as_mut_slice()[at * lead + at..].as_mut_ptr();
        let (x, y) = (left.as_mut_ptr(), right.as_mut_slice()[columns * width..].as_mut_ptr());
        let _pass = Pass::new()?;
        // SAFETY: `a` starts an m×n block, `x` is m×nb, `y` is n×nb, and nb < n.
        unsafe { dlabrd_(&m, &n, &nb, a, &lda, d, e, q, p, x, &m, y, &n) };
        left.columns_mut(width, width).copy_from(&self.packed.view((at, at), (rows, width)));
        right.columns_mut(0, width).tr_copy_from(&self.packed.view((at, at), (width, columns)));
        let (left, right) = (&left.as_slice()[width..], &right.as_slice()[width..]);
        let rest = &mut self.packed.as_mut_slice()[(at + width) * (lead + 1)..];
        // SAFETY: each slice starts `width` rows into a block of the size given above.
        unsafe {
            blas::dgemm(
                b'N',
                b'T',
                m - nb,
                n - nb,
                2 * nb,
                -1.0,
                left,
                m,
                right,
                n,
                1.0,
                rest,
                lda,
            );
        }
        Ok(())
    }

    /// The singular values, largest first.
    pub(crate) fn singular_values(&self, control: &Control) -> Result<Vec<f64>> {
        if self.diagonal.len() > LAPACK_ORDER {
            return bisection::singular_values(&self.diagonal, &self.above, control);
        }
        self.decompose(b'N', &mut [0.0], &mut [0.0])
    }

    /// As columns, an orthonormal basis of the right singular vectors of `values[rank..]`.
    pub(crate) fn trailing_vectors(
        mut self,
        values: &[f64],
        rank: usize,
        control: &Control,
    ) -> Result<Matrix> {
        let (rows, order) = self.packed.shape();
        if rank == order {
            return zeros(order, 0);
        }
        let swept = sweeps::trailing_vectors(&self.diagonal, &self.above, values, rank, control)?;
        let mut vectors = swept.map_or_else(|| self.trailing_of_all_vectors(rank), Ok)?;
        let (m, k) = (order as i32, rows as i32);
        for c in vectors.as_mut_slice().chunks_mut(order * step_width(4 * order * order)) {
            control.check()?;
            let (n, a, tau) = ((c.len() / order) as i32, self.packed.as_mut_slice(), &self.tau_p);
            // SAFETY: `a` is the k×m matrix that was reduced, and `c` is m×n.
            with_workspace("dormbr", |work, length, info| unsafe {
                lapack::dormbr(b'P', b'L', b'N', m, n, k, a, k, tau, c, m, work, length, info);
            })?;
        }
        Ok(vectors)
    }

    fn trailing_of_all_vectors(&self, rank: usize) -> Result<Matrix> {
        let order = self.diagonal.len();
        let (mut u, mut vt) = (zeros(order, order)?, zeros(order, order)?);
        self.decompose(b'I', u.as_mut_slice(), vt.as_mut_slice())?;
        let mut vectors = zeros(order, order - rank)?;
        vectors.tr_copy_from(&vt.rows(rank, order - rank));
        Ok(vectors)
    }

    /// The singular values of B and, if `job` is `I`, all its singular vectors.
    fn decompose(&self, job: u8, u: &mut [f64], vt: &mut [f64]) -> Result<Vec<f64>> {
        let order = self.diagonal.len();
        let side = if job == b'I' { order } else { 1 };
        let mut work = memory::filled(0.0, 3 * side * side + 8 * order)?;
        let (mut d, mut e) = (self.diagonal.clone(), self.above.clone());
        let (n, ld, mut integers, mut info) = (order as i32, side as i32, vec![0; 8 * order], 0);
        let _pass = Pass::new()?;
        // SAFETY: the arrays have the sizes that dbdsdc documents for `job`.
        unsafe {
            let (d, e, q, iq, iwork) = (&mut d, &mut e, &mut [0.0], &mut [0], &mut integers);
            lapack::dbdsdc(b'U', job, n, d, e, u, ld, vt, ld, q, iq, &mut work, iwork, &mut info);
        }
        status("dbdsdc", info).map(|()| d.iter().map(|value| value.abs()).collect())
    }
}
