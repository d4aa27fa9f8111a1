//! A polynomial in tensor Bernstein form on the unit cube of one to four variables.

use super::coefficient::Coefficient;
use super::degrees::Degrees;
use super::evaluate::NetJet;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Interval, from_fn};
use crate::poly::binomial::binomials;

/// Products of coefficients between two chances to cancel.
const PRODUCTS_PER_CHECK: usize = 200_000;

/// The coefficients of a polynomial in up to `N` variables. An unused variable has degree zero.
#[derive(Clone, Debug)]
pub(crate) struct Net<C, const N: usize> {
    pub degrees: Degrees<N>,
    pub values: Vec<C>,
}

impl<C: Coefficient, const N: usize> Net<C, N> {
    /// A net in the first variable alone.
    pub fn line(values: Vec<C>) -> Self {
        Self { degrees: Degrees::line(values.len() - 1), values }
    }

    /// The net in the first variable that takes these values at these nodes, from Newton's form.
    pub fn through(nodes: &[f64], mut values: Vec<C>) -> Self {
        for order in 1..nodes.len() {
            for i in (order..nodes.len()).rev() {
                let gap = nodes[i] - nodes[i - order];
                values[i] = values[i].plus(-1.0, values[i - 1]).scaled(1.0 / gap);
            }
        }
        let mut sum: Vec<C> = Vec::with_capacity(nodes.len());
        for (&node, &difference) in nodes.iter().zip(&values).rev() {
            times_linear(&mut sum, [-node, 1.0 - node]);
            sum.iter_mut().for_each(|entry| *entry = entry.plus(1.0, difference));
        }
        Self::line(sum)
    }

    pub fn jet(&self, at: [f64; N]) -> NetJet<C, N> {
        self.degrees.jet(&self.values, at)
    }

    pub fn value(&self, at: [f64; N]) -> C {
        self.jet(at).value
    }

    /// The jet where the first variable is `x` and the others are zero.
    pub fn jet_along(&self, x: f64) -> NetJet<C, N> {
        self.jet(from_fn(|axis| if axis == 0 { x } else { 0.0 }))
    }

    /// The value at the corner that is upper on the given axes.
    pub fn corner(&self, upper: [bool; N]) -> C {
        self.values[self.degrees.corner(upper)]
    }

    pub fn map<D>(&self, change: impl Fn(C) -> D) -> Net<D, N> {
        let values = self.values.iter().map(|&value| change(value)).collect();
        Net { degrees: self.degrees, values }
    }

    /// The hull of a function of the coefficients. If that is linear, or a ratio of linear functions
    /// whose denominator keeps its sign, the hull holds the same function of the polynomial.
    #[inline]
    pub fn range(&self, function: impl Fn(C) -> f64) -> Interval {
        let mut lower = f64::INFINITY;
        let mut upper = f64::NEG_INFINITY;
        for value in self.values.iter().map(|&value| function(value)) {
            // Unlike `f64::min`, a comparison compiles to one instruction.
            lower = if value < lower { value } else { lower };
            upper = if value > upper { value } else { upper };
        }
        Interval { lower, upper }
    }

    /// The parts below and above `at` along an axis.
    pub fn split(&self, axis: usize, at: f64) -> [Self; 2] {
        let mut parts = [self.clone(), self.clone()];
        let [lower, upper] = &mut parts;
        self.degrees.split(&mut upper.values, &mut lower.values, axis, at);
        parts
    }

    /// The part between two corners, which may lie outside the unit cube.
    pub fn restricted(&self, lower: [f64; N], upper: [f64; N]) -> Self {
        let mut part = self.clone();
        for axis in 0..N {
            self.degrees.restrict(&mut part.values, axis, [lower[axis], upper[axis]]);
        }
        part
    }

    /// The restriction to the lower or upper face across `axis`, whose degree becomes zero.
    pub fn face(&self, axis: usize, upper: bool) -> Self {
        let stride = self.degrees.stride(axis);
        let start = usize::from(upper) * self.degrees.0[axis] * stride;
        let mut degrees = self.degrees;
        degrees.0[axis] = 0;
        let mut values = Vec::with_capacity(degrees.count());
        for block in self.values.chunks_exact(self.degrees.stride(axis + 1)) {
            values.extend_from_slice(&block[start..start + stride]);
        }
        Self { degrees, values }
    }

    /// The derivative along an axis, written at the same degree.
    pub fn derivative(&self, axis: usize) -> Self {
        let stride = self.degrees.stride(axis);
        let degree = self.degrees.0[axis];
        let mut slopes = vec![C::ZERO; self.values.len()];
        for start in (0..slopes.len()).step_by(stride * (degree + 1)) {
            for i in 0..degree {
                for at in start + i * stride..start + (i + 1) * stride {
                    let rise = self.values[at + stride].plus(-1.0, self.values[at]);
                    slopes[at] = slopes[at].plus((degree - i) as f64, rise);
                    slopes[at + stride] = slopes[at + stride].plus((i + 1) as f64, rise);
                }
            }
        }
        Self { degrees: self.degrees, values: slopes }
    }

    /// The derivative along an axis, at one degree less. The degree there must not be zero.
    pub fn hodograph(&self, axis: usize) -> Self {
        let stride = self.degrees.stride(axis);
        let factor = self.degrees.0[axis] as f64;
        let mut degrees = self.degrees;
        degrees.0[axis] -= 1;
        let mut values = Vec::with_capacity(degrees.count());
        for block in self.values.chunks_exact(self.degrees.stride(axis + 1)) {
            let rises = block[stride..].iter().zip(block).map(|(&next, &own)| next.plus(-1.0, own));
            values.extend(rises.map(|rise| rise.scaled(factor)));
        }
        Self { degrees, values }
    }

