//! Resultants of an outline's two polynomials modulo one prime, and their interpolation.
//!
//! Euclid's algorithm gives a resultant, since subtracting a multiple of b from a keeps it, and
//! scaling a by l multiplies it by l to the degree of b. Here the degrees may fall in any pattern.

use std::array::from_fn;

use pulp::Simd;

use crate::control::vectorized;
use crate::exact::modular::{Field, LANES, LaneField, LaneWork, Lanes};

/// The polynomials `coordinates[0] − X·weight` and `coordinates[1] − Y·weight`.
pub(super) struct ResultantPair {
    pub field: Field,
    pub coordinates: [Vec<f64>; 2],
    pub weight: Vec<f64>,
    /// Multiplies every resultant.
    pub scale: f64,
}

impl ResultantPair {
    /// The scaled resultant at each point `(X, Y)`.
    pub(super) fn resultants(&self, points: &[[f64; 2]]) -> Vec<f64> {
        let mut room = vec![Lanes::ZERO; 2 * self.weight.len()];
        let mut in_step = |points: &[[f64; 2]]| {
            self.field.in_lanes(Euclid { pencil: self, points, room: &mut room })
        };
        let fraction = |group: &[[f64; 2]]| {
            in_step(group).unwrap_or_else(|| {
                let mut fraction = [Lanes::all(1.0); 2];
                for (lane, &point) in group.iter().enumerate() {
                    let [top, bottom] = in_step(&[point]).expect("a point is in step");
                    fraction[0].0[lane] = top.0[0];
                    fraction[1].0[lane] = bottom.0[0];
                }
                fraction
            })
        };
        let mut fractions: Vec<_> = points.chunks(LANES).map(fraction).collect();
        self.field.in_lanes(Division(&mut fractions));
        let mut values = Vec::with_capacity(LANES * fractions.len());
        fractions.iter().for_each(|[quotients, _]| values.extend(quotients.0));
        values.truncate(points.len());
        values
    }
}

/// Divides each numerator by its denominator, with one inversion for all (Montgomery's method).
struct Division<'a>(&'a mut [[Lanes; 2]]);

impl LaneWork for Division<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, lanes: LaneField<S>) {
        let mut earlier = Lanes::all(1.0);
        for [top, bottom] in self.0.iter_mut() {
            *top = lanes.times(top, &earlier);
            earlier = lanes.times(bottom, &earlier);
        }
        let mut inverse = lanes.inverse(earlier);
        for [top, bottom] in self.0.iter_mut().rev() {
            *top = lanes.times(top, &inverse);
            inverse = lanes.times(bottom, &inverse);
        }
    }
}

/// The resultants at up to [`LANES`] points, as numerators and denominators. It gives `None` if a
/// leading coefficient vanishes at only some of them.
struct Euclid<'a> {
    pencil: &'a ResultantPair,
    points: &'a [[f64; 2]],
    room: &'a mut [Lanes],
}

impl LaneWork for Euclid<'_> {
    type Output = Option<[Lanes; 2]>;

    #[inline(always)]
    fn run<S: Simd>(self, lanes: LaneField<S>) -> Self::Output {
        let Self { pencil, points, room } = self;
        let (mut a, mut b) = room.split_at_mut(pencil.weight.len());
        for (axis, shifted) in [&mut a, &mut b].into_iter().enumerate() {
            let place = Lanes(from_fn(|lane| -points[lane.min(points.len() - 1)][axis]));
            for at in 0..shifted.len() {
                let [own, weight] = [pencil.coordinates[axis][at], pencil.weight[at]];
                shifted[at] =
                    lanes.reduce(lanes.plus_product(Lanes::all(own), &place, &Lanes::all(weight)));
            }
        }
        // Scaling `a` scales the resultant by a power as high as the degree of `b`. Each such factor
        // joins `owed`, which is paid once for every step by which that degree falls.
        let [mut top, mut bottom, mut owed] = [Lanes::all(1.0); 3];
        let mut scale = pencil.scale;
        while b.len() > 1 {
            let a_degree = a.len() - 1;
            let b_degree = b.len() - 1;
            let a_lead = a[a_degree];
            let b_lead = b[b_degree];
            match b_lead.0.iter().map(|&lead| usize::from(lead == 0.0)).sum() {
                0 => {}
                LANES => {
                    top = lanes.times(&top, &a_lead);
                    bottom = lanes.times(&bottom, &owed);
                    b = &mut b[..b_degree];
                    continue;
                }
                _ => return None,
            }
            if a_degree == b_degree + 1 {
                owed = lanes.times(&owed, &drop_two_terms(lanes, a, b));
                a = &mut a[..b_degree];
            } else {
                drop_one_term(lanes, a, b);
                a = &mut a[..a_degree];
                owed = lanes.times(&owed, &b_lead);
                scale *= [1.0, -1.0][b_degree % 2];
            }
            if a.len() < b.len() {
                // The degrees are consecutive, so their product is even and the swap changes no sign.
                std::mem::swap(&mut a, &mut b);
                bottom = lanes.times(&bottom, &owed);
            }
        }
        for _ in 1..a.len() {
            top = lanes.times(&top, &b[0]);
        }
        let top = lanes.times(&lanes.times(&top, &owed), &Lanes::all(scale));
        Some([top, bottom])
    }
}

