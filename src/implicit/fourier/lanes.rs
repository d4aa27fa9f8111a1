//! Numbers for the recursion: several at once, in one or two doubles, with or without derivatives.
//!
//! Everything is a plain loop and always inlined, so that it compiles to the caller's SIMD.

use std::ops::{Add, Mul, Sub};

use crate::control::vectorized;
use crate::poly::double_double::{DoubleDouble, Word};

pub(super) const LANES: usize = 8;
/// Products of larger numbers are compiled apart: the compiler stops vectorizing a very long body.
const INLINED_BYTES: usize = 192;

/// A double in each lane, with twice the digits.
pub(super) type Precise = DoubleDouble<Double>;

/// A number in each lane.
pub(super) trait Real:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    fn new(values: [f64; LANES]) -> Self;
    fn rounded(self) -> [f64; LANES];
    fn reciprocal(self) -> Self;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self::new([value; LANES])
    }
}

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Double([f64; LANES]);

macro_rules! lanewise {
    ($operation:ident, $method:ident, $assign:tt) => {
        impl $operation for Double {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                for lane in 0..LANES {
                    self.0[lane] $assign other.0[lane];
                }
                self
            }
        }
    };
}

lanewise!(Add, add, +=);
lanewise!(Sub, sub, -=);
lanewise!(Mul, mul, *=);

impl Real for Double {
    #[inline(always)]
    fn new(values: [f64; LANES]) -> Self {
        Self(values)
    }

    #[inline(always)]
    fn rounded(self) -> [f64; LANES] {
        self.0
    }

    #[inline(always)]
    fn reciprocal(mut self) -> Self {
        for lane in 0..LANES {
            self.0[lane] = 1.0 / self.0[lane];
        }
        self
    }
}

impl Word for Double {
    const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    fn product_error(mut self, other: Self, product: Self) -> Self {
        for lane in 0..LANES {
            self.0[lane] = self.0[lane].product_error(other.0[lane], product.0[lane]);
        }
        self
    }
}

impl Real for Precise {
    #[inline(always)]
    fn new(values: [f64; LANES]) -> Self {
        Self::from(Double(values))
    }

    #[inline(always)]
    fn rounded(self) -> [f64; LANES] {
        self.high().0
    }

    /// One step of Newton's method doubles the digits.
    #[inline(always)]
    fn reciprocal(self) -> Self {
        let guess = Self::new(self.high().reciprocal().0);
        guess + guess * (Self::splat(1.0) - self * guess)
    }
}

/// A function of x and y near a point: the coefficients of 1, x, y, x², xy and y², as far as `N`
/// goes. `N` is 1, 3 or 6.
#[derive(Clone, Copy)]
pub(super) struct Taylor<R, const N: usize>(pub [R; N]);

/// The terms of a product other than those with the left factor's constant, as (result, left,
/// right), in ascending order of result.
#[rustfmt::skip]
const PRODUCT: [(usize, usize, usize); 9] = [
    (1, 1, 0),
    (2, 2, 0),
    (3, 1, 1), (3, 3, 0),
    (4, 1, 2), (4, 2, 1), (4, 4, 0),
    (5, 2, 2), (5, 5, 0),
];

impl<R: Real, const N: usize> Taylor<R, N> {
    #[inline(always)]
    pub(super) fn constant(value: R) -> Self {
        let mut terms = [R::splat(0.0); N];
        terms[0] = value;
        Self(terms)
    }

    #[inline(always)]
    pub(super) fn reciprocal(self) -> Self {
        let mut inverse = Self::constant(self.0[0].reciprocal()).0;
        for (result, left, right) in PRODUCT {
            if result < N {
                inverse[result] = inverse[result] - inverse[0] * self.0[left] * inverse[right];
            }
        }
        Self(inverse)
    }

    /// Moves the binary exponent of each value into `exponents`.
    #[inline(always)]
    pub(super) fn rescale(&mut self, exponents: &mut [i64; LANES]) {
        const BIAS: i64 = 1023;
        let mut factors = self.0[0].rounded();
        for lane in 0..LANES {
            let biased = (factors[lane].to_bits() >> 52 & 0x7ff) as i64;
            let shift = biased.clamp(1, 2 * BIAS - 1) - BIAS;
            exponents[lane] += shift;
            factors[lane] = f64::from_bits(((BIAS - shift) as u64) << 52);
        }
        for term in 0..N {
            self.0[term] = self.0[term] * R::new(factors);
        }
    }
}

impl<R: Real, const N: usize> Add for Taylor<R, N> {
    type Output = Self;

    #[inline(always)]
    fn add(mut self, other: Self) -> Self {
        for term in 0..N {
            self.0[term] = self.0[term] + other.0[term];
        }
        self
    }
}

impl<R: Real, const N: usize> Sub for Taylor<R, N> {
    type Output = Self;

    #[inline(always)]
    fn sub(mut self, other: Self) -> Self {
        for term in 0..N {
            self.0[term] = self.0[term] - other.0[term];
        }
        self
    }
}

impl<R: Real, const N: usize> Mul for Taylor<R, N> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        if size_of::<Self>() > INLINED_BYTES {
            self.times_apart(&other)
        } else {
            self.times(&other)
        }
    }
}

impl<R: Real, const N: usize> Taylor<R, N> {
    #[inline(never)]
    fn times_apart(&self, other: &Self) -> Self {
        vectorized(
            #[inline(always)]
            || self.times(other),
        )
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        let mut sums = other.0;
        for term in 0..N {
            sums[term] = self.0[0] * other.0[term];
        }
        for (result, left, right) in PRODUCT {
            if result < N {
                sums[result] = sums[result] + self.0[left] * other.0[right];
            }
        }
        Self(sums)
    }
}
