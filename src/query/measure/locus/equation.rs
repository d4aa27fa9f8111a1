//! One polynomial, ready to be expanded about any point.
//!
//! A Taylor expansion has far fewer terms than a tensor Bernstein form, needs no parent cell, and
//! carries only the rounding of its own neighbourhood, which matters in an unbounded search.

use super::horner::Horner;
use super::slab::{Block, Slab};
use super::{bombieri, power_of_two};
use crate::error::Result;
use crate::geometry::{Point, vector};
use crate::poly::{Exponent, Polynomial, monomial};

/// Past this distance from the origin, an expansion is scaled down so that it cannot overflow.
const UNSCALED_REACH: f64 = 2.0;

pub(in crate::query::measure) struct Equation {
    /// Scaled by a power of two, and without vanishing top degrees.
    pub polynomial: Polynomial,
    /// The magnitudes of the coefficients, times their relative rounding error.
    noise: Vec<f64>,
    pub function: Horner,
    noise_function: Horner,
    exponents: Vec<Exponent>,
    /// The same as doubles.
    powers_of: Vec<Point>,
    /// Per axis, each monomial that has it, after the one a power lower; highest powers first.
    steps: [Vec<[u32; 2]>; 3],
    /// Per axis, how many steps each sweep of synthetic division takes.
    sweeps: [Vec<usize>; 3],

    bombieri: Vec<f64>,
}

/// What the expansion on a block proves.
pub(in crate::query::measure) struct Enclosure {
    pub slab: Slab,
    /// A bound on how far the gradient strays from the slab's slope.
    pub bend: f64,
    /// Every value in the block is within rounding of zero.
    pub lost: bool,
}

impl Equation {
    /// `accuracy` is the relative error of the coefficients, beyond rounding.
    pub fn new(given: &Polynomial, accuracy: f64) -> Result<Self> {
        let dimension = given.dimension();
        let nonzero = given.terms().filter(|term| term.1 != 0.0);
        let degree = nonzero.map(|term| monomial::degree(term.0)).max().unwrap_or(0);
        let kept = &given.coefficients()[..monomial::count(dimension, degree)];
        let scale = power_of_two(kept.iter().fold(0.0, |most, entry| entry.abs().max(most)));
        let coefficients: Vec<f64> = kept.iter().map(|entry| entry / scale).collect();
        let rounding = accuracy + (degree + dimension) as f64 * f64::EPSILON;
        let noise: Vec<f64> = coefficients.iter().map(|entry| entry.abs() * rounding).collect();
        let exponents = monomial::exponents(dimension, degree);
        let (mut steps, mut sweeps) = <([Vec<[u32; 2]>; 3], [Vec<usize>; 3])>::default();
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
        let bombieri = exponents.iter().copied().map(bombieri::weight).collect();
        let polynomial = Polynomial::new(dimension, degree, coefficients)?;
        Ok(Self {
            function: Horner::new(&polynomial),
            noise_function: Horner::new(&Polynomial::new(dimension, degree, noise.clone())?),
            polynomial,
            noise,
            powers_of: exponents
                .iter()
                .map(|exponent| exponent.map(|power| power as f64))
                .collect(),
            exponents,
            steps,
            sweeps,
            bombieri,
        })
    }

    /// The radius past which the top degree outweighs each lower one.
    pub fn natural_size(&self) -> f64 {
        let (norms, top) =
            (self.degree_norms(self.polynomial.coefficients()), self.polynomial.degree());
        (0..top).map(|k| (norms[k] / norms[top]).powf(1.0 / (top - k) as f64)).fold(0.0, f64::max)
    }

    /// A bound on the rounding error of the value at a point.
    pub fn noise_at(&self, point: Point) -> f64 {
        self.noise_function.value(point.map(f64::abs))
    }

    /// The coefficients about `centre`.
    pub fn expand(&self, centre: Point) -> Vec<f64> {
        let mut terms = self.polynomial.coefficients().to_vec();
        self.shift(&mut terms, centre);
        terms
    }

