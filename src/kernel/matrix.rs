//! A caller's matrix, in either storage order.

use std::ops::Range;

use crate::control::Control;
use crate::control::limits::MAX_MATRIX_ENTRIES;
use crate::error::Result;
use crate::linalg::{Matrix, streamed_triangular_factor, zeros};

/// Columns of a matrix whose kernel is wanted. Its basis can have their square in entries.
const MAX_COLUMNS: usize = 1 << 14;
/// From this many rows per column, QR first costs less than it saves.
const TALL: f64 = 1.25;
/// Entries scanned or copied between two chances to cancel.
const STEP_ENTRIES: usize = 1 << 20;

/// The order in which the entries of a matrix are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Row after row, as in C and NumPy.
    RowMajor,
    /// Column after column, as in Fortran, MATLAB and Eigen.
    ColumnMajor,
}

impl Layout {
    /// The number of stored lines, rows or columns, and the entries in each.
    fn lines(self, rows: usize, columns: usize) -> (usize, usize) {
        if self == Self::RowMajor { (rows, columns) } else { (columns, rows) }
    }

    /// The elements from the first entry of a matrix to its last, after checking its sizes.
    pub(crate) fn extent(self, rows: usize, columns: usize, stride: usize) -> Result<usize> {
        ensure!(
            rows > 0 && columns > 0,
            InvalidArgument,
            "the matrix is {rows}×{columns}; give it at least one row and one column"
        );
        ensure!(
            columns <= MAX_COLUMNS && rows.saturating_mul(columns) <= MAX_MATRIX_ENTRIES,
            LimitExceeded,
            "the matrix is {rows}×{columns}; the limits are {MAX_COLUMNS} columns and \
             {MAX_MATRIX_ENTRIES} entries"
        );
        let (lines, length) = self.lines(rows, columns);
        ensure!(
            stride == 0 || stride >= length,
            InvalidArgument,
            "leading_dimension is {stride}; use at least {length}, or 0 for a packed matrix"
        );
        Ok((lines - 1).saturating_mul(stride.max(length)).saturating_add(length))
    }
}

/// A borrowed matrix of doubles, or of text for [`Kernel::from_text`](super::Kernel::from_text).
#[derive(Clone, Copy, Debug)]
pub struct MatrixView<'a, T = f64> {
    entries: &'a [T],
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    layout: Layout,
    stride: usize,
}

impl<'a, T> MatrixView<'a, T> {
    /// A matrix that fills `entries` exactly.
    pub fn new(entries: &'a [T], rows: usize, columns: usize, layout: Layout) -> Result<Self> {
        let count = entries.len();
        let needed = layout.extent(rows, columns, 0)?;
        ensure!(
            count == needed,
            InvalidArgument,
            "a {rows}×{columns} matrix has {needed} entries, but {count} were given"
        );
        Self::strided(entries, rows, columns, layout, 0)
    }

    /// A matrix whose stored rows or columns start `leading_dimension` elements apart; 0 means
    /// that they are packed. What lies between them is never read.
    pub fn strided(
        entries: &'a [T],
        rows: usize,
        columns: usize,
        layout: Layout,
        leading_dimension: usize,
    ) -> Result<Self> {
        let count = entries.len();
        let needed = layout.extent(rows, columns, leading_dimension)?;
        ensure!(
            count >= needed,
            InvalidArgument,
            "the matrix spans {needed} elements, but {count} were given"
        );
        let stride = leading_dimension.max(layout.lines(rows, columns).1);
        Ok(Self { entries, rows, columns, layout, stride })
    }

