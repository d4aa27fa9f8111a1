//! Arithmetic modulo a prime below 2²³, in doubles.
//!
//! A residue is an integer of magnitude about p/2 at most. Products and long sums of products are
//! then exact, so loops vectorize and reduce rarely. Only zero has a unique representative.

use dashu_int::IBig;

use crate::error::Result;

pub(crate) const PRIME_LIMIT: u32 = 1 << 23;
const LEAST_PRIME: u32 = 1 << 20;
/// The distance between the starts of two sequences of primes.
const SEQUENCE_GAP: u32 = 100_000;
/// This many products of residues may be added to a residue before it must be reduced.
pub(crate) const LAZY_TERMS: usize = 500;
/// Adding and subtracting this rounds to an integer.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub(super) modulus: f64,
    pub(super) reciprocal: f64,
}

impl Field {
    pub(crate) fn new(prime: u32) -> Self {
        Self { modulus: prime.into(), reciprocal: 1.0 / f64::from(prime) }
    }

    pub(crate) fn prime(self) -> u32 {
        self.modulus as u32
    }

    /// The residue of an integer below 2⁵³.
    #[inline(always)]
    pub(crate) fn reduce(self, value: f64) -> f64 {
        self.divide(value).1
    }

    /// The quotient by the prime of an integer below 2⁵³, and its residue.
    #[inline(always)]
    pub(crate) fn divide(self, value: f64) -> (f64, f64) {
        let quotient = value * self.reciprocal + ROUNDER - ROUNDER;
        (quotient, value - quotient * self.modulus)
    }

    #[inline(always)]
    pub(crate) fn times(self, a: f64, b: f64) -> f64 {
        self.reduce(a * b)
    }

    pub(crate) fn residue(self, value: &IBig) -> f64 {
        self.reduce((value % i64::from(self.prime())) as f64)
    }

    pub(crate) fn power(self, base: f64, exponent: u32) -> f64 {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(1.0, |result, bit| {
            let square = self.times(result, result);
            if exponent >> bit & 1 == 1 { self.times(square, base) } else { square }
        })
    }

    /// The inverse of a residue; zero for zero.
    pub(crate) fn inverse(self, value: f64) -> f64 {
        let mut a = self.prime() as i32;
        let mut b = value as i32;
        let mut s = 0;
        let mut t = 1;
        while b != 0 {
            (a, b, s, t) = (b, a % b, t, s - a / b * t);
        }
        self.reduce(f64::from(s * a.signum()))
    }

    /// A generator that depends on the prime alone, so that threads change nothing.
    pub(crate) fn generator(self) -> fastrand::Rng {
        fastrand::Rng::with_seed(self.prime().into())
    }

    /// A residue other than zero.
    pub(crate) fn random(self, generator: &mut fastrand::Rng) -> f64 {
        self.reduce(generator.u32(1..self.prime()).into())
    }

    /// `target += factor · source`, as far as both reach.
    #[inline(always)]
    pub(crate) fn add_multiple(self, target: &mut [f64], factor: f64, source: &[f64]) {
        target.iter_mut().zip(source).for_each(|(to, from)| *to = self.reduce(*to + factor * from));
    }

    #[inline(always)]
    pub(crate) fn scale(self, values: &mut [f64], factor: f64) {
        values.iter_mut().for_each(|value| *value = self.times(*value, factor));
    }
}

/// Distinct primes, in descending order.
pub(crate) struct Primes {
    below: u32,
}

impl Primes {
    /// One of 64 sequences that start far apart, so that a new attempt meets new primes.
    pub(crate) fn sequence(index: usize) -> Self {
        Self { below: PRIME_LIMIT - SEQUENCE_GAP * (index % 64) as u32 }
    }

    pub(crate) fn next_field(&mut self) -> Result<Field> {
        let Some(prime) = (LEAST_PRIME..self.below).rev().find(|&number| is_prime(number)) else {
            fail!(LimitExceeded, "the exact result has too many digits; round the input");
        };
        self.below = prime;
        Ok(Field::new(prime))
    }

    pub(crate) fn next_fields(&mut self, count: usize) -> Result<Vec<Field>> {
        (0..count).map(|_| self.next_field()).collect()
    }
}

/// Miller and Rabin's test. These bases decide every number from 14 to 25,326,000.
fn is_prime(number: u32) -> bool {
    let passes = |base: f64| {
        let ring = Field::new(number);
        let twos = (number - 1).trailing_zeros();
        let start = ring.power(base, (number - 1) >> twos);
        let squares = std::iter::successors(Some(start), |&value| Some(ring.times(value, value)));
        start == 1.0 || squares.take(twos as usize).any(|value| value == -1.0)
    };
    [2, 3, 5, 7, 11, 13].iter().all(|&factor| !number.is_multiple_of(factor))
        && [2.0, 3.0, 5.0].into_iter().all(passes)
}
