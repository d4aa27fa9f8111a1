//! The constants of a formula, and affine functions of its parameters.

use std::f64::consts::PI;

use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use dashu_ratio::RBig;

use crate::exact::number::{binary_value, to_double};

/// `ratio`, or `ratio · π`. Keeping π apart lets `sin(2*pi*t)` stay exact.
#[derive(Clone, Debug)]
pub(super) struct Scalar {
    pub ratio: RBig,
    pub times_pi: bool,
    /// `ratio` only approximates the constant.
    pub rounded: bool,
}

impl Scalar {
    pub(super) const ZERO: Self = Self::exact(RBig::ZERO);
    pub(super) const ONE: Self = Self::exact(RBig::ONE);
    pub(super) const PI: Self = Self { ratio: RBig::ONE, times_pi: true, rounded: false };

    pub(super) const fn exact(ratio: RBig) -> Self {
        Self { ratio, times_pi: false, rounded: false }
    }

    pub(super) fn approximate(value: f64) -> Option<Self> {
        value.is_finite().then(|| Self {
            ratio: binary_value(value),
            times_pi: false,
            rounded: true,
        })
    }

    pub(super) fn value(&self) -> f64 {
        to_double(&self.ratio) * if self.times_pi { PI } else { 1.0 }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.ratio.is_zero()
    }

    pub(super) fn is_rational(&self) -> bool {
        !self.rounded && (!self.times_pi || self.is_zero())
    }

    /// The constant as a ratio, with π rounded.
    pub(super) fn to_ratio(&self) -> RBig {
        if self.times_pi { &self.ratio * binary_value(PI) } else { self.ratio.clone() }
    }

    fn without_pi(&self) -> Self {
        Self { ratio: self.to_ratio(), times_pi: false, rounded: !self.is_rational() }
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        if self.times_pi != other.times_pi && !self.is_zero() && !other.is_zero() {
            return self.without_pi().plus(&other.without_pi());
        }
        let times_pi = if self.is_zero() { other.times_pi } else { self.times_pi };
        Self { ratio: &self.ratio + &other.ratio, times_pi, rounded: self.rounded || other.rounded }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        if self.is_zero() && !self.rounded {
            return Self::ZERO;
        } else if self.times_pi && other.times_pi {
            return self.without_pi().times(other);
        }
        let (times_pi, rounded) = (self.times_pi || other.times_pi, self.rounded || other.rounded);
        Self { ratio: &self.ratio * &other.ratio, times_pi, rounded }
    }

    /// A negative exponent needs a nonzero base.
    pub(super) fn power(&self, exponent: i32) -> Self {
        let base = self.without_pi();
        Self { ratio: ratio_power(&base.ratio, exponent), ..base }
    }

    /// Exact for the square of a rational.
    pub(super) fn square_root(&self) -> Option<Self> {
        let top = self.ratio.numerator().unsigned_abs().sqrt();
        let root = RBig::from_parts(top.into(), self.ratio.denominator().sqrt());
        if self.is_rational() && &root * &root == self.ratio {
            return Some(Self::exact(root));
        }
        Self::approximate(self.value().sqrt())
    }
}

pub(super) fn ratio_power(base: &RBig, exponent: i32) -> RBig {
    let power = base.pow(exponent.unsigned_abs() as _);
    if exponent < 0 { RBig::ONE / power } else { power }
}

/// The size of the larger of numerator and denominator.
pub(super) fn bits(ratio: &RBig) -> usize {
    ratio.numerator().unsigned_abs().bit_len().max(ratio.denominator().bit_len())
}

/// `slopes · parameters + offset`.
#[derive(Clone, Debug)]
pub(super) struct Affine {
    pub slopes: [Scalar; 2],
    pub offset: Scalar,
}

impl Affine {
    pub(super) fn constant(offset: Scalar) -> Self {
        Self { slopes: [Scalar::ZERO; 2], offset }
    }

    pub(super) fn parameter(axis: usize) -> Self {
        let mut form = Self::constant(Scalar::ZERO);
        form.slopes[axis] = Scalar::ONE;
        form
    }

    /// A slope that only rounding made zero does not count as zero.
    pub(super) fn as_constant(&self) -> Option<&Scalar> {
        self.slopes.iter().all(|slope| slope.is_zero() && !slope.rounded).then_some(&self.offset)
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        let slopes = [0, 1].map(|axis| self.slopes[axis].plus(&other.slopes[axis]));
        Self { slopes, offset: self.offset.plus(&other.offset) }
    }

    pub(super) fn times(&self, factor: &Scalar) -> Self {
        let slopes = self.slopes.each_ref().map(|slope| slope.times(factor));
        Self { slopes, offset: self.offset.times(factor) }
    }

    pub(super) fn scalars(&self) -> [&Scalar; 3] {
        [&self.slopes[0], &self.slopes[1], &self.offset]
    }
}
