//! Rational functions kept as products of powers, so that a sum of fractions with the same
//! denominators does not multiply them together.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::graph::Node;
use super::terms::{NodeId, bits, ratio_power};
use crate::control::Control;
use crate::error::Result;
use crate::exact::number::clear_denominators;
use crate::poly::multivariate::{Budget, MAX_VARIABLES, Multivariate};

/// Products of small coefficients in one expansion: well under a second's work.
const MAX_WORK: usize = 4_000_000;
/// Bits of a coefficient.
const MAX_BITS: usize = 1 << 15;

/// `coefficient · Π factorᵉ`. Factors are distinct, primitive and not constant.
#[derive(Clone)]
pub(super) struct Factored {
    pub coefficient: RBig,
    pub factors: Vec<(Multivariate, i32)>,
}

impl Factored {
    pub(super) fn constant(coefficient: impl Into<RBig>) -> Self {
        Self { coefficient: coefficient.into(), factors: Vec::new() }
    }

    pub(super) fn variable(variable: usize) -> Self {
        Self::polynomial(Multivariate::variable(variable))
    }

    pub(super) fn polynomial(polynomial: Multivariate) -> Self {
        let coefficient = RBig::from(polynomial.content());
        if polynomial.is_constant() {
            return Self::constant(coefficient);
        }
        Self { coefficient, factors: vec![(polynomial.primitive(), 1)] }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.coefficient.is_zero()
    }

    pub(super) fn negated(self) -> Self {
        Self { coefficient: -self.coefficient, ..self }
    }

    /// The product of the factors alone, each to the power that `change` gives it.
    pub(super) fn with_exponents(&self, change: impl Fn(&Multivariate, i32) -> i32) -> Self {
        let powers = self.factors.iter().map(|(base, exponent)| (base, change(base, *exponent)));
        let factors = powers.filter(|power| power.1 != 0).map(|(base, k)| (base.clone(), k));
        Self { coefficient: RBig::ONE, factors: factors.collect() }
    }

    fn exponent(&self, factor: &Multivariate) -> i32 {
        self.factors.iter().find(|own| own.0 == *factor).map_or(0, |own| own.1)
    }

    /// The factors of both, each with `combine` of its two exponents.
    fn merged<'a>(
        &'a self,
        other: &'a Self,
        combine: fn(i32, i32) -> i32,
    ) -> impl Iterator<Item = (&'a Multivariate, i32)> {
        let own =
            self.factors.iter().map(move |(base, k)| (base, combine(*k, other.exponent(base))));
        let new = other.factors.iter().filter(|factor| self.exponent(&factor.0) == 0);
        own.chain(new.map(move |(base, k)| (base, combine(0, *k)))).filter(|power| power.1 != 0)
    }

    fn merged_factors(
        &self,
        other: &Self,
        combine: fn(i32, i32) -> i32,
    ) -> Vec<(Multivariate, i32)> {
        self.merged(other, combine).map(|(base, exponent)| (base.clone(), exponent)).collect()
    }
}

/// Arithmetic that refuses to pass the limits on degree, size and work.
pub(super) struct Arithmetic<'a> {
    degree_limit: usize,
    pub budget: Budget<'a>,
}

impl<'a> Arithmetic<'a> {
    pub(super) fn new(degree_limit: usize, control: &'a Control) -> Self {
        Self { degree_limit, budget: Budget::new(MAX_WORK, control) }
    }

