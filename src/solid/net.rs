//! Control nets of polynomials in Bernstein form over the unit square, with `W` components.
//!
//! A curve has degree 0 in its second parameter. The formulas are in Farin, *Curves and Surfaces
//! for CAGD*, chapters 4, 5 and 14.

use std::array::from_fn;

/// The degree of a face or a trimming curve in each parameter. OpenCASCADE has the same limit.
pub(crate) const MAX_DEGREE: usize = 25;

/// The least and the greatest value of each of two parameters.
pub(crate) type Rectangle = [[f64; 2]; 2];

pub(crate) const UNIT_SQUARE: Rectangle = [[0.0, 1.0]; 2];

/// The point of a rectangle that has these shares of its sides.
#[inline]
pub(crate) fn within(rectangle: &Rectangle, shares: [f64; 2]) -> [f64; 2] {
    from_fn(|k| rectangle[k][0] + shares[k] * (rectangle[k][1] - rectangle[k][0]))
}

/// The two halves of a rectangle, cut across one axis.
pub(crate) fn halves(rectangle: &Rectangle, axis: usize) -> [Rectangle; 2] {
    let mut both = [*rectangle; 2];
    let middle = within(rectangle, [0.5; 2])[axis];
    both[0][axis][1] = middle;
    both[1][axis][0] = middle;
    both
}

#[derive(Clone, Debug)]
pub(crate) struct ControlNet<const W: usize> {
    pub degree: [usize; 2],
    /// Entry `(i, j)` is at `i·(degree[1] + 1) + j`.
    pub entries: Vec<[f64; W]>,
}

impl<const W: usize> ControlNet<W> {
    /// How far apart in `entries` neighbours along each axis are.
    pub(super) fn strides(&self) -> [usize; 2] {
        [self.degree[1] + 1, 1]
    }

    /// The entry at the corner with these parameters, each 0 or 1.
    pub(crate) fn corner(&self, [s, t]: [usize; 2]) -> [f64; W] {
        self.entries[s * self.degree[0] * self.strides()[0] + t * self.degree[1]]
    }

    pub(crate) fn map<const V: usize>(&self, map: impl Fn([f64; W]) -> [f64; V]) -> ControlNet<V> {
        let entries = self.entries.iter().map(|&entry| map(entry)).collect();
        ControlNet { degree: self.degree, entries }
    }

    /// The nets of the parts below and above `at` along an axis, by de Casteljau's algorithm.
    pub(crate) fn split(&self, axis: usize, at: f64) -> [Self; 2] {
        let mut below = self.clone();
        let mut above = self.clone();
        let step = self.strides()[axis];
        let degree = self.degree[axis];
        for line in 0..=self.degree[1 - axis] {
            let first = line * self.strides()[1 - axis];
            for round in 1..=degree {
                for index in (0..=degree - round).map(|k| first + k * step) {
                    let [a, b] = [above.entries[index], above.entries[index + step]];
                    above.entries[index] = from_fn(|k| (1.0 - at) * a[k] + at * b[k]);
                }
                below.entries[first + round * step] = above.entries[first];
            }
        }
        [below, above]
    }

    /// The net of an interval along an axis, which may reach past 0 and 1.
    pub(super) fn restricted(&self, axis: usize, [lower, upper]: [f64; 2]) -> Self {
        // The longer part is cut off first, so that the second share is well defined.
        if upper > 1.0 - lower {
            let [below, _] = self.split(axis, upper);
            let [_, part] = below.split(axis, lower / upper);
            part
        } else {
            let [_, above] = self.split(axis, lower);
            let [part, _] = above.split(axis, (upper - lower) / (1.0 - lower));
            part
        }
    }

    /// The curve on which the parameter `axis` is `end`, 0 or 1. Its degree along `axis` is 0.
    pub(crate) fn side(&self, axis: usize, end: usize) -> Self {
        let first = end * self.degree[axis] * self.strides()[axis];
        let entry = |k: usize| self.entries[first + k * self.strides()[1 - axis]];
        let mut degree = self.degree;
        degree[axis] = 0;
        Self { degree, entries: (0..=degree[1 - axis]).map(entry).collect() }
    }

