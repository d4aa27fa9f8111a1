//! Four polynomials at once, in tensor Bernstein form on the unit interval, square or cube.

use pulp::{Arch, Simd, WithSimd};

use super::Solver;
use crate::control::memory;
use crate::error::Result;
use crate::poly::binomials;

/// One coefficient or value of each of the four polynomials.
pub(crate) type Lanes = [f64; 4];
/// Values of the variables. Unused ones are zero.
pub(crate) type Site = [f64; 3];

/// `std::array::from_fn`, but sure to be inlined, and so compiled with its caller's vector
/// instructions.
#[inline(always)]
pub(super) fn from_fn<T: Copy + Default, const N: usize>(entry: impl Fn(usize) -> T) -> [T; N] {
    let mut array = [T::default(); N];
    for k in 0..N {
        array[k] = entry(k);
    }
    array
}

/// `a + factor · b`.
#[inline(always)]
pub(crate) fn plus(a: Lanes, factor: f64, b: Lanes) -> Lanes {
    from_fn(|k| a[k] + factor * b[k])
}

/// The first three lanes.
#[inline(always)]
pub(crate) fn head([x, y, z, _]: Lanes) -> [f64; 3] {
    [x, y, z]
}

/// The degree in each variable. The variables in use come first, with a degree of one or more, and
/// the first runs fastest through the coefficients.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Degrees(pub [usize; 3]);

impl Degrees {
    #[inline(always)]
    pub fn axes(self) -> usize {
        1 + usize::from(self.0[1] > 0) + usize::from(self.0[2] > 0)
    }

    #[inline(always)]
    pub fn count(self) -> usize {
        self.stride(3)
    }

    #[inline(always)]
    pub fn stride(self, axis: usize) -> usize {
        let [p, q, r] = [self.0[0] + 1, self.0[1] + 1, self.0[2] + 1];
        [1, p, p * q, p * q * r][axis]
    }

    /// Leaves the upper half along `axis` in `values`, and puts the lower half in `lower`.
    #[inline(always)]
    pub fn halve(self, values: &mut [Lanes], lower: &mut [Lanes], axis: usize) {
        // One copy for each axis, so that its strides are constants.
        match axis {
            0 => self.halve_along(values, lower, 0),
            1 => self.halve_along(values, lower, 1),
            _ => self.halve_along(values, lower, 2),
        }
    }

    #[inline(always)]
    fn halve_along(self, values: &mut [Lanes], lower: &mut [Lanes], axis: usize) {
        let (stride, block) = (self.stride(axis), self.stride(axis + 1));
        for number in 0..self.count() / block {
            let (values, lower) =
                (&mut values[number * block..][..block], &mut lower[number * block..][..block]);
            for level in 0..=self.0[axis] {
                for i in 0..stride {
                    lower[level * stride + i] = values[i];
                }
                for i in 0..block - (level + 1) * stride {
                    let (a, b) = (values[i], values[i + stride]);
                    values[i] = from_fn(|k| 0.5 * (a[k] + b[k]));
                }
            }
        }
    }

    /// The values, and then the derivatives along each axis. `at` may lie outside the unit cube.
    pub fn jet(self, values: &[Lanes], at: Site) -> [Lanes; 4] {
        Arch::new().dispatch(Evaluation { degrees: self, values, at })
    }

    #[inline(always)]
    fn jet_with(self, values: &[Lanes], at: Site, room: &mut [[f64; 2]]) -> [Lanes; 4] {
        let (first, room) = room.split_at_mut(self.0[0] + 1);
        let (second, room) = room.split_at_mut(self.0[1] + 1);
        let third = &mut room[..=self.0[2]];
        fill_basis(first, at[0]);
        fill_basis(second, at[1]);
        fill_basis(third, at[2]);
        let mut jet = [[0.0; 4]; 4];
        for (k, &[c, dc]) in third.iter().enumerate() {
            let mut sheet = [[0.0; 4]; 3];
            for (j, &[b, db]) in second.iter().enumerate() {
                let row = &values[(k * second.len() + j) * first.len()..][..first.len()];
                let (mut value, mut slope) = ([0.0; 4], [0.0; 4]);
                for i in 0..first.len() {
                    value = plus(value, first[i][0], row[i]);
                    slope = plus(slope, first[i][1], row[i]);
                }
                sheet =
                    [plus(sheet[0], b, value), plus(sheet[1], b, slope), plus(sheet[2], db, value)];
            }
            for part in 0..3 {
                jet[part] = plus(jet[part], c, sheet[part]);
            }
            jet[3] = plus(jet[3], dc, sheet[0]);
        }
        jet
    }
}

/// A call of [`Degrees::jet`], compiled for each instruction set.
struct Evaluation<'a> {
    degrees: Degrees,
    values: &'a [Lanes],
    at: Site,
}

impl WithSimd for Evaluation<'_> {
    type Output = [Lanes; 4];

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> [Lanes; 4] {
        const SHORT: usize = 24;
        let Self { degrees, values, at } = self;
        match degrees.0 {
            // Constant degrees let the compiler unroll a bicubic.
            [3, 3, 0] => Degrees([3, 3, 0]).jet_with(values, at, &mut [[0.0; 2]; 9]),
            [p, q, r] if p + q + r + 3 <= SHORT => {
                degrees.jet_with(values, at, &mut [[0.0; 2]; SHORT])
            }
            [p, q, r] => degrees.jet_with(values, at, &mut vec![[0.0; 2]; p + q + r + 3]),
        }
    }
}

