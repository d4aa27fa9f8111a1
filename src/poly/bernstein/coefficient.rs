//! What a net can have as coefficients: a number, or several numbers that are worked on at once.

use crate::geometry::{Interval, Point, from_fn};

/// One coefficient or value of each of four polynomials, such as a point in homogeneous form.
pub(crate) type Lanes = [f64; 4];

/// A vector space over the doubles, with a product taken lane by lane.
pub(crate) trait Coefficient: Copy {
    const ZERO: Self;

    /// `factor · self`.
    fn scaled(self, factor: f64) -> Self;

    /// `self + factor · other`.
    fn plus(self, factor: f64, other: Self) -> Self;

    /// `self + a · b`.
    fn plus_product(self, a: Self, b: Self) -> Self;
}

impl Coefficient for f64 {
    const ZERO: Self = 0.0;

    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        factor * self
    }

    #[inline(always)]
    fn plus(self, factor: f64, other: Self) -> Self {
        self + factor * other
    }

    #[inline(always)]
    fn plus_product(self, a: Self, b: Self) -> Self {
        self + a * b
    }
}

impl<const W: usize> Coefficient for [f64; W] {
    const ZERO: Self = [0.0; W];

    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        from_fn(|k| factor * self[k])
    }

    #[inline(always)]
    fn plus(self, factor: f64, other: Self) -> Self {
        from_fn(|k| self[k] + factor * other[k])
    }

    #[inline(always)]
    fn plus_product(self, a: Self, b: Self) -> Self {
        from_fn(|k| self[k] + a[k] * b[k])
    }
}

/// `a + factor · b`.
#[inline(always)]
pub(crate) fn plus(a: Lanes, factor: f64, b: Lanes) -> Lanes {
    a.plus(factor, b)
}

/// The first three lanes.
#[inline(always)]
pub(crate) fn head([x, y, z, _]: Lanes) -> Point {
    [x, y, z]
}

#[inline(always)]
pub(crate) fn with_weight([x, y, z]: Point, weight: f64) -> Lanes {
    [x, y, z, weight]
}

/// The least and greatest of each lane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hull {
    pub lower: Lanes,
    pub upper: Lanes,
}

impl Hull {
    pub const EMPTY: Self = Self { lower: [f64::INFINITY; 4], upper: [f64::NEG_INFINITY; 4] };

    #[inline(always)]
    pub fn of(values: &[Lanes], change: impl Fn(Lanes) -> Lanes) -> Self {
        let mut hull = Self::EMPTY;
        for &value in values {
            hull.add(change(value));
        }
        hull
    }

    #[inline(always)]
    pub fn add(&mut self, value: Lanes) {
        // Unlike `f64::min`, a comparison compiles to one instruction.
        self.lower = from_fn(|k| if self.lower[k] < value[k] { self.lower[k] } else { value[k] });
        self.upper = from_fn(|k| if self.upper[k] > value[k] { self.upper[k] } else { value[k] });
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Interval {
        Interval { lower: self.lower[lane], upper: self.upper[lane] }
    }

    #[inline(always)]
    pub fn magnitude(&self, lane: usize) -> f64 {
        self.upper[lane].max(-self.lower[lane])
    }

    /// Whether a lane stays farther than `margin` from zero.
    #[inline(always)]
    pub fn avoids(&self, lane: usize, margin: f64) -> bool {
        self.lower[lane] > margin || self.upper[lane] < -margin
    }
}
