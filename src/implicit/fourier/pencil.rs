//! Resultants of an outline's two polynomials modulo one prime, and their interpolation.

use std::array::from_fn;

use crate::exact::modular::{Field, vectorized};

/// Points whose resultants are taken side by side.
const LANES: usize = 16;

/// The polynomials `coordinates[0] − X·weight` and `coordinates[1] − Y·weight`.
pub(super) struct Pencil {
    pub field: Field,
    pub coordinates: [Vec<f64>; 2],
    pub weight: Vec<f64>,
    /// Multiplies every resultant.
    pub scale: f64,
}

impl Pencil {
    /// The scaled resultant at each point `(X, Y)`.
    pub(super) fn resultants(&self, points: &[[f64; 2]]) -> Vec<f64> {
        let mut values = Vec::with_capacity(points.len() + LANES);
        for group in points.chunks(LANES) {
            let together = (group.len() > 2)
                .then(|| self.in_step::<LANES>(from_fn(|lane| group[lane % group.len()])));
            match together.flatten() {
                Some(lanes) => values.extend(&lanes[..group.len()]),
                None => values.extend(
                    group
                        .iter()
                        .flat_map(|&point| self.in_step([point]).expect("one lane is in step")),
                ),
            }
        }
        values
    }

    /// `None` if a leading coefficient vanishes at only some of the points.
    fn in_step<const L: usize>(&self, points: [[f64; 2]; L]) -> Option<[f64; L]> {
        let field = self.field;
        let [mut a, mut b] = [0, 1].map(|_| vec![[0.0; L]; self.weight.len()]);
        vectorized(
            #[inline(always)]
            || {
                for (axis, shifted) in [&mut a, &mut b].into_iter().enumerate() {
                    for at in 0..shifted.len() {
                        let (coordinate, weight) = (self.coordinates[axis][at], self.weight[at]);
                        for lane in 0..L {
                            shifted[at][lane] =
                                field.reduce(coordinate - points[lane][axis] * weight);
                        }
                    }
                }
                euclid(field, &mut a, &mut b, self.scale)
            },
        )
    }
}

#[inline(always)]
fn times<const L: usize>(field: Field, mut a: [f64; L], b: [f64; L]) -> [f64; L] {
    for lane in 0..L {
        a[lane] = field.times(a[lane], b[lane]);
    }
    a
}

#[inline(always)]
fn power<const L: usize>(field: Field, mut base: [f64; L], mut exponent: usize) -> [f64; L] {
    let mut result = [1.0; L];
    while exponent > 0 {
        if exponent % 2 == 1 {
            result = times(field, result, base);
        }
        (base, exponent) = (times(field, base, base), exponent / 2);
    }
    result
}

/// `scale` times the resultant of two polynomials of equal formal degree, with one division.
#[inline(always)]
fn euclid<'a, const L: usize>(
    field: Field,
    mut a: &'a mut [[f64; L]],
    mut b: &'a mut [[f64; L]],
    scale: f64,
) -> Option<[f64; L]> {
    // Scaling `a` scales the resultant by a power as high as the degree of `b`. Each such factor
    // joins `owed`, which is paid once for every step by which that degree falls.
    let (mut top, mut bottom, mut owed, mut sign) = ([scale; L], [1.0; L], [1.0; L], 1.0);
    while b.len() > 1 {
        let (a_degree, b_degree) = (a.len() - 1, b.len() - 1);
        let (a_lead, b_lead) = (a[a_degree], b[b_degree]);
        let mut zeros = 0;
        for lead in b_lead {
            zeros += usize::from(lead == 0.0);
        }
        if zeros == L {
            (top, bottom) = (times(field, top, a_lead), times(field, bottom, owed));
            b = &mut b[..b_degree];
            continue;
        } else if zeros > 0 {
            return None;
        }
        let shift = a_degree - b_degree;
        a = &mut a[..a_degree];
        for entry in &mut a[..shift] {
            *entry = times(field, *entry, b_lead);
        }
        for (entry, other) in a[shift..].iter_mut().zip(b.iter()) {
            let (mut sum, other) = (*entry, *other);
            for lane in 0..L {
                sum[lane] = field.reduce(sum[lane] * b_lead[lane] - other[lane] * a_lead[lane]);
            }
            *entry = sum;
        }
        (owed, top) = (times(field, owed, b_lead), times(field, top, b_lead));
        sign *= [1.0, -1.0][b_degree % 2];
        if shift == 0 {
            // The degrees are consecutive, so their product is even and the swap changes no sign.
            (a, b) = (b, a);
            bottom = times(field, bottom, owed);
        }
    }
    let top = times(field, times(field, top, [sign; L]), power(field, b[0], a.len() - 1));
    Some(times(field, top, power(field, bottom, field.prime() as usize - 2)))
}

/// Turns the values `rows[j][i]` at the integer points with `i + j ≤ order` into the coefficients
/// of `xⁱ yʲ`, through Newton's form. Each pass works on whole rows, then exchanges x and y.
pub(super) fn interpolate_triangle(field: Field, mut rows: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let transposed = |rows: &[Vec<f64>]| -> Vec<Vec<f64>> {
        (0..rows.len()).map(|i| rows[..rows.len() - i].iter().map(|row| row[i]).collect()).collect()
    };
    let count = rows.len();
    for _ in 0..2 {
        let mut factorial = 1.0;
        for step in 1..count {
            for at in (step..count).rev() {
                let (before, after) = rows.split_at_mut(at);
                field.add_multiple(&mut after[0], -1.0, &before[at - 1]);
            }
        }
        for (at, row) in rows.iter_mut().enumerate().skip(1) {
            factorial = field.times(factorial, at as f64);
            field.scale(row, field.inverse(factorial));
        }
        rows = transposed(&rows);
    }
    for _ in 0..2 {
        for node in (1..count).rev() {
            for at in node..count - 1 {
                let (before, after) = rows.split_at_mut(at + 1);
                field.add_multiple(&mut before[at], -(node as f64), &after[0]);
            }
        }
        rows = transposed(&rows);
    }
    rows
}
