//! A polynomial from its restrictions to parallel lines, modulo a prime.
//!
//! Line (i, j) is `x = x₀ + i + a·z`, `y = y₀ + j + b·z`, for the start (x₀, y₀) and the shear (a, b).
//! Divided differences in i and j give Newton's form, in products of factors such as `x − a·z − x₀ − i`.

use crate::control::{memory, vectorized};
use crate::error::Result;
use crate::exact::modular::Field;
use crate::poly::Exponent;

/// A polynomial in the last coordinate at each node of a triangular grid, or in the plane a row.
pub(super) struct LineGrid {
    field: Field,
    degree: usize,
    /// Nodes along the second axis.
    width: usize,
    entries: Vec<f64>,
}

impl LineGrid {
    pub(super) fn new(field: Field, dimension: usize, degree: usize) -> Result<Self> {
        let width = if dimension == 3 { degree + 1 } else { 1 };
        Ok(Self {
            field,
            degree,
            width,
            entries: memory::filled(0.0, (degree + 1).pow(2) * width)?,
        })
    }

    pub(super) fn nodes(&self) -> Vec<[usize; 2]> {
        let row = |i: usize| (0..self.width.min(self.degree + 1 - i)).map(move |j| [i, j]);
        (0..=self.degree).flat_map(row).collect()
    }

    #[inline(always)]
    fn start(&self, [i, j]: [usize; 2]) -> usize {
        (i * self.width + j) * (self.degree + 1)
    }

    pub(super) fn line_mut(&mut self, node: [usize; 2]) -> &mut [f64] {
        let start = self.start(node);
        &mut self.entries[start..=start + self.degree]
    }

    /// After [`Self::interpolate`].
    pub(super) fn coefficient(&self, [i, j, k]: Exponent) -> f64 {
        let (node, power) = if self.width == 1 { ([i, 0], j) } else { ([i, j], k) };
        if i + j + k <= self.degree { self.entries[self.start(node) + power] } else { 0.0 }
    }

    /// The entries of node `at − 1` and node `at` of a run along `axis`.
    #[inline(always)]
    fn neighbours(&mut self, axis: usize, run: usize, at: usize) -> (&mut [f64], &mut [f64]) {
        let node = |at| if axis == 0 { [at, run] } else { [run, at] };
        let lower = self.start(node(at - 1));
        let upper = self.start(node(at));
        let (before, after) = self.entries.split_at_mut(upper);
        (&mut before[lower..=lower + self.degree], &mut after[..=self.degree])
    }

    /// Turns values into coefficients by Newton's formula, and undoes the shear on the way.
    pub(super) fn interpolate(&mut self, start: [f64; 2], shear: [f64; 2]) {
        let field = self.field;
        let degree = self.degree;
        let axes = if self.width == 1 { 1 } else { 2 };
        let pairs = (0..axes).flat_map(|axis| (0..self.width).map(move |run| (axis, run)));
        let runs: Vec<_> = pairs.collect();
        let inverses: Vec<f64> = (0..=degree).map(|order| field.inverse(order as f64)).collect();
        vectorized(
            #[inline(always)]
            || {
                // Divided differences.
                for &(axis, run) in &runs {
                    for order in 1..=degree - run {
                        for at in (order..=degree - run).rev() {
                            let (lower, upper) = self.neighbours(axis, run, at);
                            for (upper, lower) in upper.iter_mut().zip(lower) {
                                *upper = field.times(*upper - *lower, inverses[order]);
                            }
                        }
                    }
                }
                // Newton's form, multiplied out by Horner's rule.
                for &(axis, run) in &runs {
                    for node in (0..degree - run).rev() {
                        let offset = field.reduce(start[axis] + node as f64);
                        for at in node + 1..=degree - run {
                            let (lower, upper) = self.neighbours(axis, run, at);
                            let used = degree - run - at + 1;
                            field.add_multiple(lower, -offset, &upper[..used]);
                            field.add_multiple(&mut lower[1..], -shear[axis], &upper[..used]);
                        }
                    }
                }
            },
        );
    }
}
