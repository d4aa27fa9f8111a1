//! Numbers for the recursion: several at once, with or without derivatives.
//!
//! Everything is a plain loop and always inlined, so that it compiles to the caller's SIMD.

pub(super) const LANES: usize = 8;

pub(super) type Lanes = [f64; LANES];

/// The value in `x` and `y` near a point: the coefficients of 1, x, y, x², xy, y², as far as `N`
/// goes. `N` is 1, 3 or 6.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Taylor<const N: usize>(pub [Lanes; N]);

/// The terms of a product, as (result, left, right), in ascending order of result.
#[rustfmt::skip]
const PRODUCT: [(usize, usize, usize); 15] = [
    (0, 0, 0),
    (1, 0, 1), (1, 1, 0),
    (2, 0, 2), (2, 2, 0),
    (3, 0, 3), (3, 1, 1), (3, 3, 0),
    (4, 0, 4), (4, 1, 2), (4, 2, 1), (4, 4, 0),
    (5, 0, 5), (5, 2, 2), (5, 5, 0),
];

impl<const N: usize> Taylor<N> {
    #[inline(always)]
    pub(super) fn constant(value: Lanes) -> Self {
        let mut terms = [[0.0; LANES]; N];
        terms[0] = value;
        Self(terms)
    }

    /// `self + sign · other`.
    #[inline(always)]
    pub(super) fn plus(mut self, sign: f64, other: Self) -> Self {
        for term in 0..N {
            for lane in 0..LANES {
                self.0[term][lane] += sign * other.0[term][lane];
            }
        }
        self
    }

    #[inline(always)]
    pub(super) fn times(self, other: Self) -> Self {
        let mut sums = [[-0.0; LANES]; N];
        for (result, left, right) in PRODUCT {
            if result < N {
                for lane in 0..LANES {
                    sums[result][lane] += self.0[left][lane] * other.0[right][lane];
                }
            }
        }
        Self(sums)
    }

    #[inline(always)]
    pub(super) fn reciprocal(self) -> Self {
        let mut inverse = [[0.0; LANES]; N];
        for lane in 0..LANES {
            inverse[0][lane] = 1.0 / self.0[0][lane];
        }
        for (result, left, right) in PRODUCT {
            if result < N && left > 0 {
                for lane in 0..LANES {
                    inverse[result][lane] -=
                        inverse[0][lane] * self.0[left][lane] * inverse[right][lane];
                }
            }
        }
        Self(inverse)
    }

    /// Moves the binary exponent of each value into `exponents`.
    #[inline(always)]
    pub(super) fn rescale(&mut self, exponents: &mut [i64; LANES]) {
        const BIAS: i64 = 1023;
        for lane in 0..LANES {
            let biased = (self.0[0][lane].to_bits() >> 52 & 0x7ff) as i64;
            let shift = biased.clamp(1, 2 * BIAS - 1) - BIAS;
            exponents[lane] += shift;
            let factor = f64::from_bits(((BIAS - shift) as u64) << 52);
            for term in 0..N {
                self.0[term][lane] *= factor;
            }
        }
    }
}
