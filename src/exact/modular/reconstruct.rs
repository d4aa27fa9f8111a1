//! Chinese remaindering and rational reconstruction.

use dashu_base::{Abs, BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::field::Field;
use crate::control::{Control, memory};
use crate::error::Result;

/// A fraction is believed when the modulus has this many bits more than it needs, beyond the
/// logarithm of the number of fractions that were passed over. A proof follows in any case.
const SPARE_BITS: usize = 10;
/// Residues that one task combines.
const RESIDUES_PER_TASK: usize = 1 << 12;
/// Rounds of Euclid's algorithm between two chances to cancel.
const ROUNDS_PER_CHECK: usize = 128;
/// Primes whose product, times a residue and their number, fits 128 bits.
const LEAF: usize = 4;

/// The product tree of some primes.
enum Tree {
    /// The product over each prime.
    Leaf(Vec<i128>),
    /// Two halves, each with its product.
    Pair(Box<[(Tree, IBig); 2]>),
}

impl Tree {
    fn new(fields: &[Field]) -> (Self, IBig) {
        if fields.len() <= LEAF {
            let primes = fields.iter().map(|field| i128::from(field.prime()));
            let product: i128 = primes.clone().product();
            return (Self::Leaf(primes.map(|prime| product / prime).collect()), product.into());
        }
        let (left, right) = fields.split_at(fields.len() / 2);
        let halves = [Self::new(left), Self::new(right)];
        let product = &halves[0].1 * &halves[1].1;
        (Self::Pair(Box::new(halves)), product)
    }

    /// `Σ factors[i] · product / prime[i]`.
    fn combine(&self, factors: &[i32]) -> IBig {
        match self {
            Self::Leaf(cofactors) => {
                let terms = cofactors.iter().zip(factors).map(|(a, &b)| a * i128::from(b));
                terms.sum::<i128>().into()
            }
            Self::Pair(halves) => {
                let [(left, left_product), (right, right_product)] = &**halves;
                let (first, second) = factors.split_at(factors.len() / 2);
                left.combine(first) * right_product + right.combine(second) * left_product
            }
        }
    }
}

/// Chinese remaindering for a fixed list of primes.
pub(crate) struct Remainders<'a> {
    fields: &'a [Field],
    tree: Tree,
    modulus: IBig,
    /// For each prime, the inverse of the product of the others.
    weights: Vec<f64>,
}

impl<'a> Remainders<'a> {
    pub(crate) fn new(fields: &'a [Field], control: &Control) -> Result<Self> {
        let (tree, modulus) = Tree::new(fields);
        // Modulo each prime, only its own term of this sum is left.
        let sum = tree.combine(&vec![1; fields.len()]);
        let chunk = RESIDUES_PER_TASK * 256 / fields.len() + 1;
        let weights = control.map_chunks(fields.len(), chunk, |range, _| {
            Ok(fields[range].iter().map(|field| field.inverse(field.residue(&sum))).collect())
        })?;
        Ok(Self { fields, tree, modulus, weights })
    }

    /// The integer of least magnitude with the residue `residue(i)` modulo prime `i`.
    pub(crate) fn integer(&self, residue: impl Fn(usize) -> f64) -> IBig {
        let factor = |i: usize| self.fields[i].times(residue(i), self.weights[i]) as i32;
        self.least(self.tree.combine(&(0..self.fields.len()).map(factor).collect::<Vec<_>>()))
    }

    fn least(&self, value: IBig) -> IBig {
        let value = value % &self.modulus;
        if (&value).abs() << 1 > self.modulus {
            &value - &self.modulus * value.signum()
        } else {
            value
        }
    }
}

fn spare_bits(modulus: &IBig) -> usize {
    SPARE_BITS + modulus.bit_len().ilog2() as usize
}

