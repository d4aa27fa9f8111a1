//! `y += factor·A·x` for a large A, four lines of it at a time.
//!
//! These products are most of the time of a bidiagonal reduction. faer takes one line at a time,
//! and so reads x or writes y four times as often.

use std::array::from_fn;

use faer::{MatMut, MatRef};
use pulp::{Arch, Simd, WithSimd};

use super::bridge::add_product;

const LINES: usize = 4;

/// x and y are single columns. Unless they and the lines of A are contiguous, faer does the work.
pub(super) fn add_matvec(mut y: MatMut<f64>, factor: f64, a: MatRef<f64>, x: MatRef<f64>) {
    let by_rows = a.row_stride() != 1;
    let lines = if by_rows { a.transpose() } else { a };
    if lines.row_stride() != 1 || x.row_stride() != 1 || y.row_stride() != 1 {
        return add_product(y, factor, a, x);
    }
    let whole = lines.ncols() / LINES * LINES;
    let sums = y.as_mut().col_mut(0).try_as_col_major_mut().expect("it is contiguous");
    Arch::new().dispatch(Matvec {
        y: sums.as_slice_mut(),
        factor,
        lines: lines.subcols(0, whole),
        x: column(x, 0),
        by_rows,
    });

    // The lines that are left over.
    match by_rows {
        true => add_product(y.get_mut(whole.., ..), factor, a.get(whole.., ..), x),
        false => add_product(y, factor, a.get(.., whole..), x.get(whole.., ..)),
    }
}

#[inline(always)]
fn column(matrix: MatRef<'_, f64>, index: usize) -> &[f64] {
    matrix.col(index).try_as_col_major().expect("it is contiguous").as_slice()
}

struct Matvec<'a> {
    y: &'a mut [f64],
    factor: f64,
    /// As columns, the columns of A or its rows.
    lines: MatRef<'a, f64>,
    x: &'a [f64],
    by_rows: bool,
}

impl WithSimd for Matvec<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { y, factor, lines, x, by_rows } = self;
        for first in (0..lines.ncols()).step_by(LINES) {
            let group: [&[f64]; LINES] = from_fn(|k| column(lines, first + k));
            if by_rows {
                let products = dots(simd, group, x);
                (0..LINES).for_each(|k| y[first + k] += factor * products[k]);
            } else {
                add_multiples(simd, y, group, from_fn(|k| factor * x[first + k]));
            }
        }
    }
}

#[inline(always)]
fn dots<S: Simd>(simd: S, rows: [&[f64]; LINES], x: &[f64]) -> [f64; LINES] {
    let (head, tail) = S::as_simd_f64s(x);
    let heads = rows.map(|row| &S::as_simd_f64s(row).0[..head.len()]);
    let mut sums = [simd.splat_f64s(0.0); LINES];
    for i in 0..head.len() {
        for k in 0..LINES {
            sums[k] = simd.mul_add_e_f64s(heads[k][i], head[i], sums[k]);
        }
    }
    let mut products = [0.0; LINES];
    for k in 0..LINES {
        let rest: f64 = rows[k][x.len() - tail.len()..].iter().zip(tail).map(|(a, b)| a * b).sum();
        products[k] = simd.reduce_sum_f64s(sums[k]) + rest;
    }
    products
}

#[inline(always)]
fn add_multiples<S: Simd>(simd: S, y: &mut [f64], columns: [&[f64]; LINES], factors: [f64; LINES]) {
    let (head, tail) = S::as_mut_simd_f64s(y);
    let heads = columns.map(|column| &S::as_simd_f64s(column).0[..head.len()]);
    for i in 0..head.len() {
        let mut sum = head[i];
        for k in 0..LINES {
            sum = simd.mul_add_e_f64s(simd.splat_f64s(factors[k]), heads[k][i], sum);
        }
        head[i] = sum;
    }
    for (sum, i) in tail.iter_mut().zip(head.len() * S::F64_LANES..) {
        (0..LINES).for_each(|k| *sum += factors[k] * columns[k][i]);
    }
}

#[cfg(test)]
mod tests {
    use super::super::bridge::{view, view_mut};
    use super::*;
    use crate::linalg::matrix::Matrix;

    #[test]
    fn it_is_the_plain_product_by_rows_and_by_columns() {
        // Small integers, so that no order of the sums rounds.
        let integers = |rows, columns| {
            Matrix::from_fn(rows, columns, |i, j| ((7 * i + 3 * j * j) % 11) as f64 - 5.0)
        };
        for (rows, columns) in [(1, 1), (3, 9), (4, 8), (21, 14), (38, 3)] {
            let a = integers(rows, columns);
            let transpose = a.transpose();
            let x = integers(columns, 1);
            for stored in [view(&a), view(&transpose).transpose()] {
                let mut y = integers(rows, 1);
                add_matvec(view_mut(&mut y), 2.0, stored, view(&x));
                assert_eq!(y, integers(rows, 1) + 2.0 * &a * &x);
            }
        }
    }
}
