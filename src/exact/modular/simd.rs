//! The inner loops of modular arithmetic, with the vector unit chosen at run time.

use pulp::{Arch, Simd, WithSimd};

use super::field::{Field, ROUNDER};

/// Columns are padded to a multiple of this many rows: two of the widest vectors.
pub(super) const ROW_BLOCK: usize = 16;

/// Runs `work` compiled for the widest vector unit. It and all it calls must be inlined.
#[inline(always)]
pub(crate) fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    Arch::new().dispatch(work)
}

/// Independent problems that are solved in step.
pub(crate) const LANES: usize = 16;

/// One residue, or unreduced sum, of each problem.
#[derive(Clone, Copy, PartialEq)]
#[repr(align(64))]
pub(crate) struct Lanes(pub [f64; LANES]);

impl Lanes {
    pub(crate) const ZERO: Self = Self::all(0.0);

    #[inline(always)]
    pub(crate) const fn all(value: f64) -> Self {
        Self([value; LANES])
    }
}

/// Runs `step` on each lane. The barrier keeps the compiler from vectorizing an enclosing loop
/// instead, with gathers that are several times slower.
#[inline(always)]
fn each_lane(mut step: impl FnMut(usize)) {
    for lane in 0..LANES {
        step(lane);
    }
    std::hint::black_box(());
}

/// `sum += a · b`, not reduced.
#[inline(always)]
pub(crate) fn add_products(sum: &mut Lanes, a: &Lanes, b: &Lanes) {
    each_lane(|lane| sum.0[lane] += a.0[lane] * b.0[lane]);
}

/// `sum += factor · a`, not reduced.
#[inline(always)]
pub(crate) fn add_scaled(sum: &mut Lanes, factor: f64, a: &Lanes) {
    add_products(sum, &Lanes::all(factor), a);
}

impl Field {
    #[inline(always)]
    pub(crate) fn reduce_lanes(self, mut values: Lanes) -> Lanes {
        each_lane(|lane| values.0[lane] = self.reduce(values.0[lane]));
        values
    }

    #[inline(always)]
    pub(crate) fn times_lanes(self, mut a: Lanes, b: &Lanes) -> Lanes {
        each_lane(|lane| a.0[lane] = self.times(a.0[lane], b.0[lane]));
        a
    }

    /// By Fermat's theorem, which unlike Euclid's algorithm takes the same steps in every lane.
    #[inline(always)]
    pub(crate) fn invert_lanes(self, mut values: Lanes) -> Lanes {
        let (mut inverses, mut exponent) = (Lanes::all(1.0), self.prime() - 2);
        while exponent > 0 {
            if exponent & 1 == 1 {
                inverses = self.times_lanes(inverses, &values);
            }
            (values, exponent) = (self.times_lanes(values, &values), exponent >> 1);
        }
        inverses
    }
}

/// `columns[c] += Σₖ factors[k][c] · panel[k]`, reduced.
pub(super) struct PanelUpdate<'a, const COLUMNS: usize> {
    pub field: Field,
    /// Each a whole number of row blocks.
    pub columns: [&'a mut [f64]; COLUMNS],
    pub factors: &'a [[f64; COLUMNS]],
    /// For each row block, `width` runs of [`ROW_BLOCK`] entries.
    pub panel: &'a [f64],
    pub width: usize,
}

impl<const COLUMNS: usize> WithSimd for PanelUpdate<'_, COLUMNS> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let per_block = ROW_BLOCK * size_of::<f64>() / size_of::<S::f64s>();
        let rounder = simd.splat_f64s(ROUNDER);
        let reciprocal = simd.splat_f64s(self.field.reciprocal);
        let negated_modulus = simd.splat_f64s(-self.field.modulus);
        let columns = self.columns.map(|column| S::as_mut_simd_f64s(column).0);
        let blocks = S::as_simd_f64s(self.panel).0.chunks_exact(per_block * self.width);
        for (index, block) in blocks.enumerate() {
            for offset in (0..per_block).step_by(2) {
                let at = index * per_block + offset;
                let mut sums = [[rounder; 2]; COLUMNS];
                for c in 0..COLUMNS {
                    sums[c] = [columns[c][at], columns[c][at + 1]];
                }
                for (run, factors) in block.chunks_exact(per_block).zip(self.factors) {
                    for c in 0..COLUMNS {
                        let factor = simd.splat_f64s(factors[c]);
                        sums[c][0] = simd.mul_add_e_f64s(factor, run[offset], sums[c][0]);
                        sums[c][1] = simd.mul_add_e_f64s(factor, run[offset + 1], sums[c][1]);
                    }
                }
                for c in 0..COLUMNS {
                    for half in 0..2 {
                        let shifted = simd.mul_add_e_f64s(sums[c][half], reciprocal, rounder);
                        let quotient = simd.sub_f64s(shifted, rounder);
                        columns[c][at + half] =
                            simd.mul_add_e_f64s(quotient, negated_modulus, sums[c][half]);
                    }
                }
            }
        }
    }
}
