//! The value and derivatives of a net: each variable's basis is built by the recurrence
//! `Bᵢⁿ = x·Bᵢ₋₁ⁿ⁻¹ + (1 − x)·Bᵢⁿ⁻¹`, and the variables are summed out one after another.

use pulp::{Arch, Simd, WithSimd};

use super::coefficient::Coefficient;
use super::degrees::Degrees;
use crate::geometry::from_fn;

/// Basis functions, of all variables together, that are kept on the stack.
const SHORT: usize = 24;

/// A net's value at a site, and its derivative along each axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NetJet<C, const N: usize> {
    pub value: C,
    pub slopes: [C; N],
}

impl<const N: usize> Degrees<N> {
    /// `at` may lie outside the unit cube.
    pub fn jet<C: Coefficient>(self, values: &[C], at: [f64; N]) -> NetJet<C, N> {
        Arch::new().dispatch(Evaluation { degrees: self, values, at })
    }

    /// The same in the caller's own code, where constant degrees unroll it. `room` takes the basis
    /// functions: the total degree and four more.
    #[inline(always)]
    pub fn inline_jet<C: Coefficient>(
        self,
        values: &[C],
        at: [f64; N],
        room: &mut [[f64; 2]],
    ) -> NetJet<C, N> {
        const { assert!(1 <= N && N <= 4) };
        let degree = |axis: usize| if axis < N { self.0[axis] } else { 0 };
        let (first, room) = room.split_at_mut(degree(0) + 1);
        let (second, room) = room.split_at_mut(degree(1) + 1);
        let (third, room) = room.split_at_mut(degree(2) + 1);
        let fourth = &mut room[..=degree(3)];
        let coordinate = |axis: usize| if axis < N { at[axis] } else { 0.0 };
        fill_basis(first, coordinate(0));
        fill_basis(second, coordinate(1));
        fill_basis(third, coordinate(2));
        fill_basis(fourth, coordinate(3));

        // The value, and then the four derivatives.
        let mut sums = [C::ZERO; 5];
        let size = first.len() * second.len();
        if N <= 2 {
            sums[..3].copy_from_slice(&sheet_jet(&values[..size], first, second));
        } else {
            for (l, &[d, d_slope]) in fourth.iter().enumerate() {
                for (k, &[c, c_slope]) in third.iter().enumerate() {
                    let sheet = &values[(l * third.len() + k) * size..][..size];
                    let sheet = sheet_jet(sheet, first, second);
                    for part in 0..3 {
                        sums[part] = sums[part].plus(c * d, sheet[part]);
                    }
                    sums[3] = sums[3].plus(c_slope * d, sheet[0]);
                    sums[4] = sums[4].plus(c * d_slope, sheet[0]);
                }
            }
        }
        NetJet { value: sums[0], slopes: from_fn(|axis| sums[axis + 1]) }
    }
}

impl Degrees<2> {
    /// Entry `[a][b]` is the derivative of order a along the first axis and b along the second, for
    /// `a + b < K`.
    pub fn derivatives<C: Coefficient, const K: usize>(
        self,
        values: &[C],
        at: [f64; 2],
    ) -> [[C; K]; K] {
        Arch::new().dispatch(SheetEvaluation { degrees: self, values, at })
    }

    #[inline(always)]
    fn derivatives_with<C: Coefficient, const K: usize>(
        self,
        values: &[C],
        at: [f64; 2],
        room: &mut [[f64; K]],
    ) -> [[C; K]; K] {
        let (first, room) = room.split_at_mut(self.0[0] + 1);
        let second = &mut room[..=self.0[1]];
        fill_basis(first, at[0]);
        fill_basis(second, at[1]);
        sheet_derivatives(values, first, second)
    }
}

/// The value and both derivatives of a net in two variables, given their bases.
#[inline(always)]
fn sheet_jet<C: Coefficient>(values: &[C], first: &[[f64; 2]], second: &[[f64; 2]]) -> [C; 3] {
    let [[value, along_second], [along_first, _]] = sheet_derivatives(values, first, second);
    [value, along_first, along_second]
}

/// [`Degrees::derivatives`], given both bases.
#[inline(always)]
fn sheet_derivatives<C: Coefficient, const K: usize>(
    values: &[C],
    first: &[[f64; K]],
    second: &[[f64; K]],
) -> [[C; K]; K] {
    let mut sums = [[C::ZERO; K]; K];
    for (j, outer) in second.iter().enumerate() {
        let row = &values[j * first.len()..][..first.len()];
        let mut of_row = [C::ZERO; K];
        for i in 0..first.len() {
            for a in 0..K {
                of_row[a] = of_row[a].plus(first[i][a], row[i]);
            }
        }
        for a in 0..K {
            for b in 0..K - a {
                sums[a][b] = sums[a][b].plus(outer[b], of_row[a]);
            }
        }
    }
    sums
}

/// A call of [`Degrees::jet`], compiled for each instruction set.
struct Evaluation<'a, C, const N: usize> {
    degrees: Degrees<N>,
    values: &'a [C],
    at: [f64; N],
}

impl<C: Coefficient, const N: usize> WithSimd for Evaluation<'_, C, N> {
    type Output = NetJet<C, N>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> NetJet<C, N> {
        let Self { degrees, values, at } = self;
        let room = degrees.total() + 4;
        if N == 2 && degrees == Degrees([3; N]) {
            // Constant degrees let the compiler unroll a bicubic.
            Degrees([3; N]).inline_jet(values, at, &mut [[0.0; 2]; 10])
        } else if room <= SHORT {
            degrees.inline_jet(values, at, &mut [[0.0; 2]; SHORT])
        } else {
            degrees.inline_jet(values, at, &mut vec![[0.0; 2]; room])
        }
    }
}

/// A call of [`Degrees::derivatives`], likewise.
struct SheetEvaluation<'a, C, const K: usize> {
    degrees: Degrees<2>,
    values: &'a [C],
    at: [f64; 2],
}

impl<C: Coefficient, const K: usize> WithSimd for SheetEvaluation<'_, C, K> {
    type Output = [[C; K]; K];

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> [[C; K]; K] {
        let Self { degrees, values, at } = self;
        let room = degrees.total() + 2;
        if degrees == Degrees([3; 2]) {
            Degrees([3; 2]).derivatives_with(values, at, &mut [[0.0; K]; 8])
        } else if room <= SHORT {
            degrees.derivatives_with(values, at, &mut [[0.0; K]; SHORT])
        } else {
            degrees.derivatives_with(values, at, &mut vec![[0.0; K]; room])
        }
    }
}

/// Each Bernstein polynomial, with its derivatives of order below `K`. One degree up, the derivative
/// of `Bᵢⁿ` is `n·(Bᵢ₋₁ⁿ⁻¹ − Bᵢⁿ⁻¹)`.
#[inline(always)]
fn fill_basis<const K: usize>(basis: &mut [[f64; K]], x: f64) {
    basis[0] = from_fn(|order| f64::from(order == 0));
    for level in 1..basis.len() {
        let n = level as f64;
        let mut left = [0.0; K];
        for entry in &mut basis[..level] {
            let own = *entry;
            *entry = from_fn(|order| match order {
                0 => x * left[0] + (1.0 - x) * own[0],
                _ => n * (left[order - 1] - own[order - 1]),
            });
            left = own;
        }
        basis[level] = from_fn(|order| if order == 0 { x * left[0] } else { n * left[order - 1] });
    }
}