/// The size of the numerator, and the denominator, of a fraction congruent to `value` whose parts
/// together are much shorter than the modulus. It shows as a large quotient in Euclid's algorithm
/// (Monagan, *Maximal Quotient Rational Reconstruction*, 2004).
pub(crate) fn short_fraction(
    value: &IBig,
    modulus: &IBig,
    control: &Control,
) -> Result<Option<[IBig; 2]>> {
    // Throughout, a ≡ ±s·value and b ≡ ±t·value.
    let mut a = modulus.unsigned_abs();
    let mut b = value.unsigned_abs();
    let mut s = IBig::ZERO;
    let mut t = IBig::ONE;
    let spare = spare_bits(modulus);
    for round in 1.. {
        if b.bit_len() + t.bit_len() + spare <= modulus.bit_len() {
            return Ok(Some([b.into(), t.abs()]));
        }
        if b.is_zero() {
            break;
        }
        if let Some([p, q, r, w]) = leading_steps(&a, &b, spare) {
            let x = IBig::from(a);
            let y = IBig::from(b);
            (a, b) = ((&x * p + &y * q).unsigned_abs(), (x * r + y * w).unsigned_abs());
            (s, t) = (&s * p + &t * q, s * r + t * w);
        } else {
            let (quotient, remainder) = a.div_rem(&b);
            (a, b) = (b, remainder);
            (t, s) = (s - quotient * &t, t);
        }
        if round % ROUNDS_PER_CHECK == 0 {
            control.check()?;
        }
    }
    Ok(None)
}

/// Lehmer's shortcut: the steps of Euclid's algorithm that the leading bits decide, as a matrix.
/// It stops before a quotient of nearly `spare` bits.
fn leading_steps(a: &UBig, b: &UBig, spare: usize) -> Option<[i64; 4]> {
    let shift = a.bit_len().saturating_sub(62);
    let mut x = i64::try_from(a >> shift).ok()?;
    let mut y = i64::try_from(b >> shift).ok()?;
    let [mut p, mut q, mut r, mut w] = [1, 0, 0, 1];
    while y + r > 0 && y + w > 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + w) || quotient >> (spare - 2) != 0 {
            break;
        }
        (p, q, r, w) = (r, w, p - quotient * r, q - quotient * w);
        (x, y) = (y, x - quotient * y);
    }
    (q != 0).then_some([p, q, r, w])
}

/// The rationals with the residues `images[i]` modulo `fields[i]`, times a common denominator, or
/// `None` if it takes more primes to tell. A few wrong images do no harm: their primes end up in
/// the denominator.
pub(crate) fn reconstruct(
    fields: &[Field],
    images: &[Vec<f32>],
    control: &Control,
) -> Result<Option<Vec<IBig>>> {
    let remainders = Remainders::new(fields, control)?;
    let count = images[0].len();
    // A mixture of the entries nearly has their common denominator, and is cheap to try.
    let mut generator = fastrand::Rng::with_seed(0);
    let mixture: Vec<f64> = (0..count).map(|_| generator.u8(1..=16).into()).collect();
    let mixed = remainders.integer(|i| {
        let terms = images[i].iter().zip(&mixture).map(|(&residue, by)| f64::from(residue) * by);
        fields[i].reduce(terms.sum())
    });
    let modulus = &remainders.modulus;
    let Some([_, mut denominator]) = short_fraction(&mixed, modulus, control)? else {
        return Ok(None);
    };

    memory::require(count.saturating_mul(remainders.modulus.bit_len() / 8 + size_of::<IBig>()))?;
    let scales: Vec<f64> = fields.iter().map(|field| field.residue(&denominator)).collect();
    let chunk = RESIDUES_PER_TASK / fields.len() + 1;
    let mut numerators = control.map_chunks(count, chunk, |range, _| {
        let scaled = |k: usize, i: usize| fields[i].times(images[i][k].into(), scales[i]);
        Ok(range.map(|k| remainders.integer(|i| scaled(k, i))).collect())
    })?;
    let longest = modulus.bit_len().saturating_sub(spare_bits(modulus));
    while let Some(long) = numerators.iter().find(|numerator| numerator.bit_len() > longest) {
        let Some([_, missing]) = short_fraction(long, modulus, control)? else { return Ok(None) };
        denominator *= &missing;
        if denominator.bit_len() > longest {
            return Ok(None);
        }
        numerators = control.map_chunks(count, chunk, |range, _| {
            Ok(numerators[range].iter().map(|old| remainders.least(old * &missing)).collect())
        })?;
    }
    Ok(Some(numerators))
}