/// Scales `a` by the leading coefficient of `b`, and cancels its own with a multiple of `b`.
#[inline(always)]
fn drop_one_term<S: Simd>(lanes: LaneField<S>, a: &mut [Lanes], b: &[Lanes]) {
    let of_a = b[b.len() - 1];
    let of_b = a[a.len() - 1].negated();
    let (low, high) = a.split_at_mut(a.len() - b.len());
    for entry in low {
        *entry = lanes.times(entry, &of_a);
    }
    for (entry, other) in high.iter_mut().zip(b) {
        let sum = lanes.plus_product(Lanes::ZERO, entry, &of_a);
        *entry = lanes.reduce(lanes.plus_product(sum, other, &of_b));
    }
}

/// The same twice in one pass, for the usual case that `a` is one term longer. Returns its factor.
#[inline(always)]
fn drop_two_terms<S: Simd>(lanes: LaneField<S>, a: &mut [Lanes], b: &[Lanes]) -> Lanes {
    let degree = b.len() - 1;
    let lead = b[degree];
    let minus_lead = b[degree].negated();
    let of_a = lanes.times(&lead, &lead);
    let of_shifted = lanes.times(&minus_lead, &a[degree + 1]);
    let next = lanes.plus_product(Lanes::ZERO, &minus_lead, &a[degree]);
    let of_b = lanes.reduce(lanes.plus_product(next, &a[degree + 1], &b[degree - 1]));
    let mut shifted = &Lanes::ZERO;
    for (entry, other) in a[..degree].iter_mut().zip(b) {
        let sum = lanes.plus_product(Lanes::ZERO, entry, &of_a);
        let sum = lanes.plus_product(sum, shifted, &of_shifted);
        *entry = lanes.reduce(lanes.plus_product(sum, other, &of_b));
        shifted = other;
    }
    of_a
}

/// Turns the values at the integer points `(i, j)` with `i + j < count`, listed with `i` running
/// fastest, into a square table that has the coefficient of `xⁱ yʲ` at `j·count + i`. It goes through
/// Newton's form; each pass works on whole rows, then exchanges x and y.
pub(super) fn interpolate_triangle(field: Field, values: &[f64], count: usize) -> Vec<f64> {
    let mut table = vec![0.0; count * count];
    let places = (0..count).flat_map(|j| j * count..(j + 1) * count - j);
    places.zip(values).for_each(|(place, &value)| table[place] = value);
    // Each entry is the reciprocal of its index's factorial.
    let mut scales =
        vec![field.inverse((1..count).fold(1.0, |all, k| field.times(all, k as f64))); count];
    for at in (1..count).rev() {
        scales[at - 1] = field.times(scales[at], at as f64);
    }
    vectorized(
        #[inline(always)]
        || {
            for _ in 0..2 {
                for step in 1..count {
                    for at in (step..count).rev() {
                        let (before, after) = table.split_at_mut(at * count);
                        field.add_multiple(
                            &mut after[..count - at],
                            -1.0,
                            &before[(at - 1) * count..],
                        );
                    }
                }
                for (row, &scale) in table.chunks_exact_mut(count).zip(&scales) {
                    field.scale(row, scale);
                }
                transpose(&mut table, count);
            }
            for _ in 0..2 {
                for node in (1..count).rev() {
                    for at in node..count - 1 {
                        let (before, after) = table.split_at_mut((at + 1) * count);
                        field.add_multiple(
                            &mut before[at * count..],
                            -(node as f64),
                            &after[..count - at - 1],
                        );
                    }
                }
                transpose(&mut table, count);
            }
        },
    );
    table
}

fn transpose(table: &mut [f64], count: usize) {
    for j in 0..count {
        (0..j.min(count - j)).for_each(|i| table.swap(j * count + i, i * count + j));
    }
}
