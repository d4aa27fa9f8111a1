//! QR factorizations in steps short enough to cancel between.

use std::ops::Range;

use crate::control::{Control, memory};
use crate::error::Result;
use crate::linalg::Matrix;
use crate::linalg::door::{Pass, checked_shape, status, with_workspace, zeros};

/// Operations between two chances to cancel: some tens of milliseconds of blocked work.
const STEP_FLOPS: usize = 400_000_000;
/// Entries of a band of rows that stays in cache while it is folded in.
const BAND_ENTRIES: usize = 1 << 15;
/// Columns factored together.
const PANEL: usize = 32;

/// How many rows or columns make one step, if each costs `flops`.
pub(in crate::linalg) fn step_width(flops: usize) -> usize {
    (STEP_FLOPS / flops.max(1)).max(4)
}

/// The square factor R of a matrix that is never stored whole. `fill` writes the given rows to
/// the top of a band; its entries must be finite.
pub(crate) fn streamed_triangular_factor(
    (rows, columns): (usize, usize),
    mut fill: impl FnMut(Range<usize>, &mut Matrix),
    control: &Control,
) -> Result<Matrix> {
    let mut factor = zeros(columns, columns)?;
    let (n, _) = checked_shape(&factor)?;
    let cached = (BAND_ENTRIES / columns).max(8 * PANEL);
    let height = cached.min(step_width(2 * columns * columns)).min(rows).max(1);
    let panel = (columns / 8).clamp(4, PANEL).min(columns);
    let mut band = zeros(height, columns)?;
    let mut scratch = memory::filled(0.0, 2 * panel * columns)?;
    let (t, work) = scratch.split_at_mut(panel * columns);
    for start in (0..rows).step_by(height) {
        control.report(start as f64 / rows as f64)?;
        let end = rows.min(start + height);
        fill(start..end, &mut band);
        let (m, nb, ldb, mut info) = ((end - start) as i32, panel as i32, height as i32, 0);
        let (a, b) = (factor.as_mut_slice(), band.as_mut_slice());
        let _pass = Pass::new()?;
        // SAFETY: `a` is n×n, `b` has at least m rows, and `t` and `work` are nb×n.
        unsafe { lapack::dtpqrt(m, n, 0, nb, a, n, b, ldb, t, nb, work, &mut info) };
        status("dtpqrt", info)?;
    }
    Ok(factor)
}

/// `matrix = Q·R`, for a matrix with no more columns than rows.
pub(crate) struct SteppedQr {
    packed: Matrix,
    tau: Vec<f64>,
}

impl SteppedQr {
    pub(crate) fn new(mut packed: Matrix, control: &Control) -> Result<Self> {
        let (lda, _) = checked_shape(&packed)?;
        let (rows, columns) = packed.shape();
        ensure!(rows >= columns, Internal, "a stepped QR of a wide matrix");
        let mut tau = vec![0.0; columns];
        for start in (0..columns).step_by(PANEL) {
            let end = columns.min(start + PANEL);
            let (done, rest) = packed.as_mut_slice().split_at_mut(end * rows);
            let (panel, tau) = (&mut done[start * rows + start..], &mut tau[start..end]);
            let (m, n) = ((rows - start) as i32, tau.len() as i32);
            // SAFETY: `panel` starts an m×n block of a matrix with `lda` rows.
            with_workspace("dgeqrf", |work, length, info| unsafe {
                lapack::dgeqrf(m, n, panel, lda, tau, work, length, info);
            })?;
            reflect(b'T', panel, tau, rest, start..rows, control)?;
        }
        Ok(Self { packed, tau })
    }

    /// The transpose of the square factor R.
    pub(crate) fn lower_factor(&self) -> Result<Matrix> {
        let order = self.tau.len();
        let mut lower = zeros(order, order)?;
        for row in 0..order {
            (0..=row).for_each(|column| lower[(row, column)] = self.packed[(column, row)]);
        }
        Ok(lower)
    }

    /// Replaces `vectors` with `Q·vectors`.
    pub(crate) fn multiply(mut self, vectors: &mut Matrix, control: &Control) -> Result<()> {
        let rows = self.packed.nrows();
        ensure!(vectors.nrows() == rows, Internal, "Q and its operand differ in size");
        let (packed, vectors) = (self.packed.as_mut_slice(), vectors.as_mut_slice());
        reflect(b'N', packed, &self.tau, vectors, 0..rows, control)
    }
}

/// Applies reflectors to the lower `rows` of whole columns, which are `rows.end` long like theirs.
fn reflect(
    transpose: u8,
    reflectors: &mut [f64],
    tau: &[f64],
    columns: &mut [f64],
    rows: Range<usize>,
    control: &Control,
) -> Result<()> {
    let (m, k, lead) = (rows.len() as i32, tau.len() as i32, rows.end as i32);
    for group in columns.chunks_mut(rows.end * step_width(4 * rows.len() * tau.len())) {
        control.check()?;
        let (n, c) = ((group.len() / rows.end) as i32, &mut group[rows.start..]);
        // SAFETY: `reflectors` starts an m×k block and `c` an m×n block, both with `lead` rows.
        with_workspace("dormqr", |work, length, info| unsafe {
            let a = &mut *reflectors;
            lapack::dormqr(b'L', transpose, m, n, k, a, lead, tau, c, lead, work, length, info);
        })?;
    }
    Ok(())
}

/// Replaces `vector` with a multiple of `(RᵀR)⁻¹·vector` that does not overflow. If the upper
/// triangular `factor` R is singular, that is a vector of its kernel.
pub(crate) fn solve_normal_direction(factor: &Matrix, vector: &mut [f64]) -> Result<()> {
    unsafe extern "C" {
        fn dlatrs_(
            triangle: &u8,
            transpose: &u8,
            diagonal: &u8,
            norms_known: &u8,
            n: &i32,
            a: *const f64,
            lda: &i32,
            x: *mut f64,
            scale: &mut f64,
            norms: *mut f64,
            info: &mut i32,
            _: usize,
            _: usize,
            _: usize,
            _: usize,
        );
    }
    let order = vector.len();
    ensure!(factor.shape() == (order, order), Internal, "R and its operand differ in size");
    let (n, mut norms, mut scale, mut info) = (checked_shape(factor)?.0, vec![0.0; order], 0.0, 0);
    let _pass = Pass::new()?;
    for (transpose, known) in [(b'T', b'N'), (b'N', b'Y')] {
        let (a, x, norms) = (factor.as_ptr(), vector.as_mut_ptr(), norms.as_mut_ptr());
        // SAFETY: `a` is n×n, and `x` and `norms` have n entries.
        unsafe {
            dlatrs_(
                &b'U', &transpose, &b'N', &known, &n, a, &n, x, &mut scale, norms, &mut info, 1, 1,
                1, 1,
            );
        }
        status("dlatrs", info)?;
        let largest = vector.iter().fold(f64::MIN_POSITIVE, |most, entry| most.max(entry.abs()));
        vector.iter_mut().for_each(|entry| *entry /= largest);
    }
    Ok(())
}
