//! The coefficients of an outline's integer resultant, modulo sixteen primes at once.
//!
//! The point enters `P = 2zⁿ(x(z) − X)` and `Q = 2zⁿ(y(z) − Y)` only at zⁿ. With subscripts for the
//! lowest and highest coefficient, Schur's step
//!
//! ```text
//! P ← Q_top·P − P_top·Q,    Q ← (P₀·Q − Q₀·P) / z
//! ```
//!
//! lowers both degrees, and scales the resultant by a power of `P_top·Q₀ − P₀·Q_top`. For n steps
//! those ends do not depend on the point. That leaves two moving lines of degree n: a μ-basis (Cox,
//! Sederberg and Chen, *The moving line ideal basis of planar rational curves*, 1998). Euclid's
//! algorithm on them takes a quarter of the work at each node of the interpolation.
//!
//! No constant factor is tracked. The top degree of the resultant is known to be
//! `(2·|(a − ib)·Y − (c − id)·X|)²ⁿ`, for the top harmonic `a b c d`, and that sets the scale.

use std::array::from_fn;

use pulp::{Arch, Simd, WithSimd};

use super::integers::IntegerOutline;
use super::moduli::{LaneRing, Moduli};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::exact::modular::{LANES, Lanes};
use crate::poly::monomial;

/// The first node. Symmetric outlines are special on the axes and diagonals, which no node meets.
const FIRST_NODE: [f64; 2] = [1009.0, 7919.0];
/// Up to this degree, a whole block takes under a millisecond and needs no polls.
const QUICK_ORDER: usize = 24;
const ONE: Lanes = Lanes::all(1.0);

/// For each prime, the coefficients in graded order. There are none where a leading coefficient
/// vanishes, by chance or because the outline is special.
pub(super) fn residues(
    outline: &IntegerOutline,
    moduli: &Moduli,
    control: &Control,
) -> Result<[Option<Vec<f64>>; LANES]> {
    let order = outline.order();
    let (mut table, is_whole) = Arch::new().dispatch(Interpolation { outline, moduli, control })?;

    // Scale by whichever pure top power is not zero.
    let [a, b, c, d] = outline.rows[order / 2 - 1];
    let uses_y = a != 0.0 || b != 0.0;
    let pair = if uses_y { [a, b] } else { [c, d] };
    let powers = if uses_y { [0, order, 0] } else { [order, 0, 0] };
    let ring = LaneRing { simd: pulp::Scalar::new(), moduli };
    let [u, v] = pair.map(|entry| ring.residue(2.0 * entry));
    let square = ring.dot([(&u, &u), (&v, &v)]);
    let found = table[monomial::index(2, powers)];
    let scales = Lanes(from_fn(|lane| {
        let field = moduli.fields[lane];
        field.times(field.power(square.0[lane], order as u32 / 2), field.inverse(found.0[lane]))
    }));
    table.iter_mut().for_each(|entry| *entry = ring.times(entry, &scales));

    memory::require(size_of_val(&table[..]))?;
    let is_good = |lane: usize| is_whole.0[lane] != 0.0 && scales.0[lane] != 0.0;
    Ok(from_fn(|lane| is_good(lane).then(|| table.iter().map(|entry| entry.0[lane]).collect())))
}

/// One coefficient of a moving line: its parts in 1, X and Y.
type Linear = [Lanes; 3];

struct Interpolation<'a> {
    outline: &'a IntegerOutline,
    moduli: &'a Moduli,
    control: &'a Control,
}

impl WithSimd for Interpolation<'_> {
    /// A multiple of the coefficients, and a number that is zero where they are void.
    type Output = Result<(Vec<Lanes>, Lanes)>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let ring = LaneRing { simd, moduli: self.moduli };
        let order = self.outline.order();
        let lines = moving_lines(ring, &self.outline.rows);

        // The resultant at the node (i, j), for i + j ≤ 2n, in the place of the monomial xⁱyʲ.
        let count = monomial::count(2, order);
        let mut table = memory::with_capacity(count)?;
        let mut denominators = memory::with_capacity(count)?;
        let mut at_node = [0, 1].map(|_| vec![Lanes::ZERO; order / 2 + 1]);
        for degree in 0..=order {
            if order > QUICK_ORDER {
                self.control.check()?;
            }
            for j in 0..=degree {
                let x = Lanes::all(FIRST_NODE[0] + (degree - j) as f64);
                let y = Lanes::all(FIRST_NODE[1] + j as f64);
                for (line, values) in lines.iter().zip(&mut at_node) {
                    for ([constant, per_x, per_y], value) in line.iter().zip(values) {
                        *value = ring.sum(*constant, [(per_x, &x), (per_y, &y)]);
                    }
                }
                let [a, b] = &mut at_node;
                let [numerator, denominator] = resultant(ring, a, b);
                table.push(numerator);
                denominators.push(denominator);
            }
        }

        // Multiply each by all the other denominators: those before it, then those after.
        let mut before = ONE;
        let mut after = ONE;
        for k in 0..count {
            let mirrored = count - 1 - k;
            table[k] = ring.times(&table[k], &before);
            table[mirrored] = ring.times(&table[mirrored], &after);
            before = ring.times(&before, &denominators[k]);
            after = ring.times(&after, &denominators[mirrored]);
        }

        interpolate(ring, &mut table, order);
        Ok((table, before))
    }
}

