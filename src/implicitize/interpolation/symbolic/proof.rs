//! That an equation with constants vanishes on its map, and has no factor.

use super::samples::Sampling;
use crate::control::Control;
use crate::error::Result;
use crate::exact::modular::{Field, Primes, univariate};
use crate::implicitize::interpolation::exact::{FactorDegrees, LINES};
use crate::parametric::formula::AlgebraicMap;
use crate::poly::multivariate::{Budget, Monomial, Multivariate};

/// Products of terms in one substitution: some tens of seconds.
const MAX_WORK: usize = 1 << 29;

/// Whether the equation is zero once the map is substituted and the relations are applied.
pub(super) fn vanishes(
    equation: &Multivariate,
    map: &AlgebraicMap,
    degree: usize,
    control: &Control,
) -> Result<bool> {
    let mut substitution = Substitution {
        map,
        weights: vec![Multivariate::constant(1)],
        budget: Budget::new(MAX_WORK, control),
    };
    for power in 0..degree {
        let next = substitution.times(&substitution.weights[power].clone(), &map.denominator)?;
        substitution.weights.push(next);
    }
    Ok(substitution.value(equation.clone(), 0, degree)?.is_zero())
}

struct Substitution<'a> {
    map: &'a AlgebraicMap,
    /// The powers of the denominator.
    weights: Vec<Multivariate>,
    budget: Budget<'a>,
}

impl Substitution<'_> {
    fn times(&mut self, a: &Multivariate, b: &Multivariate) -> Result<Multivariate> {
        let product = a.times(b, &mut self.budget)?;
        self.map.tower.reduced(product, &mut self.budget)
    }

    /// A polynomial in the coordinates from `axis` on, at the map, times the denominator to this
    /// degree. By Horner's rule.
    fn value(
        &mut self,
        mut rest: Multivariate,
        axis: usize,
        degree: usize,
    ) -> Result<Multivariate> {
        let Some(numerator) = self.map.numerators.get(axis) else {
            return self.times(&rest, &self.weights[degree].clone());
        };
        let variable = self.map.first_coordinate() + axis;
        let mut sum = Multivariate::default();
        for power in (0..=rest.degree_in(variable)).rev() {
            sum = self.times(&sum, numerator)?;
            if rest.degree_in(variable) == power && !rest.is_zero() {
                let (coefficient, lower) = rest.split_leading(variable);
                sum = sum.plus(self.value(coefficient, axis + 1, degree - power)?);
                rest = lower;
            }
        }
        Ok(sum)
    }
}

/// Whether the equation is proven to have no factor that holds a coordinate. A factor would show
/// on every line, at all values of the constants, modulo every prime.
pub(super) fn is_irreducible(
    equation: &Multivariate,
    sampling: &Sampling,
    degree: usize,
    control: &Control,
) -> Result<bool> {
    let mut factors = FactorDegrees::new(degree);
    let mut primes = Primes::sequence(0);
    let mut lines = 0;
    // The constants' roots exist modulo at least one prime in D.
    for _ in 0..LINES * sampling.roots.rank {
        if factors.is_empty() || lines == LINES {
            break;
        }
        control.check()?;
        let field = primes.next_field()?;
        let mut generator = field.generator();
        let Some(mut point) = constants(sampling, field, &mut generator) else { continue };
        let line: Vec<_> = sampling
            .map
            .numerators
            .iter()
            .map(|_| [(); 2].map(|()| field.random(&mut generator)))
            .collect();
        let value_at = |s: usize| {
            point.truncate(sampling.map.first_coordinate());
            point.extend(line.iter().map(|[start, step]| field.reduce(start + step * s as f64)));
            let terms = equation
                .terms()
                .iter()
                .map(|term| field.times(field.residue(&term.1), power(field, term.0, &point)));
            field.reduce(terms.sum())
        };
        factors.keep_those_of(
            field,
            &univariate::interpolate(field, (0..=degree).map(value_at).collect()),
        );
        lines += 1;
    }
    Ok(factors.is_empty())
}

/// Values of the tower's variables in which the constants meet their relations, if there are any.
fn constants(sampling: &Sampling, field: Field, generator: &mut fastrand::Rng) -> Option<Vec<f64>> {
    let variables = &sampling.map.tower.variables;
    let mut values: Vec<f64> = variables.iter().map(|_| field.random(generator)).collect();
    for root in sampling.roots.all.iter().filter(|root| !variables[root.variable].varies) {
        let mut relation = vec![0.0; root.degree + 1];
        for (monomial, coefficient) in root.relation().terms() {
            let sum = &mut relation[monomial.exponent(root.variable)];
            let others = power(field, monomial.with(root.variable, 0), &values);
            *sum = field.reduce(*sum + field.residue(coefficient) * others);
        }
        values[root.variable] = univariate::root(field, &relation, generator)?;
    }
    Some(values)
}

fn power(field: Field, monomial: Monomial, point: &[f64]) -> f64 {
    let powers = monomial.factors().map(|(variable, k)| field.power(point[variable], k as u32));
    powers.fold(1.0, |product, factor| field.times(product, factor))
}
