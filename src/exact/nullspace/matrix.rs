//! An integer matrix, and the choice of its pivots modulo a prime.

use dashu_base::BitTest;
use dashu_int::IBig;

use crate::control::{Control, memory, vectorized};
use crate::error::Result;
use crate::exact::modular::{Echelon, Field, ModularMatrix};
use crate::exact::pace::{Pace, SCALAR_STEP};

/// A matrix of integers, stored by rows.
pub(crate) struct IntegerMatrix {
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) entries: Entries,
    /// For each row, the bits of its longest entry.
    pub(super) row_bits: Vec<usize>,
}

pub(super) enum Entries {
    /// Whole numbers below 2⁵³, which need no allocation and reduce in vector registers.
    Short(Vec<f64>),
    Long(Vec<IBig>),
}

/// A square submatrix B that is invertible, and as large as can be, modulo some prime.
pub(super) struct Pivots {
    /// All rows: first those of B, in an order in which its leading minors are not zero.
    pub rows: Vec<usize>,
    /// The columns of B, ascending.
    pub columns: Vec<usize>,
    /// The other columns, ascending.
    pub free: Vec<usize>,
}

impl IntegerMatrix {
    /// From whole numbers below 2⁵³, row after row. There is at least one column.
    pub(crate) fn short(entries: Vec<f64>, columns: usize) -> Result<Self> {
        let bits = |row: &[f64]| {
            // Doubles without their sign are ordered as their bits are, and those compare in step.
            let largest = vectorized(
                #[inline(always)]
                || row.iter().map(|entry| entry.abs().to_bits()).fold(0, u64::max),
            );
            (f64::from_bits(largest) as u64).bit_len()
        };
        let row_bits = memory::collect(entries.chunks(columns).map(bits))?;
        Ok(Self { rows: row_bits.len(), columns, entries: Entries::Short(entries), row_bits })
    }

    /// From integers of any length, row after row. There is at least one column.
    pub(crate) fn long(entries: Vec<IBig>, columns: usize) -> Result<Self> {
        let bits = |row: &[IBig]| row.iter().map(|entry| entry.bit_len() + 1).max().unwrap_or(0);
        let row_bits = memory::collect(entries.chunks(columns).map(bits))?;
        Ok(Self { rows: row_bits.len(), columns, entries: Entries::Long(entries), row_bits })
    }

    /// The bits of the longest entry.
    pub(super) fn bits(&self) -> usize {
        self.row_bits.iter().copied().max().unwrap_or(0)
    }

    /// About the binary logarithm of a row's Euclidean norm.
    pub(super) fn norm_bits(&self, row: usize) -> f64 {
        let Entries::Short(entries) = &self.entries else {
            return self.row_bits[row] as f64 + (self.columns as f64).log2() / 2.0;
        };
        let entries = &entries[row * self.columns..][..self.columns];
        entries.iter().map(|entry| entry * entry).sum::<f64>().log2() / 2.0
    }

    pub(super) fn get(&self, row: usize, column: usize) -> IBig {
        match &self.entries {
            Entries::Short(entries) => (entries[row * self.columns + column] as i64).into(),
            Entries::Long(entries) => entries[row * self.columns + column].clone(),
        }
    }

    /// Visits the rows, with chances to cancel between them.
    pub(super) fn for_rows(&self, control: &Control, mut visit: impl FnMut(usize)) -> Result<()> {
        let mut pace = Pace::new(control);
        for row in 0..self.rows {
            visit(row);
            pace.spend(SCALAR_STEP * self.columns * (1 + self.row_bits[row] / 64))?;
        }
        Ok(())
    }

    /// The row echelon form modulo a prime.
    pub(super) fn echelon(&self, field: Field, control: &Control) -> Result<Echelon> {
        let mut image = ModularMatrix::zeros(self.rows, self.columns)?;
        let mut residues = vec![0.0; self.columns];
        self.for_rows(control, |row| {
            let start = row * self.columns;
            match &self.entries {
                Entries::Short(entries) => vectorized(
                    #[inline(always)]
                    || {
                        let pairs = residues.iter_mut().zip(&entries[start..]);
                        pairs.for_each(|(residue, &entry)| *residue = field.reduce(entry));
                    },
                ),
                Entries::Long(entries) => {
                    let pairs = residues.iter_mut().zip(&entries[start..]);
                    pairs.for_each(|(residue, entry)| *residue = field.residue(entry));
                }
            }
            image.set_row(row, &residues);
        })?;
        image.eliminate(field, control)
    }
}

impl Pivots {
    pub(super) fn of(echelon: &Echelon) -> Result<Self> {
        Ok(Self {
            rows: echelon.row_order()?,
            columns: echelon.pivot_columns().collect(),
            free: echelon.free_columns(),
        })
    }

    pub(super) fn rank(&self) -> usize {
        self.columns.len()
    }
}

/// A vector of the kernel that is zero at all free columns but one.
pub(super) struct KernelColumn {
    /// Its entries at the pivot columns.
    pub numerators: Vec<IBig>,
    /// Its entry at its own free column.
    pub denominator: IBig,
}
