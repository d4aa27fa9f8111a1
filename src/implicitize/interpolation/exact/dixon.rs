//! The equation of a tensor patch with no base point, as Dixon's determinant.
//!
//! For polynomials f, g and h of bidegree (p, q), take the determinant of their values at (u, v),
//! (a, v) and (a, b), over `(u − a)(v − b)`. Its coefficients form a matrix D(f, g, h) of order 2pq.
//! For the patch `(X/W, Y/W, Z/W)`, the determinant of
//!
//! ```text
//! D(X, Y, Z) − x·D(W, Y, Z) − y·D(X, W, Z) − z·D(X, Y, W)
//! ```
//!
//! is the equation, to the power of the times that the surface is traced, and is zero if there is a
//! base point. It is taken modulo enough primes to pass Hadamard's bound, so it needs no proof.

use std::ops::{AddAssign, Mul, Neg};

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::pencil::{self, DixonMatrix};
use crate::control::limits::MAX_SPACE_DEGREE;
use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::modular::{LANES, MAX_LIFTED_BITS, Primes, Remainders};
use crate::implicitize::interpolation::reduced::degrees;
use crate::parametric::rational::RationalMap;
use crate::poly::{IntegerPolynomial, monomial};

/// An entry sums fewer than two to this many products of three coefficients.
const GROWTH_BITS: usize = 20;
/// A pass over a matrix with this many bits in all takes long enough for a chance to cancel.
const LONG_PASS: usize = 1 << 14;
/// Residues that one task combines.
const RESIDUES_PER_TASK: usize = 1 << 14;

/// `None` if there is a base point, the surface is traced more than once, or its equation lacks the
/// highest power of z. The other methods serve those.
pub(super) fn equation(map: &RationalMap, control: &Control) -> Result<Option<IntegerPolynomial>> {
    let [p, q, _] = degrees(map);
    let order = 2 * p * q;
    let terms = || map.components().flat_map(IntegerPolynomial::terms);
    let has_corner = |corner: [usize; 3]| terms().any(|term| term.0 == corner);
    let bits = map.height();
    let is_within_limits =
        (1..=MAX_SPACE_DEGREE).contains(&order) && 3 * order * bits <= MAX_LIFTED_BITS / 2;
    if !is_within_limits
        || ![[0, 0, 0], [p, 0, 0], [0, q, 0], [p, q, 0]].into_iter().all(has_corner)
    {
        return Ok(None);
    }

    // The matrices, without the factors that a row or a column shares.
    memory::require(16 * order * order * (3 * bits / 8 + size_of::<IBig>()))?;
    let mut entries = if 3 * bits + GROWTH_BITS < i128::BITS as usize {
        let short = |value: &IBig| i128::try_from(value).expect("its size was checked");
        let entries = matrices(map, [p, q], short, control)?;
        entries.into_iter().map(|entry| entry.map(IBig::from)).collect()
    } else {
        matrices(map, [p, q], IBig::clone, control)?
    };
    for line in 0..order {
        cancel(&mut entries, (0..order).map(|column| line * order + column));
        cancel(&mut entries, (0..order).map(|row| row * order + line));
        if order * order * bits > LONG_PASS {
            control.check()?;
        }
    }
    let pencil = DixonMatrix::new(order, &entries)?;

    // The determinant modulo each prime. A first batch for each thread shows whether the method
    // applies.
    let needed = hadamard_bits(order, &entries) + 1.0;
    let mut primes = Primes::sequence(0);
    let mut fields = Vec::new();
    let mut held = 0.0;
    let mut used = 0;
    while held <= needed || !fields.len().is_multiple_of(LANES) {
        let field = primes.next_field()?;
        used += usize::from(held <= needed);
        held += f64::from(field.prime()).log2();
        fields.push(field);
    }
    let batches = fields.as_chunks::<LANES>().0;
    let (first, later) = batches.split_at(control.threads().min(batches.len()));
    let mut images = Vec::new();
    for wave in [first, later] {
        let found = control.map(wave, |batch, inner| pencil::determinant(&pencil, batch, inner))?;
        let Some(found) = found.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        images.extend(found);
    }

    // Back to the integers.
    let inner = control.nested();
    let remainders = Remainders::new(&fields[..used], &inner)?;
    let exponents = monomial::exponents(3, order);
    memory::require(3 * exponents.len() * (needed as usize / 8 + size_of::<IBig>()))?;
    let coefficients =
        inner.map_chunks(exponents.len(), RESIDUES_PER_TASK / used + 1, |range, _| {
            Ok(range
                .map(|term| {
                    remainders.integer(|prime| images[prime / LANES][term].0[prime % LANES])
                })
                .collect())
        })?;
    Ok(Some(IntegerPolynomial::from_terms(exponents.into_iter().zip(coefficients)).primitive()))
}

