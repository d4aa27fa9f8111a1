//! Blocked Gaussian elimination modulo a prime.

use pulp::Arch;

use super::field::{Field, LAZY_TERMS};
use super::simd::{PanelUpdate, ROW_BLOCK};
use crate::control::limits::MAX_MATRIX_ENTRIES;
use crate::control::{Control, memory, vectorized};
use crate::error::Result;
use crate::exact::pace::Pace;

/// Pivots that are applied to the later columns together. A multiple of [`ROW_BLOCK`].
const PANEL: usize = 32;
/// Columns that are updated together.
const GROUP: usize = 4;

/// A matrix of residues, stored by columns.
pub(crate) struct ModularMatrix {
    rows: usize,
    stride: usize,
    entries: Vec<f64>,
}

/// A matrix in row echelon form.
pub(crate) struct Echelon {
    field: Field,
    upper: ModularMatrix,
    /// The column of each row's pivot, and the pivot's inverse.
    pivots: Vec<(usize, f64)>,
    /// The row that was exchanged with each pivot's.
    swaps: Vec<usize>,
}

impl ModularMatrix {
    pub(crate) fn zeros(rows: usize, columns: usize) -> Result<Self> {
        ensure!(
            rows.max(ROW_BLOCK).saturating_mul(columns.max(1)) <= MAX_MATRIX_ENTRIES,
            LimitExceeded,
            "a {rows}×{columns} matrix is past the limit of {MAX_MATRIX_ENTRIES} entries"
        );
        let stride = rows.max(1).next_multiple_of(ROW_BLOCK);
        Ok(Self { rows, stride, entries: memory::filled(0.0, stride * columns)? })
    }

    fn columns(&self) -> usize {
        self.entries.len() / self.stride
    }

    #[inline(always)]
    fn column(&self, index: usize) -> &[f64] {
        &self.entries[index * self.stride..][..self.rows]
    }

    #[inline(always)]
    pub(crate) fn column_mut(&mut self, index: usize) -> &mut [f64] {
        &mut self.entries[index * self.stride..][..self.rows]
    }

    pub(crate) fn set_row(&mut self, row: usize, residues: &[f64]) {
        let columns = self.entries.chunks_exact_mut(self.stride);
        columns.zip(residues).for_each(|(column, &residue)| column[row] = residue);
    }

    /// Eliminates from left to right, so a column is free if it depends on the earlier ones.
    pub(crate) fn eliminate(mut self, field: Field, control: &Control) -> Result<Echelon> {
        let stride = self.stride;
        let columns = self.columns();
        let mut pivots = Vec::new();
        let mut swaps = Vec::new();
        let mut next = 0;
        let mut pace = Pace::new(control);
        while next < columns && pivots.len() < self.rows {
            // Gather a panel of pivots, bringing each column up to date as it is reached.
            let mut panel = Panel::new(field, pivots.len(), stride)?;
            while next < columns && panel.swaps.len() < PANEL {
                let column = &mut self.entries[next * stride..][..stride];
                panel.apply::<1>(column);
                pivots.extend(panel.add_pivot(column).map(|inverse| (next, inverse)));
                next += 1;
                pace.spend(stride * PANEL)?;
            }
            swaps.extend(panel.swaps.iter().map(|row| panel.top + row));

            // Apply the whole panel to the later columns.
            for group in self.entries[next * stride..].chunks_mut(GROUP * stride) {
                if group.len() == GROUP * stride {
                    panel.apply::<GROUP>(group);
                } else {
                    group.chunks_mut(stride).for_each(|column| panel.apply::<1>(column));
                }
                pace.spend(group.len() * PANEL)?;
            }
        }
        Ok(Echelon { field, upper: self, pivots, swaps })
    }
}

/// The row operations of up to [`PANEL`] pivots. Its rows are counted from `top`.
struct Panel {
    field: Field,
    top: usize,
    /// The row that was exchanged with each pivot's.
    swaps: Vec<usize>,
    /// The multiples of each pivot row that are added to the rows below, as [`PanelUpdate`] reads them.
    multipliers: Vec<f64>,
}

impl Panel {
    fn new(field: Field, top: usize, stride: usize) -> Result<Self> {
        let multipliers = memory::filled(0.0, (stride - top) * PANEL)?;
        Ok(Self { field, top, swaps: Vec::with_capacity(PANEL), multipliers })
    }

    #[inline(always)]
    fn position(row: usize, pivot: usize) -> usize {
        (row / ROW_BLOCK * PANEL + pivot) * ROW_BLOCK + row % ROW_BLOCK
    }

