//! The polynomials on a support, ranked by how near they pass to samples.
//!
//! A plain singular vector may be small at the samples only because it is flat there. So the
//! measure is the values' norm over the gradients', which is a mean distance to first order.

use std::ops::Range;

use super::super::support::degree_of;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::Point;
use crate::linalg::{self, Matrix, Op};
use crate::poly::Exponent;

/// Samples used for each monomial, and in any case if there are so many.
const SAMPLES_PER_MONOMIAL: usize = 4;
const LEAST_SAMPLES: usize = 1024;
/// The gradients only set a scale, so fewer samples serve.
const GRADIENT_SHARE: usize = 3;

/// How many of the nearest polynomials are found, and the iterations that this takes.
const RANKED: usize = 32;
const ITERATIONS: usize = 5;

pub(super) struct Spectrum {
    /// In ascending order.
    pub distances: Vec<f64>,
    /// The coefficients for each distance, as columns.
    pub vectors: Matrix,
}

/// The leading samples that are enough for this many monomials.
pub(super) fn enough(points: &[Point], monomials: usize) -> &[Point] {
    &points[..points.len().min(LEAST_SAMPLES.max(SAMPLES_PER_MONOMIAL * monomials))]
}

impl Spectrum {
    /// Each point counts with its weight, or one if there are none. The columns of `subspace`, if
    /// there is one, are orthonormal and span the coefficients allowed.
    pub(super) fn new(
        points: &[Point],
        weights: Option<&[f64]>,
        support: &[Exponent],
        subspace: Option<&Matrix>,
        control: &Control,
    ) -> Result<Self> {
        let weight = |k: usize| weights.map_or(1.0, |weights| weights[k]);
        let mean_factor = |count: usize, derivatives: &[Option<usize>]| {
            let norm = (0..count).map(|k| weight(k).powi(2)).sum::<f64>().sqrt();
            let fill = |rows: Range<usize>, band: &mut Matrix| {
                for (place, row) in rows.enumerate() {
                    let k = row / derivatives.len();
                    let by = derivatives[row % derivatives.len()];
                    let values = monomials(points[k], support, by);
                    values
                        .enumerate()
                        .for_each(|(at, value)| band[(place, at)] = weight(k) / norm * value);
                }
            };
            let shape = (count * derivatives.len(), support.len());
            let factor = linalg::streamed_triangular_factor(shape, fill, &control.nested())?;
            match subspace {
                Some(basis) => linalg::product(&factor, Op::Plain, basis, Op::Plain),
                None => Ok(factor),
            }
        };
        let values = with_rounding(&mean_factor(points.len(), &[None])?, control)?;
        let count = points.len().min(LEAST_SAMPLES.max(points.len() / GRADIENT_SHARE));
        let axes = (0..3).filter(|&axis| support.iter().any(|exponent| exponent[axis] > 0));
        let gradients = mean_factor(count, &axes.map(Some).collect::<Vec<_>>())?;
        let (steepness, mut vectors) = steepest(&values, &gradients, control)?;
        if let Some(basis) = subspace {
            vectors = linalg::product(basis, Op::Plain, &vectors, Op::Plain)?;
        }
        let distances = steepness.iter().map(|value| value.max(f64::EPSILON).recip()).collect();
        Ok(Self { distances, vectors })
    }

    pub(super) fn vector(&self, index: usize) -> &[f64] {
        &self.vectors.as_slice()[index * self.vectors.nrows()..][..self.vectors.nrows()]
    }

    /// How many independent polynomials pass within this mean distance.
    pub(super) fn count_within(&self, distance: f64) -> usize {
        self.distances.partition_point(|&mean| mean <= distance)
    }

    /// The same count, cut at the widest gap among those polynomials. At least one.
    pub(super) fn count_before_gap(&self, distance: f64) -> usize {
        let gap = |count: &usize| self.gap(*count).unwrap_or(0.0);
        (1..=self.count_within(distance)).max_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(1)
    }

    /// The first distance past the first `count`, over the last among them.
    pub(super) fn gap(&self, count: usize) -> Option<f64> {
        Some(self.distances.get(count)? / self.distances[count - 1])
    }
}

/// The monomials at a point, or their derivatives along an axis.
pub(super) fn monomials(
    point: Point,
    support: &[Exponent],
    by: Option<usize>,
) -> impl Iterator<Item = f64> {
    let powers = [0, 1, 2].map(|axis| {
        let powers = std::iter::successors(Some(1.0), |power| Some(power * point[axis]));
        let count = degree_of(support) + 1;
        if by == Some(axis) {
            [0.0]
                .into_iter()
                .chain(powers.zip(1..count).map(|(power, k)| power * k as f64))
                .collect()
        } else {
            powers.take(count).collect::<Vec<f64>>()
        }
    });
    support.iter().map(move |&[i, j, k]| powers[0][i] * powers[1][j] * powers[2][k])
}

/// A square factor of the mean square value plus what rounding the coefficients would add.
/// That term also rules out the square of an equation, whose values and gradients both vanish.
fn with_rounding(factor: &Matrix, control: &Control) -> Result<Matrix> {
    let (given, columns) = factor.shape();
    let fill = |rows: Range<usize>, band: &mut Matrix| {
        for column in 0..columns {
            for (place, row) in rows.clone().enumerate() {
                let rounding = if row == given + column { f64::EPSILON } else { 0.0 };
                band[(place, column)] = if row < given { factor[(row, column)] } else { rounding };
            }
        }
    };
    linalg::streamed_triangular_factor((given + columns, columns), fill, &control.nested())
}

/// The largest ratios `|gradients·c| / |values·c|` and their vectors, by subspace iteration.
/// `values` is upper triangular and regular.
fn steepest(values: &Matrix, gradients: &Matrix, control: &Control) -> Result<(Vec<f64>, Matrix)> {
    let order = values.nrows();
    let mut generator = fastrand::Rng::with_seed(0);
    let mut left =
        Matrix::from_fn(gradients.nrows(), order.min(RANKED), |_, _| generator.f64() - 0.5);
    let mut ranked = (Vec::new(), Matrix::default());
    for _ in 0..if order <= RANKED { 2 } else { ITERATIONS } {
        let mut right = linalg::product(gradients, Op::Transposed, &left, Op::Plain)?;
        values.tr_solve_upper_triangular_mut(&mut right);
        control.check()?;
        let linalg::Svd { u: mut vectors, values: ratios, .. } = linalg::thin_svd(right)?;
        values.solve_upper_triangular_mut(&mut vectors);
        control.check()?;
        left = linalg::thin_svd(linalg::product(gradients, Op::Plain, &vectors, Op::Plain)?)?.u;
        ranked = (ratios, vectors);
    }
    Ok(ranked)
}
