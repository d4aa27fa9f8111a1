//! The layout of a net's coefficients, and de Casteljau's algorithm on them.
//!
//! A cut at `x` replaces neighbours `bᵢ, bᵢ₊₁` by `(1 − x)·bᵢ + x·bᵢ₊₁`, once for each degree. The
//! first entries of the rounds are the net of the lower part, and the last those of the upper.

use super::coefficient::{Coefficient, Hull, Lanes, plus};

/// The degree in each of `N` variables. The first runs fastest through the coefficients.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Degrees<const N: usize>(pub [usize; N]);

impl<const N: usize> Degrees<N> {
    /// A net in the first variable alone.
    pub fn line(degree: usize) -> Self {
        Self(std::array::from_fn(|axis| if axis == 0 { degree } else { 0 }))
    }

    /// The number of variables in use, where those of degree zero come last.
    #[inline(always)]
    pub fn axes(self) -> usize {
        1 + self.0[1..].iter().filter(|&&degree| degree > 0).count()
    }

    #[inline(always)]
    pub fn total(self) -> usize {
        self.0.iter().sum()
    }

    /// The number of coefficients.
    #[inline(always)]
    pub fn count(self) -> usize {
        self.stride(N)
    }

    /// The distance between neighbouring coefficients along an axis.
    #[inline(always)]
    pub fn stride(self, axis: usize) -> usize {
        let mut stride = 1;
        for earlier in 0..N {
            stride *= if earlier < axis { self.0[earlier] + 1 } else { 1 };
        }
        stride
    }

    /// The index of the coefficient at the corner that is upper on the given axes.
    pub fn corner(self, upper: [bool; N]) -> usize {
        (0..N).map(|axis| usize::from(upper[axis]) * self.0[axis] * self.stride(axis)).sum()
    }

    /// Cuts along `axis` at `at`: leaves the upper part in `values`, and puts the lower in `lower`.
    #[inline(always)]
    pub fn split<C: Coefficient>(self, values: &mut [C], lower: &mut [C], axis: usize, at: f64) {
        self.split_by(values, lower, axis, |a, b| a.scaled(1.0 - at).plus(at, b));
    }

    /// [`Self::split`] in the middle, with one rounding less.
    #[inline(always)]
    pub fn halve<C: Coefficient>(self, values: &mut [C], lower: &mut [C], axis: usize) {
        let mean = |a: C, b: C| a.plus(1.0, b).scaled(0.5);
        // One copy for each of the first axes, so that their strides are constants.
        match axis {
            0 => self.split_by(values, lower, 0, mean),
            1 => self.split_by(values, lower, 1, mean),
            _ => self.split_by(values, lower, axis.min(N - 1), mean),
        }
    }

    #[inline(always)]
    fn split_by<C: Coefficient>(
        self,
        values: &mut [C],
        lower: &mut [C],
        axis: usize,
        blend: impl Fn(C, C) -> C,
    ) {
        let stride = self.stride(axis);
        let block = self.stride(axis + 1);
        for number in 0..self.count() / block {
            let values = &mut values[number * block..][..block];
            let lower = &mut lower[number * block..][..block];
            for round in 0..block / stride {
                for i in 0..stride {
                    lower[round * stride + i] = values[i];
                }
                for i in 0..block - (round + 1) * stride {
                    values[i] = blend(values[i], values[i + stride]);
                }
            }
        }
    }

    /// Replaces a net by that of its part from `from` to `to` along `axis`. The part may reach
    /// beyond the unit interval.
    #[inline(always)]
    pub fn restrict<C: Coefficient>(self, values: &mut [C], axis: usize, [from, to]: [f64; 2]) {
        let stride = self.stride(axis);
        let block = self.stride(axis + 1);
        for number in 0..self.count() / block {
            let values = &mut values[number * block..][..block];
            // The first cut keeps the longer side, so that the second divides by no small number.
            if to > 1.0 - from {
                keep_lower(values, stride, to);
                keep_upper(values, stride, from / to);
            } else {
                keep_upper(values, stride, from);
                keep_lower(values, stride, (to - from) / (1.0 - from));
            }
        }
    }

    /// The hull of the differences of neighbouring coefficients along an axis, after a linear
    /// `change`. Times the degree, it holds the derivative.
    #[inline(always)]
    pub fn rises(self, values: &[Lanes], axis: usize, change: impl Fn(Lanes) -> Lanes) -> Hull {
        let stride = self.stride(axis);
        let length = self.stride(axis + 1);
        let mut hull = Hull::EMPTY;
        for number in 0..self.count() / length {
            let block = &values[number * length..][..length];
            for i in stride..length {
                hull.add(change(plus(block[i], -1.0, block[i - stride])));
            }
        }
        hull
    }
}

#[inline(always)]
fn keep_upper<C: Coefficient>(values: &mut [C], stride: usize, at: f64) {
    for round in 1..values.len() / stride {
        for i in 0..values.len() - round * stride {
            values[i] = values[i].scaled(1.0 - at).plus(at, values[i + stride]);
        }
    }
}

#[inline(always)]
fn keep_lower<C: Coefficient>(values: &mut [C], stride: usize, at: f64) {
    for round in 1..values.len() / stride {
        for i in (round * stride..values.len()).rev() {
            values[i] = values[i - stride].scaled(1.0 - at).plus(at, values[i]);
        }
    }
}