    pub(crate) fn get(&self, row: usize, column: usize) -> &'a T {
        let (line, at) = self.layout.lines(row, column);
        &self.entries[line * self.stride + at]
    }

    /// The row and column of every entry, row after row.
    pub(super) fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows).flat_map(|row| (0..self.columns).map(move |column| (row, column)))
    }

    /// Visits the stored pieces of these rows, each with the row and column where it starts.
    fn for_pieces(&self, rows: Range<usize>, mut visit: impl FnMut(usize, usize, &'a [T])) {
        match self.layout {
            Layout::RowMajor => rows.for_each(|row| {
                visit(row, 0, &self.entries[row * self.stride..][..self.columns]);
            }),
            Layout::ColumnMajor => (0..self.columns).for_each(|column| {
                visit(rows.start, column, &self.entries[column * self.stride..][rows.clone()]);
            }),
        }
    }

    /// Visits all rows, in bands between which the caller can cancel.
    fn for_bands(&self, control: &Control, mut visit: impl FnMut(Range<usize>)) -> Result<()> {
        let height = STEP_ENTRIES / self.columns;
        (0..self.rows).step_by(height).try_for_each(|start| {
            visit(start..self.rows.min(start + height));
            control.check()
        })
    }
}

/// A finite matrix times the power of two that brings its largest entry near one.
#[derive(Clone, Copy)]
pub(super) struct Scaled<'a> {
    pub view: MatrixView<'a>,
    pub factor: f64,
}

impl<'a> Scaled<'a> {
    pub(super) fn new(view: MatrixView<'a>, control: &Control) -> Result<Self> {
        // The exponent fields, joined by `max`, also reveal NaN and infinity.
        const INFINITE: i16 = 0x7ff;
        const ONE: i16 = 0x3ff;
        let field = |entry: &f64| (entry.to_bits() >> 52) as i16 & INFINITE;
        let mut largest = 0;
        view.for_bands(control, |rows| {
            view.for_pieces(rows, |_, _, piece| {
                largest = piece.iter().map(field).fold(largest, i16::max);
            });
        })?;
        if largest == INFINITE {
            for (row, column) in view.places() {
                let entry = view.get(row, column);
                ensure!(
                    entry.is_finite(),
                    NotFinite,
                    "matrix: entry ({row}, {column}) is {entry}; repair it"
                );
            }
        }
        Ok(Self { view, factor: 2f64.powi((ONE - largest).max(1 - ONE).into()) })
    }

    /// Writes these rows to `target`, the first of them to its row `top`.
    fn copy_rows(&self, rows: Range<usize>, top: usize, target: &mut Matrix) {
        let first = rows.start;
        let height = target.nrows();
        let step = if self.view.layout == Layout::RowMajor { height } else { 1 };
        self.view.for_pieces(rows, |row, column, piece| {
            let places = &mut target.as_mut_slice()[column * height + top + row - first..];
            piece
                .iter()
                .enumerate()
                .for_each(|(at, entry)| places[at * step] = entry * self.factor);
        });
    }

    pub(super) fn copy(&self, control: &Control) -> Result<Matrix> {
        let mut copy = zeros(self.view.rows, self.view.columns)?;
        self.view.for_bands(control, |rows| self.copy_rows(rows.clone(), rows.start, &mut copy))?;
        Ok(copy)
    }

    pub(super) fn transposed(&self) -> Self {
        let MatrixView { rows, columns, layout, .. } = self.view;
        let layout =
            if layout == Layout::RowMajor { Layout::ColumnMajor } else { Layout::RowMajor };
        Self { view: MatrixView { rows: columns, columns: rows, layout, ..self.view }, ..*self }
    }

    /// The square factor R of the QR factorization.
    pub(super) fn triangular_factor(&self, control: &Control) -> Result<Matrix> {
        let shape = (self.view.rows, self.view.columns);
        streamed_triangular_factor(shape, |rows, band| self.copy_rows(rows, 0, band), control)
    }

    /// A matrix with the same singular values and right vectors, and not many more rows than columns.
    pub(super) fn compact(&self, control: &Control) -> Result<Matrix> {
        let tall = self.view.rows as f64 > TALL * self.view.columns as f64;
        if tall { self.triangular_factor(&control.nested()) } else { self.copy(control) }
    }
}