/// P and Q after n of Schur's steps, lowest power first.
#[inline(always)]
fn moving_lines<S: Simd>(ring: LaneRing<S>, rows: &[[f64; 4]]) -> [Vec<Linear>; 2] {
    // 2(a cos kt + b sin kt) = (a − ib)·zᵏ + (a + ib)·z⁻ᵏ.
    let n = rows.len();
    let mut lines = [0, 1].map(|_| vec![[Lanes::ZERO; 3]; 2 * n + 1]);
    for (axis, line) in lines.iter_mut().enumerate() {
        line[n][1 + axis] = Lanes::all(-2.0);
        for k in 1..=n {
            let a = ring.residue(rows[k - 1][2 * axis]);
            let b = ring.residue(rows[k - 1][2 * axis + 1]);
            line[n + k][0] = ring.sum(a, [(&ring.moduli.i, &b.negated())]);
            line[n - k][0] = ring.sum(a, [(&ring.moduli.i, &b)]);
        }
    }

    let [p, q] = &mut lines;
    for top in (n + 1..=2 * n).rev() {
        let [q_top, minus_p_top] = [q[top][0], p[top][0].negated()];
        let [p_first, minus_q_first] = [p[0][0], q[0][0].negated()];
        for k in 0..top {
            for part in 0..3 {
                p[k][part] = ring.dot([(&q_top, &p[k][part]), (&minus_p_top, &q[k][part])]);
                q[k][part] =
                    ring.dot([(&p_first, &q[k + 1][part]), (&minus_q_first, &p[k + 1][part])]);
            }
        }
        p.pop();
        q.pop();
    }
    lines
}

/// The resultant of two polynomials of one degree, up to a fixed sign, as a numerator and a
/// denominator. The denominator is zero if a remainder has too low a degree.
///
/// With l the leading coefficient of b, of degree d, `l²·a mod b` takes the place of a and
/// multiplies the resultant by `l^(2d − 2)`.
#[inline(always)]
fn resultant<'a, S: Simd>(
    ring: LaneRing<S>,
    mut a: &'a mut [Lanes],
    mut b: &'a mut [Lanes],
) -> [Lanes; 2] {
    // Lower b by one degree.
    let n = a.len() - 1;
    let mut owed = a[n];
    let minus_top = b[n].negated();
    for (entry, other) in b[..n].iter_mut().zip(&*a) {
        *entry = ring.dot([(entry, &owed), (other, &minus_top)]);
    }

    // Each factor joins `owed`, which is paid once for every later step.
    let mut denominator = ONE;
    for d in (1..n).rev() {
        let minus_lead = b[d].negated();
        let of_a = ring.times(&minus_lead, &minus_lead);
        let of_shifted = ring.times(&minus_lead, &a[d + 1]);
        let of_b = ring.dot([(&minus_lead, &a[d]), (&a[d + 1], &b[d - 1])]);
        let mut shifted = &Lanes::ZERO;
        for (entry, other) in a[..d].iter_mut().zip(&b[..d]) {
            *entry = ring.dot([(entry, &of_a), (shifted, &of_shifted), (other, &of_b)]);
            shifted = other;
        }
        denominator = ring.times(&denominator, &owed);
        owed = ring.times(&owed, &of_a);
        std::mem::swap(&mut a, &mut b);
    }
    [b[0], denominator]
}

/// Turns the values at the nodes into a multiple of the coefficients, through Newton's form.
#[inline(always)]
fn interpolate<S: Simd>(ring: LaneRing<S>, table: &mut [Lanes], order: usize) {
    // Forward differences are divided by k!, or here multiplied by order!/k!.
    let mut scales = vec![ONE; order + 1];
    for k in (0..order).rev() {
        scales[k] = ring.times(&scales[k + 1], &Lanes::all((k + 1) as f64));
    }
    let minus_one = ONE.negated();
    let mut line = Vec::with_capacity(order + 1);
    for (is_newton, axis) in [(false, 0), (false, 1), (true, 0), (true, 1)] {
        for across in 0..=order {
            let place = |k: usize| monomial::index(2, [[k, across, 0], [across, k, 0]][axis]);
            let last = order - across;
            line.clear();
            line.extend((0..=last).map(|k| table[place(k)]));
            if is_newton {
                // Multiply out, from the innermost factor.
                for node in (0..last).rev() {
                    let minus_node = Lanes::all(-FIRST_NODE[axis] - node as f64);
                    for k in node..last {
                        line[k] = ring.sum(line[k], [(&line[k + 1], &minus_node)]);
                    }
                }
            } else {
                for step in 1..=last {
                    for k in (step..=last).rev() {
                        line[k] = ring.sum(line[k], [(&line[k - 1], &minus_one)]);
                    }
                }
                for k in 0..=last {
                    line[k] = ring.times(&line[k], &scales[k]);
                }
            }
            for k in 0..=last {
                table[place(k)] = line[k];
            }
        }
    }
}
