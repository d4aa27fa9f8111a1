//! Arithmetic modulo sixteen primes at once, one in each lane.
//!
//! The primes are just below 2²⁶, so a double holds a residue plus seven products of residues. Each
//! is 5 modulo 8. Two is then no square, and `2^((p − 1)/4)` is a square root of −1.

use std::array::from_fn;

use once_cell::race::OnceBox;
use pulp::Simd;

use crate::exact::modular::{Field, LANES, Lanes};

const PRIME_LIMIT: u32 = 1 << 26;
/// A lower bound on the binary logarithm of each prime.
pub(super) const PRIME_BITS: f64 = 25.99;
/// Products that may be added to a residue before it must be reduced.
pub(super) const LAZY_PRODUCTS: usize = 7;
/// Enough for 64 harmonics with 128 binary places and 12 more digits before the point.
const BLOCKS: usize = 96;
/// Each block has its own stretch of this many numbers, which holds about 57 such primes.
const STRETCH: u32 = 4096;
/// Adding and subtracting this rounds to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

pub(super) struct Moduli {
    pub fields: [Field; LANES],
    /// A square root of −1.
    pub i: Lanes,
    minus_primes: Lanes,
    reciprocals: Lanes,
}

impl Moduli {
    /// One of the blocks of primes, which are found on first use.
    pub fn block(index: usize) -> &'static Self {
        static FOUND: [OnceBox<Moduli>; BLOCKS] = [const { OnceBox::new() }; BLOCKS];
        FOUND[index].get_or_init(|| Box::new(Self::below(PRIME_LIMIT - STRETCH * index as u32)))
    }

    fn below(limit: u32) -> Self {
        let mut primes = (1..).map(|k| limit - 8 * k + 5).filter(|&number| is_prime(number));
        let fields: [Field; LANES] = from_fn(|_| Field::new(primes.next().unwrap_or(5)));
        Self {
            fields,
            i: Lanes(fields.map(|field| field.power(2.0, field.prime() / 4))),
            minus_primes: Lanes(fields.map(|field| -f64::from(field.prime()))),
            reciprocals: Lanes(fields.map(|field| 1.0 / f64::from(field.prime()))),
        }
    }
}

/// Miller and Rabin's test, for a number that is 5 modulo 8. These bases decide up to 3·10⁹.
fn is_prime(number: u32) -> bool {
    let ring = Field::new(number);
    [2.0, 3.0, 5.0, 7.0].into_iter().all(|base| {
        let root = ring.power(base, number / 4);
        root.abs() == 1.0 || ring.times(root, root) == -1.0
    })
}

/// The arithmetic, with one vector unit. All of it must be inlined to keep that unit.
#[derive(Clone, Copy)]
pub(super) struct LaneRing<'a, S> {
    pub simd: S,
    pub moduli: &'a Moduli,
}

impl<S: Simd> LaneRing<'_, S> {
    /// The residue of `start + Σ a·b`.
    #[inline(always)]
    pub fn sum<const N: usize>(self, mut start: Lanes, products: [(&Lanes, &Lanes); N]) -> Lanes {
        let simd = self.simd;
        let rounder = simd.splat_f64s(ROUNDER);
        let minus_primes = S::as_simd_f64s(&self.moduli.minus_primes.0).0;
        let reciprocals = S::as_simd_f64s(&self.moduli.reciprocals.0).0;
        let parts = S::as_mut_simd_f64s(&mut start.0).0;
        for k in 0..parts.len() {
            let mut sum = parts[k];
            for term in 0..N {
                let a = S::as_simd_f64s(&products[term].0.0).0[k];
                let b = S::as_simd_f64s(&products[term].1.0).0[k];
                sum = simd.mul_add_e_f64s(a, b, sum);
            }
            let quotient =
                simd.sub_f64s(simd.mul_add_e_f64s(sum, reciprocals[k], rounder), rounder);
            parts[k] = simd.mul_add_e_f64s(quotient, minus_primes[k], sum);
        }
        start
    }

    /// The residue of `Σ a·b`.
    #[inline(always)]
    pub fn dot<const N: usize>(self, products: [(&Lanes, &Lanes); N]) -> Lanes {
        self.sum(Lanes::ZERO, products)
    }

    #[inline(always)]
    pub fn times(self, a: &Lanes, b: &Lanes) -> Lanes {
        self.dot([(a, b)])
    }

    /// The residue of a whole number below 2¹⁵⁰.
    #[inline(always)]
    pub fn residue(self, mut whole: f64) -> Lanes {
        const RADIX: f64 = (1 << 25) as f64;
        let mut residue = Lanes::ZERO;
        let mut place = RADIX * RADIX * RADIX * RADIX * RADIX;
        while place >= 1.0 {
            let digit = f64::from((whole / place) as i32);
            whole -= digit * place;
            residue = self.sum(Lanes::all(digit), [(&residue, &Lanes::all(RADIX))]);
            place /= RADIX;
        }
        residue
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primes_are_prime_distinct_and_large() {
        let fields = (0..BLOCKS).flat_map(|index| Moduli::block(index).fields);
        let primes: Vec<u32> = fields.map(Field::prime).collect();
        assert!(primes.is_sorted_by(|a, b| a > b));
        assert!(primes.iter().all(|&prime| f64::from(prime).log2() > PRIME_BITS));
        assert!(primes.iter().all(|prime| (2..1 << 13).all(|factor| prime % factor != 0)));
    }
}
