//! What recognition does with one Bézier net: points, halves, and products of its coordinates.

use std::array::from_fn;

use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::parametric::rational::{Patch, PatchKind};
use crate::poly::binomials;

/// A point `(w·x, w·y, w·z, w)`.
pub(super) type Homogeneous = [f64; 4];

/// A product with more multiplications than this polls for cancellation as it goes.
const LONG_PRODUCT: usize = 1 << 16;

/// A tensor net. That of a curve has one column.
#[derive(Clone, Debug)]
pub(super) struct TensorNet {
    /// The number of rows, which follow each other along u, and of columns.
    pub counts: [usize; 2],
    pub points: Vec<Homogeneous>,
}

fn blend(from: Homogeneous, to: Homogeneous, share: f64) -> Homogeneous {
    from_fn(|k| (1.0 - share) * from[k] + share * to[k])
}

/// The value of a Bézier curve and a multiple of its derivative. It spends the control points.
fn de_casteljau(line: &mut [Homogeneous], at: f64) -> [Homogeneous; 2] {
    let mut slope = [0.0; 4];
    for live in (1..line.len()).rev() {
        slope = from_fn(|k| line[1][k] - line[0][k]);
        for k in 0..live {
            line[k] = blend(line[k], line[k + 1], at);
        }
    }
    [line[0], slope]
}

/// Raises the degree of a Bézier curve by one.
fn elevate(line: &mut Vec<Homogeneous>) {
    let degree = line.len();
    line.push(line[degree - 1]);
    for k in (1..degree).rev() {
        line[k] = blend(line[k], line[k - 1], k as f64 / degree as f64);
    }
}

impl TensorNet {
    /// A triangle becomes a square with one side collapsed. The weights are scaled to have a
    /// positive sum, and a greatest magnitude between 1 and 2.
    pub(super) fn new(patch: &Patch) -> Self {
        let counts = patch.degree.map(|degree| degree + 1);
        let mut points = Vec::with_capacity(counts[0] * counts[1]);
        if patch.kind == PatchKind::Triangle {
            let mut start = 0;
            for length in (1..=counts[0]).rev() {
                let mut row = patch.net[start..start + length].to_vec();
                (length..counts[1]).for_each(|_| elevate(&mut row));
                points.extend(row);
                start += length;
            }
        } else {
            points.extend(&patch.net);
        }
        let weights = points.iter().map(|point| point[3]);
        let heaviest = weights.clone().map(f64::abs).fold(f64::MIN_POSITIVE, f64::max);
        let divisor = heaviest.log2().floor().exp2().copysign(weights.sum());
        points.as_flattened_mut().iter_mut().for_each(|entry| *entry /= divisor);
        Self { counts, points }
    }

    /// The homogeneous point, and vectors along the tangents in u and v.
    pub(super) fn point_and_tangents(&self, [u, v]: [f64; 2]) -> (Homogeneous, [Point; 2]) {
        let [rows, columns] = self.counts;
        let mut spent = self.points.clone();
        spent.resize((columns + 2) * rows, [0.0; 4]);
        let (net, results) = spent.split_at_mut(rows * columns);
        let (values, slopes) = results.split_at_mut(rows);
        for (row, line) in net.chunks_mut(columns).enumerate() {
            [values[row], slopes[row]] = de_casteljau(line, v);
        }
        let [point, by_u] = de_casteljau(values, u);
        let by_v = de_casteljau(slopes, u)[0];
        let tangent = |slope: Homogeneous| from_fn(|k| slope[k] - slope[3] * (point[k] / point[3]));
        (point, [by_u, by_v].map(|slope| vector::scale(tangent(slope), point[3].signum())))
    }

    pub(super) fn corners(&self) -> [Homogeneous; 4] {
        let columns = self.counts[1];
        let count = self.points.len();
        [0, columns - 1, count - columns, count - 1].map(|index| self.points[index])
    }

    /// The two halves of the range of one parameter.
    pub(super) fn halves(self, axis: usize) -> [Self; 2] {
        let count = self.counts[axis];
        let strides = [self.counts[1], 1];
        let mut lower = self.clone();
        let mut upper = self;
        for line in 0..lower.counts[1 - axis] {
            let place = |k: usize| line * strides[1 - axis] + k * strides[axis];
            for done in 1..count {
                for k in 0..count - done {
                    let points = &mut upper.points;
                    points[place(k)] = blend(points[place(k)], points[place(k + 1)], 0.5);
                }
                lower.points[place(done)] = upper.points[place(0)];
            }
        }
        [lower, upper]
    }

    /// The polynomials `w·x`, `w·y`, `w·z` and `w`.
    pub(super) fn coordinates(&self) -> [Scaled; 4] {
        let [of_row, of_column] = self.counts.map(|count| binomials(count - 1));
        from_fn(|k| {
            let mut values = Vec::with_capacity(self.points.len());
            for (row, outer) in self.points.chunks(self.counts[1]).zip(&of_row) {
                values.extend(row.iter().zip(&of_column).map(|(at, inner)| at[k] * outer * inner));
            }
            Scaled { counts: self.counts, values }
        })
    }
}

/// Bernstein coefficients times their binomials. In this form a product is a convolution, and
/// the ratios between two polynomials of one degree are those of their Bernstein coefficients.
#[derive(Clone, Debug)]
pub(super) struct Scaled {
    pub counts: [usize; 2],
    pub values: Vec<f64>,
}

impl Scaled {
    pub(super) fn times(&self, other: &Self, control: &Control) -> Result<Self> {
        let counts: [usize; 2] = from_fn(|k| self.counts[k] + other.counts[k] - 1);
        let mut values = vec![0.0; counts[0] * counts[1]];
        let long = self.values.len() * other.values.len() > LONG_PRODUCT;
        for (i, row) in self.values.chunks(self.counts[1]).enumerate() {
            if long {
                control.check()?;
            }
            let sums = values[i * counts[1]..].chunks_mut(counts[1]);
            for (sum, other_row) in sums.zip(other.values.chunks(other.counts[1])) {
                for (j, factor) in row.iter().enumerate() {
                    for (entry, value) in sum[j..].iter_mut().zip(other_row) {
                        *entry += factor * value;
                    }
                }
            }
        }
        Ok(Self { counts, values })
    }

    /// `Σ factor · polynomial`, for polynomials of one degree.
    pub(super) fn sum<const N: usize>(terms: [(f64, &Self); N]) -> Self {
        let first = terms[0].1;
        let entry = |k: usize| terms.iter().map(|(factor, term)| factor * term.values[k]).sum();
        Self { counts: first.counts, values: (0..first.values.len()).map(entry).collect() }
    }

    /// The ratios of the coefficients, whose hull holds the ratio of the polynomials. There are
    /// none unless the denominator's are positive. At a base point both are zero, which adds
    /// nothing to the hull: that ratio is NaN, which `f64::max` and `f64::min` pass over.
    pub(super) fn over(&self, denominator: &Self) -> Option<Vec<f64>> {
        let mut ratios = Vec::with_capacity(self.values.len());
        for (&top, &bottom) in self.values.iter().zip(&denominator.values) {
            let ratio = top / bottom;
            let base_point = top == 0.0 && bottom == 0.0;
            if !(base_point || (bottom > 0.0 && ratio.is_finite())) {
                return None;
            }
            ratios.push(ratio);
        }
        Some(ratios)
    }
}