    fn spend(&mut self, steps: usize, bits: usize) -> Result<()> {
        if bits > MAX_BITS { Err(Budget::exceeded()) } else { self.budget.spend(steps, bits) }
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

    /// Checks the degree in each variable of the numerator and of the denominator of a product.
    fn check_degrees<'f>(
        &mut self,
        factors: impl Iterator<Item = (&'f Multivariate, i32)>,
    ) -> Result<()> {
        let mut degrees = [[0; MAX_VARIABLES]; 2];
        for (factor, exponent) in factors {
            self.spend(factor.terms().len(), 0)?;
            for (variable, degree) in factor.degrees().factors() {
                let sum = &mut degrees[usize::from(exponent < 0)][variable];
                *sum += degree * exponent.unsigned_abs() as usize;
                self.check_degree(*sum)?;
            }
        }
        Ok(())
    }

    fn checked(&mut self, value: Factored) -> Result<Factored> {
        if value.is_zero() {
            return Ok(Factored::constant(0));
        }
        // Reducing a fraction costs the square of its size.
        let size = bits(&value.coefficient);
        self.spend(1 + value.factors.len().pow(2) / 8 + size / 32, size)?;
        self.check_degrees(value.factors.iter().map(|(base, exponent)| (base, *exponent)))?;
        Ok(value)
    }

    /// The value of a node that needs only `+ − × ÷`, or `None` for any other.
    pub(super) fn rational_step(
        &mut self,
        node: &Node,
        mut operand: impl FnMut(NodeId) -> Factored,
    ) -> Result<Option<Factored>> {
        Ok(Some(match *node {
            Node::Number(ref value) => Factored::constant(value.clone()),
            Node::Negate(a) => operand(a).negated(),
            Node::Add(a, b) => self.plus(operand(a), operand(b))?,
            Node::Multiply(a, b) => self.times(&operand(a), &operand(b))?,
            Node::Divide(a, b) => self.divide(&operand(a), operand(b))?,
            Node::Power(a, exponent) => self.power(operand(a), exponent)?,
            _ => return Ok(None),
        }))
    }

    pub(super) fn times(&mut self, a: &Factored, b: &Factored) -> Result<Factored> {
        let factors = a.merged_factors(b, |a, b| a + b);
        self.checked(Factored { coefficient: &a.coefficient * &b.coefficient, factors })
    }

    pub(super) fn power(&mut self, mut base: Factored, exponent: i32) -> Result<Factored> {
        ensure!(
            exponent >= 0 || !base.is_zero(),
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
        if a.is_zero() || b.is_zero() {
            return Ok(if a.is_zero() { b } else { a });
        }
        let (shared, parts) = self.over_shared_factor(&[a, b])?;
        let sum = parts.into_iter().fold(Multivariate::default(), Multivariate::plus);
        self.times(&shared, &Factored::polynomial(sum))
    }

    /// The numerators of the values over a common denominator, and then that denominator.
    pub(super) fn components(&mut self, mut values: Vec<Factored>) -> Result<Vec<Multivariate>> {
        values.push(Factored::constant(1));
        Ok(self.over_shared_factor(&values)?.1)
    }

    /// Writes each value as one shared rational function times a polynomial.
    fn over_shared_factor(&mut self, values: &[Factored]) -> Result<(Factored, Vec<Multivariate>)> {
        let coefficients: Vec<_> = values.iter().map(|value| value.coefficient.clone()).collect();
        let (integers, denominator) = clear_denominators(&coefficients);
        let mut shared = Factored { coefficient: RBig::ONE / denominator, ..values[0].clone() };
        for value in &values[1..] {
            shared.factors = shared.merged_factors(value, i32::min);
        }
        let expand = |(value, integer): (&Factored, IBig)| {
            let factors: Vec<_> = value.merged(&shared, |own, shared| own - shared).collect();
            self.product(integer, &factors)
        };
        let parts = values.iter().zip(integers).map(expand).collect::<Result<_>>()?;
        Ok((shared, parts))
    }

    /// A value with a whole coefficient and no negative exponent, multiplied out.
    pub(super) fn expanded(&mut self, value: &Factored) -> Result<Multivariate> {
        let factors: Vec<_> =
            value.factors.iter().map(|(base, exponent)| (base, *exponent)).collect();
        self.product(value.coefficient.numerator().clone(), &factors)
    }

    fn product(
        &mut self,
        coefficient: IBig,
        factors: &[(&Multivariate, i32)],
    ) -> Result<Multivariate> {
        self.check_degrees(factors.iter().copied())?;
        let mut product = Multivariate::constant(coefficient);
        for &(factor, exponent) in factors {
            if factor.terms().len() == 1 {
                product = product
                    .times(&factor.power(exponent as usize, &mut self.budget)?, &mut self.budget)?;
                continue;
            }
            for _ in 0..exponent {
                self.spend(0, product.height() + factor.height())?;
                product = product.times(factor, &mut self.budget)?;
            }
        }
        Ok(product)
    }
}