    /// Takes a pivot from an updated column, if it has one, and returns its inverse.
    fn add_pivot(&mut self, column: &mut [f64]) -> Option<f64> {
        let column = &mut column[self.top..];
        let pivot = self.swaps.len();
        let field = self.field;
        let row = (pivot..column.len()).find(|&row| column[row] != 0.0)?;
        column.swap(pivot, row);
        for earlier in 0..pivot {
            self.multipliers.swap(Self::position(pivot, earlier), Self::position(row, earlier));
        }
        self.swaps.push(row);
        let inverse = field.inverse(column[pivot]);
        vectorized(
            #[inline(always)]
            || {
                for (block, entries) in column.chunks_exact(ROW_BLOCK).enumerate() {
                    let first = block * ROW_BLOCK;
                    let run = &mut self.multipliers[Self::position(first, pivot)..][..ROW_BLOCK];
                    for lane in 0..ROW_BLOCK {
                        let multiplier = field.times(entries[lane], -inverse);
                        run[lane] = if first + lane > pivot { multiplier } else { 0.0 };
                    }
                }
            },
        );
        Some(inverse)
    }

    fn apply<const COLUMNS: usize>(&self, group: &mut [f64]) {
        let mut parts = group.chunks_exact_mut(group.len() / COLUMNS);
        let mut columns: [&mut [f64]; COLUMNS] =
            std::array::from_fn(|_| &mut parts.next().expect("a whole group")[self.top..]);
        let count = self.swaps.len();
        let mut heads = [[0.0; PANEL]; COLUMNS];
        let mut factors = [[0.0; COLUMNS]; PANEL];
        for (c, column) in columns.iter_mut().enumerate() {
            self.swaps.iter().enumerate().for_each(|(pivot, &row)| column.swap(pivot, row));
            heads[c][..count].copy_from_slice(&column[..count]);
        }
        // The pivot rows act on one another first.
        vectorized(
            #[inline(always)]
            || {
                for pivot in 0..count {
                    let source = std::array::from_fn(|c| self.field.reduce(heads[c][pivot]));
                    factors[pivot] = source;
                    // Multipliers are zero down to the pivot, so whole blocks of rows can be taken.
                    for block in pivot / ROW_BLOCK..count.div_ceil(ROW_BLOCK) {
                        let run = &self.multipliers[Self::position(block * ROW_BLOCK, pivot)..]
                            [..ROW_BLOCK];
                        for c in 0..COLUMNS {
                            let sums = &mut heads[c][block * ROW_BLOCK..][..ROW_BLOCK];
                            for row in 0..ROW_BLOCK {
                                sums[row] += run[row] * source[c];
                            }
                        }
                    }
                }
            },
        );
        let field = self.field;
        let factors = &factors[..count];
        let panel = &self.multipliers[..];
        Arch::new().dispatch(PanelUpdate { field, columns, factors, panel, width: PANEL });
    }
}

impl Echelon {
    pub(crate) fn rank(&self) -> usize {
        self.pivots.len()
    }

    pub(crate) fn pivot_columns(&self) -> impl Iterator<Item = usize> {
        self.pivots.iter().map(|&(column, _)| column)
    }

    /// Where each row of the echelon form was at the start.
    pub(crate) fn row_order(&self) -> Result<Vec<usize>> {
        let mut order = memory::collect(0..self.upper.rows)?;
        self.swaps.iter().enumerate().for_each(|(pivot, &row)| order.swap(pivot, row));
        Ok(order)
    }

    /// Which columns hold a pivot. An unlucky prime gives a lexicographically smaller list.
    pub(crate) fn profile(&self) -> Vec<bool> {
        let mut profile = vec![false; self.upper.columns()];
        self.pivot_columns().for_each(|column| profile[column] = true);
        profile
    }

    /// The columns that depend on earlier ones, in ascending order.
    pub(crate) fn free_columns(&self) -> Vec<usize> {
        let profile = self.profile();
        (0..profile.len()).filter(|&column| !profile[column]).collect()
    }

    /// The kernel vector that is one at this free column, and zero at every other free column and
    /// every later column.
    pub(crate) fn kernel_vector(&self, free: usize) -> Vec<f64> {
        let field = self.field;
        let count = self.pivots.partition_point(|&(column, _)| column < free);
        let mut rest = self.upper.column(free)[..count].to_vec();
        let mut vector = vec![0.0; self.upper.columns()];
        vector[free] = 1.0;
        vectorized(
            #[inline(always)]
            || {
                for (row, &(column, inverse)) in self.pivots[..count].iter().enumerate().rev() {
                    let entry = field.times(field.reduce(rest[row]), -inverse);
                    vector[column] = entry;
                    for (sum, above) in rest[..row].iter_mut().zip(self.upper.column(column)) {
                        *sum += entry * above;
                    }
                    if row.is_multiple_of(LAZY_TERMS) {
                        field.scale(&mut rest[..row], 1.0);
                    }
                }
            },
        );
        vector
    }
}