    /// The coefficients along the line `base + s · direction` by ascending power, and bounds on
    /// their errors if the line may be off by `drift`, and its direction by rounding.
    pub fn restrict(&self, base: Point, direction: Point, drift: f64) -> [Vec<f64>; 2] {
        let (terms, mut noise) = (self.expand(base), self.noise.clone());
        self.shift(&mut noise, base.map(f64::abs));
        for axis in 0..3 {
            for &[target, source] in &self.steps[axis] {
                noise[target as usize] +=
                    drift * self.powers_of[source as usize][axis] * terms[source as usize].abs();
            }
        }
        let count = self.polynomial.degree() + 1;
        let (mut sums, powers) =
            ([vec![0.0; count], vec![0.0; count]], direction.map(|entry| self.powers(entry)));
        let widest = direction.map(|entry| self.powers(entry.abs() + 4.0 * f64::EPSILON));
        for (index, &[i, j, k]) in self.exponents.iter().enumerate() {
            let factor = powers[0][i] * powers[1][j] * powers[2][k];
            sums[0][i + j + k] += factor * terms[index];
            let turned = widest[0][i] * widest[1][j] * widest[2][k] - factor.abs();
            sums[1][i + j + k] += 2.0 * factor.abs() * noise[index] + turned * terms[index].abs();
        }
        sums
    }

    fn powers(&self, base: f64) -> Vec<f64> {
        let mut powers = vec![1.0; self.polynomial.degree() + 1];
        (1..powers.len()).for_each(|k| powers[k] = powers[k - 1] * base);
        powers
    }

    fn shift(&self, terms: &mut [f64], centre: Point) {
        for axis in 0..3 {
            for &count in self.sweeps[axis].iter().filter(|_| centre[axis] != 0.0) {
                for &[target, source] in &self.steps[axis][..count] {
                    terms[target as usize] += centre[axis] * terms[source as usize];
                }
            }
        }
    }

    /// The Bombieri norm of each degree of `terms`, which bounds that part on the unit ball.
    pub fn degree_norms(&self, terms: &[f64]) -> Vec<f64> {
        let mut squares = vec![0.0; self.polynomial.degree() + 1];
        for ((exponent, term), weight) in self.exponents.iter().zip(terms).zip(&self.bombieri) {
            squares[monomial::degree(*exponent)] += weight * term * term;
        }
        squares.into_iter().map(f64::sqrt).collect()
    }

    pub fn enclose(&self, block: &Block) -> Enclosure {
        let (dimension, degree) = (self.polynomial.dimension(), self.polynomial.degree());
        let far = vector::add(block.centre.map(f64::abs), block.half);
        let reach = far.into_iter().fold(0.0, f64::max);
        let shrink = if reach > UNSCALED_REACH { 1.0 / power_of_two(reach) } else { 1.0 };
        let table = |base: f64| self.powers(base);
        let mut terms = self.polynomial.coefficients().to_vec();
        let (shrinks, fars) = (table(shrink), far.map(|entry| table(entry * shrink)));
        let mut noise = 0.0;
        for (index, &[i, j, k]) in self.exponents.iter().enumerate() {
            let factor = shrinks[degree - i - j - k];
            terms[index] *= factor;
            noise += self.noise[index] * factor * fars[0][i] * fars[1][j] * fars[2][k];
        }
        self.shift(&mut terms, vector::scale(block.centre, shrink));
        let halves = block.half.map(|entry| table(entry * shrink));
        let (mut slope, mut bend, mut offset, mut slack) = ([0.0; 3], [0.0; 3], 0.0, 0.0);
        for (index, (&[i, j, k], term)) in self.exponents.iter().zip(&terms).enumerate().skip(1) {
            let term = term * halves[0][i] * halves[1][j] * halves[2][k];
            if index <= dimension {
                slope[index - 1] = term;
                continue;
            }
            // An even monomial ranges over [0, 1] only.
            let centred = if (i | j | k) & 1 == 0 { 0.5 * term } else { 0.0 };
            offset += centred;
            slack += (term - centred).abs();
            let [x, y, z] = self.powers_of[index];
            bend = [bend[0] + x * term.abs(), bend[1] + y * term.abs(), bend[2] + z * term.abs()];
        }
        let variation = slack + slope.iter().map(|entry| entry.abs()).sum::<f64>();
        let slab = Slab { value: terms[0] + offset, slope, slack: slack + noise };
        Enclosure { slab, bend: vector::norm(bend), lost: variation <= noise }
    }
}
