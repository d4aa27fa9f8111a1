//! A matrix of integers in base p, laid out for many products with vectors of digits.
//!
//! With A = Σ Aₗ·pˡ, the planes are stored side by side as […, A₁, A₀]. Digit j of A·x is
//! Σ Aₗ·x_(j−l), which is then one product with a run of x's digits, taken in their order.

use std::array::from_fn;

use super::matrix::{Entries, IntegerMatrix};
use super::radix::{digit_count, split_long, split_short};
use crate::control::{Control, memory, vectorized};
use crate::error::Result;
use crate::exact::modular::{Field, LAZY_TERMS};
use crate::exact::pace::{Pace, SCALAR_STEP};

/// Rows that are multiplied together: two of the widest vectors.
pub(super) const BAND: usize = 16;

/// Digits are stored in single precision, which holds them exactly, since products wait for memory.
pub(super) struct DigitMatrix {
    /// Each band has only as many planes as its own entries need.
    bands: Vec<Vec<[f32; BAND]>>,
}

/// Integers too long for a double, each held as `low + p·high`. There is one for each row, and the
/// last band is filled up.
pub(super) struct Sums {
    pub low: Vec<f64>,
    pub high: Vec<f64>,
}

impl Sums {
    pub(super) fn zeros(rows: usize) -> Result<Self> {
        let zeros = || memory::filled(0.0, rows.next_multiple_of(BAND));
        Ok(Self { low: zeros()?, high: zeros()? })
    }

    /// Leaves one digit in `low`, and moves the rest to `high`.
    pub(super) fn carry(&mut self, field: Field) {
        vectorized(
            #[inline(always)]
            || {
                for (low, high) in self.low.iter_mut().zip(&mut self.high) {
                    let (quotient, digit) = field.divide(*low);
                    *low = digit;
                    *high += quotient;
                }
            },
        );
    }
}

impl DigitMatrix {
    /// These rows and columns of a matrix.
    pub(super) fn new(
        matrix: &IntegerMatrix,
        rows: &[usize],
        columns: &[usize],
        field: Field,
        control: &Control,
    ) -> Result<Self> {
        let mut bands = memory::with_capacity(rows.len().div_ceil(BAND))?;
        let mut pace = Pace::new(control);
        for band_rows in rows.chunks(BAND) {
            let bits = band_rows.iter().map(|&row| matrix.row_bits[row]).max().unwrap_or(0);
            let planes = digit_count(bits);
            let mut band = memory::filled([0.0; BAND], planes.saturating_mul(columns.len()))?;
            for (lane, &row) in band_rows.iter().enumerate() {
                for (index, &column) in columns.iter().enumerate() {
                    let write = |plane: usize, digit: f64| {
                        band[(planes - 1 - plane) * columns.len() + index][lane] = digit as f32;
                    };
                    let at = row * matrix.columns + column;
                    match &matrix.entries {
                        Entries::Short(entries) => split_short(field, entries[at], write),
                        Entries::Long(entries) => split_long(field, &entries[at], write),
                    }
                    pace.spend(SCALAR_STEP * planes * (1 + planes / BAND))?;
                }
            }
            bands.push(band);
        }
        Ok(Self { bands })
    }

    /// A square matrix of residues, from a function that gives each column.
    pub(super) fn square(
        order: usize,
        mut column: impl FnMut(usize) -> Result<Vec<f64>>,
    ) -> Result<Self> {
        let bands = (0..order.div_ceil(BAND)).map(|_| memory::filled([0.0; BAND], order));
        let mut bands: Vec<Vec<_>> = bands.collect::<Result<_>>()?;
        for index in 0..order {
            for (row, &residue) in column(index)?[..order].iter().enumerate() {
                bands[row / BAND][index][row % BAND] = residue as f32;
            }
        }
        Ok(Self { bands })
    }

    /// Entry (row, column) of the plane Aₗ, for a matrix of this `width`.
    pub(super) fn digit(&self, row: usize, column: usize, plane: usize, width: usize) -> f64 {
        let band = &self.bands[row / BAND];
        let start = band.len().checked_sub((plane + 1) * width);
        start.map_or(0.0, |start| band[start + column][row % BAND].into())
    }

    /// Multiplications in a product with one vector.
    pub(super) fn size(&self) -> usize {
        self.bands.iter().map(|band| band.len() * BAND).sum()
    }

    /// Leaves out the last `skipped` stored columns, multiplies the rest by vectors of one length
    /// that are aligned with them at the right, and adds the products to `sums`.
    pub(super) fn add_products<const COUNT: usize>(
        &self,
        field: Field,
        skipped: usize,
        vectors: [&[f64]; COUNT],
        mut sums: [&mut Sums; COUNT],
    ) {
        vectorized(
            #[inline(always)]
            || {
                for (index, band) in self.bands.iter().enumerate() {
                    let end = band.len() - skipped;
                    let length = end.min(vectors[0].len());
                    let place = index * BAND..(index + 1) * BAND;
                    let mut done = 0;
                    for run in band[end - length..end].chunks(LAZY_TERMS) {
                        let factors = from_fn(|k| &vectors[k][vectors[k].len() - length + done..]);
                        let products: [_; COUNT] = band_products(run, factors);
                        for k in 0..COUNT {
                            let low = &mut sums[k].low[place.clone()];
                            let high = &mut sums[k].high[place.clone()];
                            for lane in 0..BAND {
                                let (quotient, digit) = field.divide(low[lane] + products[k][lane]);
                                low[lane] = digit;
                                high[lane] += quotient;
                            }
                        }
                        done += run.len();
                    }
                }
            },
        );
    }
}

#[inline(always)]
fn band_products<const COUNT: usize>(
    run: &[[f32; BAND]],
    factors: [&[f64]; COUNT],
) -> [[f64; BAND]; COUNT] {
    let mut products = [[0.0; BAND]; COUNT];
    for (index, column) in run.iter().enumerate() {
        for k in 0..COUNT {
            let factor = factors[k][index];
            for lane in 0..BAND {
                products[k][lane] += f64::from(column[lane]) * factor;
            }
        }
    }
    products
}
