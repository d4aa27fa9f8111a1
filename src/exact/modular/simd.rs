//! The inner loops of modular arithmetic, with the vector unit chosen at run time.

use pulp::{Arch, Simd, WithSimd};

use super::field::{Field, PRIME_LIMIT, ROUNDER};

/// Columns are padded to a multiple of this many rows: two of the widest vectors.
pub(super) const ROW_BLOCK: usize = 16;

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

    #[inline(always)]
    pub(crate) fn negated(mut self) -> Self {
        self.0.iter_mut().for_each(|value| *value = -*value);
        self
    }
}

/// A prime of its own for each lane.
pub(crate) struct Moduli {
    negated: Lanes,
    reciprocals: Lanes,
    /// For each bit from the lowest, one where p − 2 has it and zero elsewhere.
    inverse_bits: [Lanes; PRIME_LIMIT.ilog2() as usize],
}

impl Moduli {
    pub(crate) fn new(fields: &[Field; LANES]) -> Self {
        let bit =
            |place: usize| Lanes(fields.map(|field| f64::from((field.prime() - 2) >> place & 1)));
        Self {
            negated: Lanes(fields.map(|field| -field.modulus)),
            reciprocals: Lanes(fields.map(|field| field.reciprocal)),
            inverse_bits: std::array::from_fn(bit),
        }
    }
}

/// Arithmetic on [`Lanes`] with one vector unit.
#[derive(Clone, Copy)]
pub(crate) struct LaneField<S> {
    simd: S,
    field: Field,
}

/// Work on [`Lanes`] that is compiled once for each vector unit. `run` must be inlined.
pub(crate) trait LaneWork {
    type Output;

    fn run<S: Simd>(self, lanes: LaneField<S>) -> Self::Output;
}

impl Field {
    pub(crate) fn in_lanes<W: LaneWork>(self, work: W) -> W::Output {
        struct Bound<W>(Field, W);
        impl<W: LaneWork> WithSimd for Bound<W> {
            type Output = W::Output;

            #[inline(always)]
            fn with_simd<S: Simd>(self, simd: S) -> W::Output {
                self.1.run(LaneField { simd, field: self.0 })
            }
        }
        Arch::new().dispatch(Bound(self, work))
    }
}

impl<S: Simd> LaneField<S> {
    /// `sum + a · b`, not reduced.
    #[inline(always)]
    pub(crate) fn plus_product(self, mut sum: Lanes, a: &Lanes, b: &Lanes) -> Lanes {
        let a = S::as_simd_f64s(&a.0).0;
        let b = S::as_simd_f64s(&b.0).0;
        let parts = S::as_mut_simd_f64s(&mut sum.0).0;
        for k in 0..parts.len() {
            parts[k] = self.simd.mul_add_e_f64s(a[k], b[k], parts[k]);
        }
        sum
    }

    #[inline(always)]
    pub(crate) fn reduce(self, mut values: Lanes) -> Lanes {
        let parts = S::as_mut_simd_f64s(&mut values.0).0;
        for k in 0..parts.len() {
            parts[k] = self.reduce_vector(parts[k]);
        }
        values
    }

    #[inline(always)]
    fn reduce_vector(self, values: S::f64s) -> S::f64s {
        let Self { simd, field } = self;
        let rounder = simd.splat_f64s(ROUNDER);
        let shifted = simd.mul_add_e_f64s(values, simd.splat_f64s(field.reciprocal), rounder);
        simd.mul_add_e_f64s(
            simd.sub_f64s(shifted, rounder),
            simd.splat_f64s(-field.modulus),
            values,
        )
    }

    #[inline(always)]
    pub(crate) fn times(self, a: &Lanes, b: &Lanes) -> Lanes {
        self.reduce(self.plus_product(Lanes::ZERO, a, b))
    }

    /// Like [`Self::reduce`], modulo each lane's own prime.
    #[inline(always)]
    pub(crate) fn reduce_each(self, values: Lanes, moduli: &Moduli) -> Lanes {
        let mut quotients = self.plus_product(Lanes::all(ROUNDER), &values, &moduli.reciprocals);
        let parts = S::as_mut_simd_f64s(&mut quotients.0).0;
        for k in 0..parts.len() {
            parts[k] = self.simd.sub_f64s(parts[k], self.simd.splat_f64s(ROUNDER));
        }
        self.plus_product(values, &quotients, &moduli.negated)
    }

    /// Like [`Self::inverse`], modulo each lane's own prime.
    #[inline(always)]
    pub(crate) fn inverse_each(self, mut square: Lanes, moduli: &Moduli) -> Lanes {
        let one = Lanes::all(1.0);
        let mut inverse = one;
        for bits in &moduli.inverse_bits {
            // The square where the bit is set, and one elsewhere.
            let less_one = self.plus_product(square, &one, &Lanes::all(-1.0));
            let factor = self.plus_product(one, bits, &less_one);
            inverse = self.reduce_each(self.plus_product(Lanes::ZERO, &inverse, &factor), moduli);
            square = self.reduce_each(self.plus_product(Lanes::ZERO, &square, &square), moduli);
        }
        inverse
    }

    /// The values of a polynomial, given lowest power first.
    #[inline(always)]
    pub(crate) fn values(self, polynomial: &[f64], at: &Lanes) -> Lanes {
        let mut sum = Lanes::ZERO;
        for &term in polynomial.iter().rev() {
            sum = self.reduce(self.plus_product(Lanes::all(term), &sum, at));
        }
        sum
    }

    /// By Fermat's theorem, which unlike Euclid's algorithm takes the same steps in every lane.
    #[inline(always)]
    pub(crate) fn inverse(self, mut values: Lanes) -> Lanes {
        let mut inverses = Lanes::all(1.0);
        let mut exponent = self.field.prime() - 2;
        while exponent > 0 {
            if exponent & 1 == 1 {
                inverses = self.times(&inverses, &values);
            }
            values = self.times(&values, &values);
            exponent >>= 1;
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
        let lanes = LaneField { simd, field: self.field };
        let columns = self.columns.map(|column| S::as_mut_simd_f64s(column).0);
        let blocks = S::as_simd_f64s(self.panel).0.chunks_exact(per_block * self.width);
        for (index, block) in blocks.enumerate() {
            for offset in (0..per_block).step_by(2) {
                let at = index * per_block + offset;
                let mut sums = [[simd.splat_f64s(0.0); 2]; COLUMNS];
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
                    columns[c][at] = lanes.reduce_vector(sums[c][0]);
                    columns[c][at + 1] = lanes.reduce_vector(sums[c][1]);
                }
            }
        }
    }
}