/// The value and derivative of each Bernstein polynomial.
#[inline(always)]
fn fill_basis(basis: &mut [[f64; 2]], x: f64) {
    let degree = basis.len() - 1;
    basis[0] = [1.0, 0.0];
    for level in 1..=degree {
        let mut left = 0.0;
        for entry in &mut basis[..level] {
            let own = entry[0];
            *entry = [x * left + (1.0 - x) * own, degree as f64 * (left - own)];
            left = own;
        }
        basis[level] = [x * left, degree as f64 * left];
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Net {
    pub degrees: Degrees,
    pub values: Vec<Lanes>,
}

impl Net {
    pub fn line(values: Vec<Lanes>) -> Self {
        Self { degrees: Degrees([values.len() - 1, 0, 0]), values }
    }

    pub fn jet(&self, at: Site) -> [Lanes; 4] {
        self.degrees.jet(&self.values, at)
    }

    pub fn map(&self, change: impl Fn(Lanes) -> Lanes) -> Self {
        Self { values: self.values.iter().map(|&value| change(value)).collect(), ..*self }
    }

    /// The polynomials in one variable that take these values at these nodes, from Newton's form.
    pub fn through(nodes: &[f64], mut values: Vec<Lanes>) -> Self {
        for level in 1..nodes.len() {
            for i in (level..nodes.len()).rev() {
                let gap = nodes[i] - nodes[i - level];
                values[i] = from_fn(|k| (values[i][k] - values[i - 1][k]) / gap);
            }
        }
        let mut sum = Vec::with_capacity(nodes.len());
        for (&node, &difference) in nodes.iter().zip(&values).rev() {
            times_linear(&mut sum, [-node, 1.0 - node]);
            sum.iter_mut().for_each(|entry| *entry = plus(*entry, 1.0, difference));
        }
        Self::line(sum)
    }

    /// The derivative along an axis, written at the same degree.
    pub fn derivative(&self, axis: usize) -> Self {
        let (stride, degree) = (self.degrees.stride(axis), self.degrees.0[axis]);
        let mut slopes = vec![[0.0; 4]; self.values.len()];
        for start in (0..slopes.len()).step_by(stride * (degree + 1)) {
            for i in 0..degree {
                for at in start + i * stride..start + (i + 1) * stride {
                    let rise = plus(self.values[at + stride], -1.0, self.values[at]);
                    slopes[at] = plus(slopes[at], (degree - i) as f64, rise);
                    slopes[at + stride] = plus(slopes[at + stride], (i + 1) as f64, rise);
                }
            }
        }
        Self { values: slopes, ..*self }
    }

    /// The product, lane by lane, of nets in at most two variables.
    pub fn times(&self, other: &Self, solver: &mut Solver) -> Result<Self> {
        let degrees = Degrees(from_fn(|k| self.degrees.0[k] + other.degrees.0[k]));
        let mut product = Self { degrees, values: memory::filled([0.0; 4], degrees.count())? };
        let (mut left, mut right) = (self.clone(), other.clone());
        left.scale_by_binomials(|binomial| binomial);
        right.scale_by_binomials(|binomial| binomial);
        for (j, row) in left.values.chunks_exact(self.degrees.stride(1)).enumerate() {
            solver.spend(row.len() * right.values.len())?;
            for (l, other) in right.values.chunks_exact(other.degrees.stride(1)).enumerate() {
                let sums = &mut product.values[(j + l) * degrees.stride(1)..];
                for (i, a) in row.iter().enumerate() {
                    let sums = &mut sums[i..][..other.len()];
                    for m in 0..other.len() {
                        sums[m] = from_fn(|k| sums[m][k] + a[k] * other[m][k]);
                    }
                }
            }
        }
        product.scale_by_binomials(f64::recip);
        Ok(product)
    }

    fn scale_by_binomials(&mut self, factor: impl Fn(f64) -> f64) {
        let [across, down] = [0, 1].map(|axis| binomials(self.degrees.0[axis]));
        for (row, down) in self.values.chunks_exact_mut(across.len()).zip(down) {
            for (value, across) in row.iter_mut().zip(&across) {
                *value = plus([0.0; 4], factor(across * down), *value);
            }
        }
    }

    /// The edge of a net in two variables that runs along `axis`, at the other's lower or upper end.
    pub fn edge(&self, axis: usize, upper: bool) -> Self {
        let Degrees(degree) = self.degrees;
        let start = usize::from(upper) * degree[1 - axis] * self.degrees.stride(1 - axis);
        let stride = self.degrees.stride(axis);
        Self::line((0..=degree[axis]).map(|i| self.values[start + i * stride]).collect())
    }
}

/// Multiplies polynomials in one variable by the linear one with these values at 0 and 1.
pub(crate) fn times_linear(values: &mut Vec<Lanes>, [start, end]: [f64; 2]) {
    let degree = values.len();
    values.push([0.0; 4]);
    for i in (0..=degree).rev() {
        let share = i as f64 / degree.max(1) as f64;
        let before = if i > 0 { values[i - 1] } else { [0.0; 4] };
        values[i] = plus(values[i].map(|own| own * (1.0 - share) * start), share * end, before);
    }
}
