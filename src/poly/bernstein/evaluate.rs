//! The value and first derivatives of a net: each variable's basis is built by the recurrence
//! `Bᵢⁿ = x·Bᵢ₋₁ⁿ⁻¹ + (1 − x)·Bᵢⁿ⁻¹`, and the variables are summed out one after another.

use pulp::{Arch, Simd, WithSimd};

use super::coefficient::{Coefficient, from_fn};
use super::degrees::Degrees;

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

    /// `room` takes the basis functions.
    #[inline(always)]
    fn jet_with<C: Coefficient>(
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

/// The value and both derivatives of a net in two variables, given their bases.
#[inline(always)]
fn sheet_jet<C: Coefficient>(values: &[C], first: &[[f64; 2]], second: &[[f64; 2]]) -> [C; 3] {
    let mut sums = [C::ZERO; 3];
    for (j, &[b, b_slope]) in second.iter().enumerate() {
        let row = &values[j * first.len()..][..first.len()];
        let mut value = C::ZERO;
        let mut slope = C::ZERO;
        for i in 0..first.len() {
            value = value.plus(first[i][0], row[i]);
            slope = slope.plus(first[i][1], row[i]);
        }
        sums = [sums[0].plus(b, value), sums[1].plus(b, slope), sums[2].plus(b_slope, value)];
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
            Degrees([3; N]).jet_with(values, at, &mut [[0.0; 2]; 10])
        } else if room <= SHORT {
            degrees.jet_with(values, at, &mut [[0.0; 2]; SHORT])
        } else {
            degrees.jet_with(values, at, &mut vec![[0.0; 2]; room])
        }
    }
}

/// The value and derivative of each Bernstein polynomial.
#[inline(always)]
fn fill_basis(basis: &mut [[f64; 2]], x: f64) {
    let degree = basis.len() - 1;
    basis[0] = [1.0, 0.0];
    for level in 1..=degree {
        let mut left = 0.0;
        for entry in &mut basis[..level] {
            let own = entry[0];
            *entry = [x * left + (1.0 - x) * own, degree as f64 * (left - own)];
            left = own;
        }
        basis[level] = [x * left, degree as f64 * left];
    }
}
