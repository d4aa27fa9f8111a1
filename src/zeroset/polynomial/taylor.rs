//! Taylor expansions of a polynomial, and what they prove on a box.
//!
//! An expansion has far fewer terms than a tensor Bernstein form, needs no parent cell, and carries
//! only the rounding of its own neighbourhood, which matters in an unbounded search. It is found by
//! repeated synthetic division along each axis (Shaw and Traub, 1974).
//!
//! On the box `centre + half ∘ d` the polynomial is `Σ t[e] dᵉ`, with d in [−1, 1]³. The terms up to
//! degree 1 give a slab's value and slope. Each other term adds `|t[e]|` to its slack, or half of
//! that if all its powers are even, and `e[k]·|t[e]|` to how far the derivative by `d[k]` may stray.

use std::array::from_fn;

use pulp::{Arch, Simd, WithSimd};

use crate::geometry::{Bounds, Point, vector};
use crate::poly::{Exponent, monomial};
use crate::zeroset::function::Enclosure;
use crate::zeroset::slab::Slab;
use crate::zeroset::units::power_of_two;

/// Past this distance from the origin, an expansion is scaled down so that it cannot overflow.
const UNSCALED_REACH: f64 = 2.0;

/// The tables for all polynomials of one dimension and degree.
pub(super) struct Taylor {
    dimension: usize,
    degree: usize,
    pub exponents: Vec<Exponent>,
    /// Per axis, each monomial that has it, after the one a power lower; highest powers first.
    pub steps: [Vec<[u32; 2]>; 3],
    /// Per axis, how many steps each sweep of synthetic division takes.
    sweeps: [Vec<usize>; 3],
}

impl Taylor {
    pub fn new(dimension: usize, degree: usize) -> Self {
        let exponents = monomial::exponents(dimension, degree);
        let mut steps: [Vec<[u32; 2]>; 3] = Default::default();
        let mut sweeps: [Vec<usize>; 3] = Default::default();
        for axis in 0..dimension {
            for power in (1..=degree).rev() {
                for (index, exponent) in exponents.iter().enumerate() {
                    if exponent[axis] == power {
                        let mut lower = *exponent;
                        lower[axis] -= 1;
                        steps[axis].push([monomial::index(dimension, lower) as u32, index as u32]);
                    }
                }
                sweeps[axis].insert(0, steps[axis].len());
            }
        }
        Self { dimension, degree, exponents, steps, sweeps }
    }

    /// The powers of a number, from 0 to the degree.
    pub fn powers(&self, base: f64) -> Vec<f64> {
        let mut powers = vec![1.0; self.degree + 1];
        (1..powers.len()).for_each(|k| powers[k] = powers[k - 1] * base);
        powers
    }

    /// The coefficients about `centre`.
    pub fn expand(&self, coefficients: &[f64], centre: Point) -> Vec<f64> {
        let mut terms = coefficients.to_vec();
        self.shift::<1>(terms.as_chunks_mut().0, centre.map(|entry| [entry]));
        terms
    }

    /// Moves the origin of `N` polynomials side by side.
    #[inline(always)]
    fn shift<const N: usize>(&self, terms: &mut [[f64; N]], centres: [[f64; N]; 3]) {
        for axis in 0..3 {
            let centre = centres[axis];
            if centre == [0.0; N] {
                continue;
            }
            for &count in &self.sweeps[axis] {
                for &[target, source] in &self.steps[axis][..count] {
                    let higher = terms[source as usize];
                    let lower = &mut terms[target as usize];
                    for lane in 0..N {
                        lower[lane] += centre[lane] * higher[lane];
                    }
                }
            }
        }
    }

