//! Horner's rule in two or three variables, with derivatives: the one evaluator of polynomials, for
//! single doubles and for SIMD lanes alike.
//!
//! The polynomial is nested as `f = Σ zᵏ gₖ`, `g = Σ yʲ hⱼ`, `h = Σ xⁱ cᵢ`, and each sum is built
//! from its highest power down by the step `s ← s·v + term`. Differentiating that step gives
//! `s′ ← s′·v + s` and `½s″ ← ½s″·v + s′` (Knuth, *Seminumerical Algorithms*, 4.6.4).

use std::array::from_fn;

use super::monomial;
use crate::geometry::Jet;

/// What Horner's rule needs of a kind of number.
pub(super) trait Arithmetic: Copy {
    type Number: Copy;

    fn constant(self, value: f64) -> Self::Number;

    /// `a · b + c`, fused or not.
    fn mul_add(self, a: Self::Number, b: &Self::Number, c: Self::Number) -> Self::Number;
}

/// Plain doubles.
#[derive(Clone, Copy)]
pub(super) struct Scalar;

impl Arithmetic for Scalar {
    type Number = f64;

    #[inline(always)]
    fn constant(self, value: f64) -> f64 {
        value
    }

    #[inline(always)]
    fn mul_add(self, a: f64, b: &f64, c: f64) -> f64 {
        a * b + c
    }
}

/// A value and its derivatives. Those above the order asked for stay zero.
pub(super) struct Partials<N> {
    pub value: N,
    pub gradient: [N; 3],
    /// The lower triangle of the Hessian, with its diagonal halved.
    second: [[N; 3]; 3],
}

impl<N: Copy> Partials<N> {
    #[inline(always)]
    fn constant<A: Arithmetic<Number = N>>(numbers: A, value: f64) -> Self {
        let zero = numbers.constant(0.0);
        Self { value: numbers.constant(value), gradient: [zero; 3], second: [[zero; 3]; 3] }
    }

    /// `self ← self · variable + term`. The variable is that of `AXIS`, and `term` depends only on
    /// the axes before it.
    #[inline(always)]
    fn step<A: Arithmetic<Number = N>, const ORDER: usize, const AXIS: usize>(
        &mut self,
        numbers: A,
        variable: &N,
        term: &Self,
    ) {
        if ORDER >= 2 {
            for a in 0..AXIS {
                for b in 0..a + 1 {
                    self.second[a][b] =
                        numbers.mul_add(self.second[a][b], variable, term.second[a][b]);
                }
            }
            for a in 0..AXIS + 1 {
                self.second[AXIS][a] =
                    numbers.mul_add(self.second[AXIS][a], variable, self.gradient[a]);
            }
        }
        if ORDER >= 1 {
            for a in 0..AXIS {
                self.gradient[a] = numbers.mul_add(self.gradient[a], variable, term.gradient[a]);
            }
            self.gradient[AXIS] = numbers.mul_add(self.gradient[AXIS], variable, self.value);
        }
        self.value = numbers.mul_add(self.value, variable, term.value);
    }
}

impl Partials<f64> {
    #[inline(always)]
    pub(super) fn into_jet(self) -> Jet {
        let entry = |a: usize, b: usize| match a == b {
            true => 2.0 * self.second[a][a],
            false => self.second[a.max(b)][a.min(b)],
        };
        let hessian = from_fn(|a| from_fn(|b| entry(a, b)));
        Jet { value: self.value, gradient: self.gradient, hessian }
    }
}

/// Coefficients in graded order, put in the order that [`evaluate`] reads them: z outermost, each
/// power descending.
pub(super) fn nest(dimension: usize, degree: usize, graded: &[f64]) -> Vec<f64> {
    let highest_z = if dimension == 2 { 0 } else { degree };
    let mut nested = Vec::with_capacity(graded.len());
    for k in (0..=highest_z).rev() {
        for j in (0..=degree - k).rev() {
            let row = (0..=degree - k - j).rev();
            nested.extend(row.map(|i| graded[monomial::index(dimension, [i, j, k])]));
        }
    }
    nested
}

/// A polynomial in `D` variables, and its derivatives up to `ORDER`.
#[inline(always)]
pub(super) fn evaluate<A: Arithmetic, const D: usize, const ORDER: usize>(
    numbers: A,
    degree: usize,
    nested: &[f64],
    [x, y, z]: &[A::Number; 3],
) -> Partials<A::Number> {
    let mut unread = nested;
    let mut f = Partials::constant(numbers, 0.0);
    // In the plane there is only the last slice, that of z⁰.
    let first_slice = if D == 2 { degree } else { 0 };
    for slice_degree in first_slice..degree + 1 {
        let mut g = Partials::constant(numbers, unread[0]);
        unread = &unread[1..];
        for row_degree in 1..slice_degree + 1 {
            let row = &unread[..row_degree + 1];
            unread = &unread[row_degree + 1..];

            // The first step is written out, which saves multiplying zeros.
            let mut h = Partials::constant(numbers, row[0]);
            h.gradient[0] = h.value;
            h.value = numbers.mul_add(h.value, x, numbers.constant(row[1]));
            for &coefficient in &row[2..] {
                h.step::<A, ORDER, 0>(numbers, x, &Partials::constant(numbers, coefficient));
            }
            g.step::<A, ORDER, 1>(numbers, y, &h);
        }
        if D == 2 {
            return g;
        }
        f.step::<A, ORDER, 2>(numbers, z, &g);
    }
    f
}