    /// The product, lane by lane: a convolution of the coefficients times their binomials.
    pub fn times(&self, other: &Self, control: &Control) -> Result<Self> {
        let degrees = Degrees(from_fn(|axis| self.degrees.0[axis] + other.degrees.0[axis]));
        let mut product = Self { degrees, values: memory::filled(C::ZERO, degrees.count())? };
        let [left, right] = [self, other].map(|net| net.clone().by_binomials(|binomial| binomial));
        let mut unchecked = 0;
        for (start, row) in left.rows_within(degrees) {
            for (offset, other_row) in right.rows_within(degrees) {
                for (i, &a) in row.iter().enumerate() {
                    let sums = &mut product.values[start + offset + i..][..other_row.len()];
                    for (sum, &b) in sums.iter_mut().zip(other_row) {
                        *sum = sum.plus_product(a, b);
                    }
                }
            }
            unchecked += row.len() * right.values.len();
            if unchecked > PRODUCTS_PER_CHECK {
                unchecked = 0;
                control.check()?;
            }
        }
        Ok(product.by_binomials(f64::recip))
    }

    /// The rows along the first axis, each with the index at which it starts in a larger net.
    fn rows_within(&self, larger: Degrees<N>) -> impl Iterator<Item = (usize, &[C])> {
        let own = self.degrees;
        let start = move |mut row: usize| {
            let mut start = 0;
            for axis in 1..N - 1 {
                start += row % (own.0[axis] + 1) * larger.stride(axis);
                row /= own.0[axis] + 1;
            }
            start + row * larger.stride(N - 1)
        };
        self.values.chunks_exact(own.stride(1)).enumerate().map(move |(j, row)| (start(j), row))
    }

    /// Scales each coefficient by a function of its binomial along each axis.
    pub fn by_binomials(mut self, factor: impl Fn(f64) -> f64) -> Self {
        for axis in (0..N).filter(|&axis| self.degrees.0[axis] > 1) {
            let mut factors = binomials(self.degrees.0[axis]);
            factors.iter_mut().for_each(|binomial| *binomial = factor(*binomial));
            let runs = self.values.chunks_exact_mut(self.degrees.stride(axis));
            for (run, &factor) in runs.zip(factors.iter().cycle()) {
                run.iter_mut().for_each(|value| *value = value.scaled(factor));
            }
        }
        self
    }
}

impl<C: Coefficient> Net<C, 2> {
    /// See [`Degrees::derivatives`].
    pub fn derivatives<const K: usize>(&self, at: [f64; 2]) -> [[C; K]; K] {
        self.degrees.derivatives(&self.values, at)
    }

    /// The edge that runs along `axis`, at the other's lower or upper end, as a [`Net::line`].
    pub fn edge(&self, axis: usize, upper: bool) -> Self {
        Self::line(self.face(1 - axis, upper).values)
    }
}

/// Multiplies a polynomial in one variable by the linear one with these values at 0 and 1.
pub(crate) fn times_linear<C: Coefficient>(values: &mut Vec<C>, [start, end]: [f64; 2]) {
    let degree = values.len();
    values.push(C::ZERO);
    for i in (0..=degree).rev() {
        let share = i as f64 / degree.max(1) as f64;
        let before = if i > 0 { values[i - 1] } else { C::ZERO };
        values[i] = values[i].scaled((1.0 - share) * start).plus(share * end, before);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `Π (k + 1 + xₖ)`, as a net of degree one in each variable.
    fn product_of_lines<const N: usize>() -> Net<f64, N> {
        let corner = |bits: usize| (0..N).map(|k| (k + 1 + (bits >> k & 1)) as f64).product();
        Net { degrees: Degrees([1; N]), values: (0..1 << N).map(corner).collect() }
    }

    fn check<const N: usize>() {
        let lines = product_of_lines::<N>();
        let square = lines.times(&lines, &Control::new()).unwrap();
        let cube = square.times(&lines, &Control::new()).unwrap();
        let exact = |x: [f64; N]| (0..N).map(|k| (k as f64 + 1.0 + x[k]).powi(3)).product::<f64>();
        let close = |a: f64, b: f64| assert!((a / b - 1.0).abs() < 1e-13, "{a} is not {b}");
        let at: [f64; N] = from_fn(|k| 0.15 + 0.2 * k as f64);
        close(cube.value(at), exact(at));
        for axis in 0..N {
            let slope = 3.0 * exact(at) / (axis as f64 + 1.0 + at[axis]);
            close(cube.jet(at).slopes[axis], slope);
            close(cube.derivative(axis).value(at), slope);
            close(cube.hodograph(axis).value(at), slope);
            let moved = |x: f64| from_fn(|k| if k == axis { x } else { at[k] });
            close(cube.face(axis, true).value(at), exact(moved(1.0)));
            close(cube.split(axis, 0.3)[0].value(at), exact(moved(0.3 * at[axis])));
        }
        for [from, to] in [[-0.2, 0.1], [0.6, 1.3]] {
            let part = cube.restricted([from; N], [to; N]);
            close(part.value(at), exact(at.map(|x| from + x * (to - from))));
        }
    }

    #[test]
    fn a_net_in_one_to_four_variables_is_its_polynomial() {
        check::<1>();
        check::<2>();
        check::<3>();
        check::<4>();
    }
}