    /// Bounds on `N` boxes of one size, each in a SIMD lane of its own. `noise` bounds the error of
    /// each coefficient.
    pub fn enclose<const N: usize>(
        &self,
        coefficients: &[f64],
        noise: &[f64],
        cells: [Bounds; N],
    ) -> [Enclosure; N] {
        let whole = cells.into_iter().fold(cells[0], Bounds::union);
        let reach = whole.reach().into_iter().fold(0.0, f64::max);
        let shrink = if reach > UNSCALED_REACH { 1.0 / power_of_two(reach) } else { 1.0 };
        let half: Point = from_fn(|k| cells.iter().map(|cell| cell.half()[k]).fold(0.0, f64::max));
        let halves = half.map(|entry| self.powers(shrink * entry));
        let shrinks = self.powers(shrink);
        let centres = from_fn(|k| cells.map(|cell| shrink * cell.centre()[k]));
        let fars: [Vec<[f64; N]>; 3] = from_fn(|k| {
            let far = cells.map(|cell| shrink * cell.reach()[k]);
            let next = |power: &[f64; N]| Some(from_fn(|lane| power[lane] * far[lane]));
            std::iter::successors(Some([1.0; N]), next).take(self.degree + 1).collect()
        });
        let mut terms = vec![[0.0; N]; coefficients.len()];

        let work = Shift {
            taylor: self,
            coefficients,
            noise,
            shrinks,
            halves,
            fars,
            centres,
            terms: &mut terms,
        };
        let sums = Arch::new().dispatch(work);

        from_fn(|lane| {
            let linear = |k: usize| terms.get(1 + k).filter(|_| k < self.dimension);
            let slope: Point =
                from_fn(|k| linear(k).map_or(0.0, |term| term[lane] * (shrink * half[k])));
            let variation = sums.slack[lane] + slope.iter().map(|entry| entry.abs()).sum::<f64>();
            let value = terms[0][lane] + sums.offset[lane];
            Enclosure {
                slab: Slab { value, slope, slack: sums.slack[lane] + sums.noise[lane] },
                bend: vector::norm(from_fn(|k| sums.bend[k][lane])),
                lost: variation <= sums.noise[lane],
            }
        })
    }
}

/// The part of an enclosure that runs in SIMD. Closures would lose that target, so it has plain loops.
struct Shift<'a, const N: usize> {
    taylor: &'a Taylor,
    coefficients: &'a [f64],
    noise: &'a [f64],
    /// The powers of the scale, of the boxes' half-widths, and of their farthest coordinates.
    shrinks: Vec<f64>,
    halves: [Vec<f64>; 3],
    fars: [Vec<[f64; N]>; 3],
    centres: [[f64; N]; 3],
    /// It leaves the expansions here.
    terms: &'a mut [[f64; N]],
}

impl<const N: usize> WithSimd for Shift<'_, N> {
    type Output = Sums<N>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Sums<N> {
        let Self { taylor, coefficients, noise, shrinks, halves, fars, centres, terms } = self;

        // Scale, and bound the rounding at the farthest corner.
        let mut sums = Sums::new();
        for index in 0..terms.len() {
            let [i, j, k] = taylor.exponents[index];
            let factor = shrinks[taylor.degree - i - j - k];
            terms[index] = [factor * coefficients[index]; N];
            let error = factor * noise[index];
            let [x, y, z] = [fars[0][i], fars[1][j], fars[2][k]];
            for lane in 0..N {
                sums.noise[lane] += error * x[lane] * y[lane] * z[lane];
            }
        }

        taylor.shift(terms, centres);

        for index in taylor.dimension + 1..terms.len() {
            let [i, j, k] = taylor.exponents[index];
            sums.add([i, j, k], halves[0][i] * halves[1][j] * halves[2][k], terms[index]);
        }
        sums
    }
}

/// What the terms past the linear ones add up to, in each lane.
struct Sums<const N: usize> {
    noise: [f64; N],
    offset: [f64; N],
    slack: [f64; N],
    bend: [[f64; N]; 3],
}

impl<const N: usize> Sums<N> {
    #[inline(always)]
    fn new() -> Self {
        Self { noise: [0.0; N], offset: [0.0; N], slack: [0.0; N], bend: [[0.0; N]; 3] }
    }

    #[inline(always)]
    fn add(&mut self, [i, j, k]: Exponent, factor: f64, term: [f64; N]) {
        // An even monomial ranges over [0, 1] only.
        let centred = if (i | j | k) & 1 == 0 { 0.5 } else { 0.0 };
        let powers = [f64::from(i as u32), f64::from(j as u32), f64::from(k as u32)];
        for lane in 0..N {
            let scaled = factor * term[lane];
            self.offset[lane] += centred * scaled;
            self.slack[lane] += (1.0 - centred) * scaled.abs();
            for axis in 0..3 {
                self.bend[axis][lane] += powers[axis] * scaled.abs();
            }
        }
    }
}