/// Powers of u, v, a and b, and a coefficient.
type Term<T> = ([usize; 4], T);

/// By rows, the coefficients of 1, x, y and z in each entry.
fn matrices<T>(
    map: &RationalMap,
    [p, q]: [usize; 2],
    convert: impl Fn(&IBig) -> T,
    control: &Control,
) -> Result<Vec<[T; 4]>>
where
    T: Clone + Default + PartialEq + AddAssign + Neg<Output = T>,
    for<'a> &'a T: Mul<Output = T>,
{
    // Differences of the three rows take the divisor out: of a term uⁱvʲ there remain
    // `(uⁱ − aⁱ)/(u − a)·vʲ`, `aⁱ·(vʲ − bʲ)/(v − b)` and `aⁱbʲ`.
    let rows = |part: &IntegerPolynomial| {
        let mut rows: [Vec<Term<T>>; 3] = Default::default();
        for &([i, j, _], ref coefficient) in part.terms() {
            let value = convert(coefficient);
            rows[0].extend((0..i).map(|k| ([k, j, i - 1 - k, 0], value.clone())));
            rows[1].extend((0..j).map(|k| ([0, k, i, j - 1 - k], value.clone())));
            rows[2].push(([0, 0, i, j], value));
        }
        rows
    };
    let parts: Vec<_> = map.components().map(rows).collect();
    let bits = map.height();

    // A row of the matrix has powers of u and v, and a column those of a and b. Places add as powers do.
    let order = 2 * p * q;
    let place = |[u, v, a, b]: [usize; 4]| (u * 2 * q + v) * order + a * q + b;
    let minor = |f: usize, g: usize| {
        let mut sums = vec![T::default(); order * order];
        for (first, second, is_negative) in [(f, g, false), (g, f, true)] {
            for (left, c) in &parts[first][0] {
                let factor = if is_negative { -c.clone() } else { c.clone() };
                parts[second][1]
                    .iter()
                    .for_each(|(right, d)| sums[place(*left) + place(*right)] += &factor * d);
            }
        }
        let nonzero = sums.into_iter().enumerate().filter(|sum| sum.1 != T::default());
        nonzero.map(|(at, sum)| (at, [at % order / q, at % q], sum)).collect::<Vec<_>>()
    };

    // Expanding along the third row, each minor of two components meets each of the other two.
    // Powers of a past 2p − 1 and of b past q − 1 cancel in the end, and are left out.
    let mut entries = vec![std::array::from_fn(|_| T::default()); order * order];
    for [f, g, h, absent] in
        [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2], [1, 2, 0, 3], [1, 3, 0, 2], [2, 3, 0, 1]]
    {
        let sums = minor(f, g);
        for (third, left_out) in [(h, absent), (absent, h)] {
            // The sign sorts f, g and the third, and then gives the cofactor of what is left out.
            let swaps = usize::from(third < f) + usize::from(third < g) + left_out;
            let slot = (left_out + 1) % 4;
            for &([_, _, i, j], ref c) in &parts[third][2] {
                let factor = if swaps % 2 == 0 { -c.clone() } else { c.clone() };
                for &(at, [a, b], ref sum) in &sums {
                    if a + i < 2 * p && b + j < q {
                        entries[at + i * q + j][slot] += sum * &factor;
                    }
                }
                if order * order * bits > LONG_PASS {
                    control.check()?;
                }
            }
        }
    }
    Ok(entries)
}

/// Divides some entries by the greatest common divisor of their coefficients.
fn cancel(entries: &mut [[IBig; 4]], places: impl Iterator<Item = usize> + Clone) {
    let mut divisor = UBig::ZERO;
    for value in places.clone().flat_map(|at| &entries[at]).filter(|value| !value.is_zero()) {
        divisor = divisor.gcd(value.unsigned_abs());
        if divisor.is_one() {
            return;
        }
    }
    if !divisor.is_zero() {
        places.for_each(|at| entries[at].iter_mut().for_each(|value| *value /= &divisor));
    }
}

/// No coefficient of the determinant exceeds its largest value for `|x| = |y| = |z| = 1`, and that
/// does not exceed the product of the rows' lengths.
fn hadamard_bits(order: usize, entries: &[[IBig; 4]]) -> f64 {
    let row_bits = |row: &[[IBig; 4]]| {
        let longest = row.as_flattened().iter().map(BitTest::bit_len).max().unwrap_or(0);
        let dropped = longest.saturating_sub(f64::MANTISSA_DIGITS as usize);
        let above = |value: &IBig| (value >> dropped).to_f64().value().abs() + 1.0;
        let squares: f64 =
            row.iter().map(|entry| entry.iter().map(above).sum::<f64>().powi(2)).sum();
        dropped as f64 + 0.5 * squares.log2()
    };
    // The extra bit covers the rounding of these sums.
    1.0 + entries.chunks(order).map(row_bits).sum::<f64>()
}
