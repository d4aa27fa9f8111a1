//! From a caller's matrix to its kernel.

use super::matrix::{Layout, MatrixView, Scaled};
use super::numeric::{Spectrum, orient};
use super::options::{KernelBasis, KernelOptions};
use super::rank::Rank;
use super::result::Kernel;
use super::{echelon, exact};
use crate::control::{Control, memory};
use crate::error::{Error, Result};
use crate::exact::number::to_double;
use crate::exact::pace::{Pace, SCALAR_STEP};
use crate::exact::text::{parse_rational, parse_with_hexadecimal};

impl Kernel {
    /// The kernel of a matrix of doubles.
    pub fn new(matrix: MatrixView, options: &KernelOptions, control: &Control) -> Result<Self> {
        options.check()?;
        let scaled = Scaled::new(matrix, control)?;
        if options.is_exact() {
            return exact::of_doubles(matrix, options, control);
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

    /// The exact kernel of a matrix of integers, decimals and fractions of any length, such as
    /// `-12`, `0.25`, `1e-3` and `1/3`.
    pub fn from_text(matrix: MatrixView<&str>, control: &Control) -> Result<Self> {
        let options = KernelOptions { basis: KernelBasis::Exact, ..KernelOptions::default() };
        exact::of_texts(matrix, parse_rational, &options, control)
    }

    /// Like [`Self::from_text`], with any options. An integer may also be hexadecimal, as `0x1f`.
    pub fn from_text_with(
        matrix: MatrixView<&str>,
        options: &KernelOptions,
        control: &Control,
    ) -> Result<Self> {
        options.check()?;
        if options.is_exact() {
            return exact::of_texts(matrix, parse_with_hexadecimal, options, control);
        }
        let mut doubles = memory::with_capacity(matrix.rows * matrix.columns)?;
        let mut pace = Pace::new(control);
        for (row, column) in matrix.places() {
            pace.spend(SCALAR_STEP * (SCALAR_STEP + matrix.get(row, column).len()))?;
            let about = |error: Error| error.about(format_args!("matrix entry ({row}, {column})"));
            doubles
                .push(to_double(&parse_with_hexadecimal(matrix.get(row, column)).map_err(about)?));
        }
        let rounded = MatrixView::new(&doubles, matrix.rows, matrix.columns, Layout::RowMajor)?;
        Self::new(rounded, options, control)
    }
}