    /// The control points of the derivative along an axis in which the degree is not 0.
    pub(crate) fn derivative(&self, axis: usize) -> Self {
        let mut degree = self.degree;
        degree[axis] -= 1;
        let strides = self.strides();
        let factor = self.degree[axis] as f64;
        let mut entries = Vec::with_capacity(self.entries.len());
        for i in 0..=degree[0] {
            for index in i * strides[0]..=i * strides[0] + degree[1] {
                let [a, b] = [self.entries[index], self.entries[index + strides[axis]]];
                entries.push(from_fn(|k| factor * (b[k] - a[k])));
            }
        }
        Self { degree, entries }
    }

    /// The least and greatest value of a linear function of the entries. They bound the function.
    #[inline]
    pub(crate) fn range(&self, function: impl Fn([f64; W]) -> f64) -> [f64; 2] {
        let mut range = [f64::INFINITY, f64::NEG_INFINITY];
        for value in self.entries.iter().map(|&entry| function(entry)) {
            range[0] = if value < range[0] { value } else { range[0] };
            range[1] = if value > range[1] { value } else { range[1] };
        }
        range
    }

    pub(crate) fn value(&self, at: [f64; 2]) -> [f64; W] {
        self.derivatives::<1>(at)[0][0]
    }

    /// Entry `[a][b]` is the derivative of order `a` in s and `b` in t, for `a + b < N`.
    pub(crate) fn derivatives<const N: usize>(&self, [s, t]: [f64; 2]) -> [[[f64; W]; N]; N] {
        let along_s = basis::<N>(self.degree[0], s);
        let mut sums = [[[0.0; W]; N]; N];
        if self.degree[1] == 0 {
            for (entry, factors) in self.entries.iter().zip(&along_s) {
                for (sum, &factor) in sums.iter_mut().zip(factors) {
                    add_multiple(&mut sum[0], factor, entry);
                }
            }
            return sums;
        }
        let along_t = basis::<N>(self.degree[1], t);
        for (row, outer) in self.entries.chunks_exact(self.strides()[0]).zip(&along_s) {
            let mut row_sums = [[0.0; W]; N];
            for (entry, inner) in row.iter().zip(&along_t) {
                for (sum, &factor) in row_sums.iter_mut().zip(inner) {
                    add_multiple(sum, factor, entry);
                }
            }
            for a in 0..N {
                for (sum, row_sum) in sums[a].iter_mut().zip(&row_sums[..N - a]) {
                    add_multiple(sum, outer[a], row_sum);
                }
            }
        }
        sums
    }
}

#[inline(always)]
fn add_multiple<const W: usize>(sum: &mut [f64; W], factor: f64, term: &[f64; W]) {
    for k in 0..W {
        sum[k] += factor * term[k];
    }
}

/// Pascal's triangle.
pub(super) const BINOMIALS: [[f64; MAX_DEGREE + 1]; MAX_DEGREE + 1] = {
    let mut rows = [[1.0; MAX_DEGREE + 1]; MAX_DEGREE + 1];
    let mut n = 2;
    while n <= MAX_DEGREE {
        let mut k = 1;
        while k < n {
            rows[n][k] = rows[n - 1][k - 1] + rows[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    rows
};

/// Each Bernstein polynomial at `t`, with its derivatives of order below `N`.
#[inline]
fn basis<const N: usize>(degree: usize, t: f64) -> [[f64; N]; MAX_DEGREE + 1] {
    // Those of a lower degree, by one for each derivative, come from powers.
    let lower = degree.saturating_sub(N - 1);
    let mut values = [[0.0; N]; MAX_DEGREE + 1];
    let mut power = 1.0;
    for (value, factor) in values.iter_mut().zip(&BINOMIALS[lower][..=lower]) {
        value[0] = factor * power;
        power *= t;
    }
    let mut other_power = 1.0;
    for value in values[..=lower].iter_mut().rev() {
        value[0] *= other_power;
        other_power *= 1.0 - t;
    }

    // One degree up, Bᵢ is (1 − t)·Bᵢ + t·Bᵢ₋₁, and its derivative is n·(Bᵢ₋₁ − Bᵢ).
    for level in lower + 1..=degree {
        let mut before = [0.0; N];
        for value in &mut values[..=level] {
            let own = *value;
            value[0] = (1.0 - t) * own[0] + t * before[0];
            for order in 1..N {
                value[order] = level as f64 * (before[order - 1] - own[order - 1]);
            }
            before = own;
        }
    }
    values
}
