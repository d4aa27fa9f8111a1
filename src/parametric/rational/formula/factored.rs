//! Rational functions kept as products of powers, so that a sum of fractions with the same
//! denominators does not multiply them together.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::super::divisor::height;
use super::scalar::{bits, ratio_power};
use crate::error::Result;
use crate::exact::number::clear_denominators;
use crate::poly::IntegerPolynomial;

/// Products of small coefficients in one expansion: well under a second's work.
const MAX_WORK: usize = 4_000_000;
/// Coefficients of this size cost about twice as much to multiply as small ones.
const BITS_PER_WORK: usize = 512;
/// Bits of a coefficient.
const MAX_BITS: usize = 1 << 15;

/// `coefficient · Π factorᵉ`. Factors are distinct, primitive and not constant.
#[derive(Clone)]
pub(super) struct Factored {
    coefficient: RBig,
    factors: Vec<(IntegerPolynomial, i32)>,
}

impl Factored {
    pub(super) fn constant(coefficient: RBig) -> Self {
        Self { coefficient, factors: Vec::new() }
    }

    pub(super) fn polynomial(polynomial: &IntegerPolynomial) -> Self {
        let Some((_, leading)) = polynomial.terms().last() else {
            return Self::constant(RBig::ZERO);
        };
        let content = leading.signum() * polynomial.content();
        let factor = (polynomial.degree() > 0).then(|| (polynomial.map(|c| c / &content), 1));
        Self { coefficient: content.into(), factors: factor.into_iter().collect() }
    }

    pub(super) fn negated(self) -> Self {
        Self { coefficient: -self.coefficient, ..self }
    }

    fn exponent(&self, factor: &IntegerPolynomial) -> i32 {
        self.factors.iter().find(|own| own.0 == *factor).map_or(0, |own| own.1)
    }

    /// The factors of both, each with `combine` of its two exponents.
    fn merged(&self, other: &Self, combine: fn(i32, i32) -> i32) -> Vec<(IntegerPolynomial, i32)> {
        let new = other.factors.iter().filter(|factor| self.exponent(&factor.0) == 0);
        let all = self.factors.iter().chain(new).map(|factor| &factor.0);
        let powers = all.map(|base| (base, combine(self.exponent(base), other.exponent(base))));
        powers.filter(|power| power.1 != 0).map(|(base, power)| (base.clone(), power)).collect()
    }
}

/// Arithmetic that refuses to pass the limits on degree, size and work.
pub(super) struct Arithmetic {
    degree_limit: usize,
    work: usize,
}

impl Arithmetic {
    pub(super) fn new(degree_limit: usize) -> Self {
        Self { degree_limit, work: 0 }
    }

    fn spend(&mut self, operations: usize, bits: usize) -> Result<()> {
        self.work += operations * (1 + bits / BITS_PER_WORK);
        ensure!(
            self.work <= MAX_WORK && bits <= MAX_BITS,
            LimitExceeded,
            "the formulas expand past the limit on size; use lower powers or shorter numbers"
        );
        Ok(())
    }

    pub(super) fn check_degree(&self, degree: usize) -> Result<()> {
        let limit = self.degree_limit;
        ensure!(
            degree <= limit,
            LimitExceeded,
            "the formulas expand past the limit of degree {limit} in a parameter, where an \
             angle counts twice for each multiple of its base frequency"
        );
        Ok(())
    }

    fn checked(&mut self, value: Factored) -> Result<Factored> {
        if value.coefficient.is_zero() {
            return Ok(Factored::constant(RBig::ZERO));
        }
        let mut degrees = [[0; 2]; 2];
        let size = bits(&value.coefficient);
        // Reducing a fraction costs the square of its size.
        self.spend(1 + value.factors.len().pow(2) / 8 + size / 32, size)?;
        for (factor, exponent) in &value.factors {
            self.spend(factor.terms().len(), 0)?;
            for (sum, degree) in
                degrees[usize::from(*exponent < 0)].iter_mut().zip(factor.partial_degrees())
            {
                *sum += degree * exponent.unsigned_abs() as usize;
            }
        }
        self.check_degree(degrees.into_iter().flatten().fold(0, usize::max))?;
        Ok(value)
    }

    pub(super) fn times(&mut self, a: &Factored, b: &Factored) -> Result<Factored> {
        let factors = a.merged(b, |a, b| a + b);
        self.checked(Factored { coefficient: &a.coefficient * &b.coefficient, factors })
    }

    pub(super) fn power(&mut self, mut base: Factored, exponent: i32) -> Result<Factored> {
        ensure!(
            exponent >= 0 || !base.coefficient.is_zero(),
            Degenerate,
            "a formula divides by an expression that is always zero"
        );
        self.spend(1, bits(&base.coefficient) * exponent.unsigned_abs() as usize)?;
        base.factors.iter_mut().for_each(|factor| factor.1 *= exponent);
        base.factors.retain(|factor| factor.1 != 0);
        self.checked(Factored { coefficient: ratio_power(&base.coefficient, exponent), ..base })
    }

    pub(super) fn divide(&mut self, a: &Factored, b: Factored) -> Result<Factored> {
        let inverse = self.power(b, -1)?;
        self.times(a, &inverse)
    }

    pub(super) fn plus(&mut self, a: Factored, b: Factored) -> Result<Factored> {
        if a.coefficient.is_zero() || b.coefficient.is_zero() {
            return Ok(if a.coefficient.is_zero() { b } else { a });
        }
        let (shared, parts) = self.over_shared_factor(&[a, b])?;
        self.times(&shared, &Factored::polynomial(&parts[0].plus(&parts[1])))
    }

    /// Writes each value as one shared rational function times a polynomial.
    pub(super) fn over_shared_factor(
        &mut self,
        values: &[Factored],
    ) -> Result<(Factored, Vec<IntegerPolynomial>)> {
        let coefficients: Vec<_> = values.iter().map(|value| value.coefficient.clone()).collect();
        let (integers, denominator) = clear_denominators(&coefficients);
        let mut shared = Factored { coefficient: RBig::ONE / denominator, ..values[0].clone() };
        for value in &values[1..] {
            shared.factors = shared.merged(value, i32::min);
        }
        let expand = |(value, integer): (&Factored, IBig)| {
            let mut product = IntegerPolynomial::constant(integer);
            for (factor, exponent) in value.merged(&shared, |own, shared| own - shared) {
                for _ in 0..exponent {
                    product = self.expanded_product(&product, &factor)?;
                }
            }
            Ok(product)
        };
        let parts = values.iter().zip(integers).map(expand).collect::<Result<_>>()?;
        Ok((shared, parts))
    }

    fn expanded_product(
        &mut self,
        a: &IntegerPolynomial,
        b: &IntegerPolynomial,
    ) -> Result<IntegerPolynomial> {
        let (left, right) = (a.partial_degrees(), b.partial_degrees());
        self.check_degree((left[0] + right[0]).max(left[1] + right[1]))?;
        self.spend(a.terms().len() * b.terms().len(), height(a) + height(b))?;
        Ok(a.times(b))
    }
}
