//! Arithmetic modulo word-size primes, in Montgomery form.

use dashu_int::{IBig, UBig};

#[derive(Clone, Copy)]
pub(super) struct Field {
    p: u64,
    negated_inverse: u64,
    r2: u64,
}

impl Field {
    fn new(p: u64) -> Self {
        let inverse = (0..6).fold(p, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x))));
        Self {
            p,
            negated_inverse: inverse.wrapping_neg(),
            r2: ((u128::MAX % p as u128) as u64 + 1) % p,
        }
    }
    fn reduce(&self, wide: u128) -> u64 {
        let r = ((wide + (wide as u64).wrapping_mul(self.negated_inverse) as u128 * self.p as u128)
            >> 64) as u64;
        r.min(r.wrapping_sub(self.p))
    }
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce(a as u128 * b as u128)
    }
    pub fn sum_of_products(&self, a: [u64; 2], b: [u64; 2]) -> u64 {
        self.reduce(a[0] as u128 * b[0] as u128 + a[1] as u128 * b[1] as u128)
    }
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let d = a.wrapping_sub(b);
        d.min(d.wrapping_add(self.p))
    }
    pub fn from_u64(&self, a: u64) -> u64 {
        self.mul(a, self.r2)
    }
    pub fn one(&self) -> u64 {
        self.from_u64(1)
    }
    pub fn from_integer(&self, a: &IBig) -> u64 {
        self.from_u64((a % self.p as i64).rem_euclid(self.p as i64) as u64)
    }
    pub fn pow(&self, a: u64, e: u64) -> u64 {
        (0..64 - e.leading_zeros()).rev().fold(self.one(), |r, bit| {
            let r = self.mul(r, r);
            if e >> bit & 1 == 1 { self.mul(r, a) } else { r }
        })
    }
    pub fn invert_all(&self, values: &mut [u64]) {
        let mut product = self.one();
        let before: Vec<_> = values
            .iter()
            .map(|&v| {
                let old = product;
                product = self.mul(product, v);
                old
            })
            .collect();
        let mut inverse = self.pow(product, self.p - 2);
        for (value, before) in values.iter_mut().zip(before).rev() {
            (*value, inverse) = (self.mul(inverse, before), self.mul(inverse, *value));
        }
    }
    fn is_prime(&self) -> bool {
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(|base| {
            let x = self.pow(self.from_u64(base), self.p / 2);
            x == self.one() || x == self.sub(0, self.one())
        })
    }
}

pub(super) fn primes(bits: usize) -> Vec<Field> {
    (0..)
        .map(|k| Field::new((1 << 62) - 1 - 4 * k))
        .filter(Field::is_prime)
        .take(bits / 61 + 1)
        .collect()
}

pub(super) struct Remainders {
    parts: Vec<(Field, u64, UBig)>,
    modulus: UBig,
}

impl Remainders {
    pub fn new(fields: &[Field]) -> Self {
        let modulus: UBig = fields.iter().map(|f| UBig::from(f.p)).product();
        let parts = fields
            .iter()
            .map(|f| {
                let rest = &modulus / f.p;
                (*f, f.pow(f.from_u64(&rest % f.p), f.p - 2), rest)
            })
            .collect();
        Self { parts, modulus }
    }
    pub fn signed(&self, residues: impl Iterator<Item = u64>) -> IBig {
        let sum: UBig = self
            .parts
            .iter()
            .zip(residues)
            .map(|((f, inverse, rest), r)| rest * f.mul(f.mul(r, *inverse), 1))
            .sum();
        let sum = sum % &self.modulus;
        if sum > &self.modulus >> 1 { IBig::from(sum) - &self.modulus } else { sum.into() }
    }
}
