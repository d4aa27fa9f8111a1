//! The monomials of an equation in many variables, found in stages modulo one prime.
//!
//! Each constant is one more coordinate of a hypersurface, and all monomials up to its degree would
//! be far too many. So the constants are first given random values, and then set free one by one,
//! after Zippel's sparse interpolation. A monomial that is absent at one stage stays absent.
//!
//! The equation is known only up to a factor. With its last coefficient scaled to one, the others
//! are rational functions `Pᵢ(c) / Q(c)` of the constant c that is set free. Q is found from a random
//! mixture of them, and then each `Pᵢ` by interpolation.

use super::samples::Sampling;
use crate::control::Control;
use crate::error::Result;
use crate::exact::modular::{Field, ModularMatrix, univariate};
use crate::poly::multivariate::Monomial;

/// The equation's degree in one constant.
const MAX_CONSTANT_DEGREE: usize = 128;
/// Values of a constant beyond those that fix a rational function. Each confirms it.
const SPARE_VALUES: usize = 2;
/// Each degree that is tried has this many times the monomials of the last, so that all before the
/// final one cost less than half of it.
const GROWTH: f64 = 1.5;
/// Scalings of the equation that are compared, and the most monomials for which that is done.
const SCALINGS: usize = 4;
const MAX_RESCALED: usize = 256;

pub(super) struct SupportSearch<'a> {
    pub sampling: &'a Sampling<'a>,
    pub field: Field,
    /// The most monomials in one matrix.
    pub limit: usize,
    pub control: &'a Control,
}

impl SupportSearch<'_> {
    /// The monomials of the equation's simplest multiples, with the highest last. None is bad luck.
    pub(super) fn supports(&self) -> Result<Vec<Vec<Monomial>>> {
        // A generator of its own, since the points come from the field's.
        let mut generator = self.field.generator().fork();
        let variables = self.sampling.map.tower.variables.iter().enumerate();
        let constants = variables.filter(|own| !own.1.varies && own.1.relation.is_none());
        let fixed: Vec<_> =
            constants.map(|own| (own.0, self.field.random(&mut generator))).collect();
        let basis = self.constant_basis();
        let Some(mut lower) = self.in_coordinates(&basis, &fixed)? else { return Ok(Vec::new()) };
        let leading = lower.pop().expect("a kernel vector is not zero");

        // The leading coefficient may be made a multiple of any constant root. The simplest
        // choice gives `√3·x² − y` and not `3·x² − √3·y`.
        let scalings = if lower.len() * basis.len() <= MAX_RESCALED { SCALINGS } else { 1 };
        let mut supports = Vec::new();
        for &scale in basis.iter().take(scalings) {
            let mut candidates = products(&lower, &basis);
            candidates.push(leading.times(scale));
            supports.extend(self.with_constants(&candidates, &fixed)?);
        }
        let weight =
            |support: &Vec<Monomial>| support.iter().map(|own| own.degree()).sum::<usize>();
        let least = supports.iter().map(weight).min();
        supports.retain(|support| Some(weight(support)) == least);
        Ok(supports)
    }

    /// The products of constant roots that are a basis of their field, starting with one.
    fn constant_basis(&self) -> Vec<Monomial> {
        let variables = &self.sampling.map.tower.variables;
        let roots = self.sampling.roots.all.iter().filter(|root| !variables[root.variable].varies);
        roots.fold(vec![Monomial::ONE], |basis, root| {
            let powers: Vec<_> =
                (0..root.degree).map(|k| Monomial::power_of(root.variable, k)).collect();
            products(&powers, &basis)
        })
    }

    /// The equation's monomials in the coordinates alone, in graded order.
    ///
    /// They come from the first column that depends on earlier ones. Columns that are independent
    /// modulo a prime at some values of the constants are so in truth, so the degree is the least.
    fn in_coordinates(
        &self,
        basis: &[Monomial],
        fixed: &[(usize, f64)],
    ) -> Result<Option<Vec<Monomial>>> {
        let first = self.sampling.map.first_coordinate();
        let coordinates = first..first + self.sampling.map.numerators.len();
        let mut monomials = vec![Monomial::ONE];
        let mut highest = vec![Monomial::ONE];
        let mut tried = 0;
        loop {
            let variables: Vec<_> = coordinates.clone().map(|k| Monomial::power_of(k, 1)).collect();
            highest = products(&highest, &variables);
            highest.sort_unstable();
            highest.dedup();
            let count = (monomials.len() + highest.len()) * basis.len();
            let is_due = monomials.len() as f64 >= GROWTH * tried as f64 || count > self.limit;
            if is_due {
                tried = monomials.len();
                let columns = products(&monomials, basis);
                let echelon =
                    self.sampling.interpolate(self.field, &columns, fixed, self.control)?;
                if let Some(&free) = echelon.free_columns().first() {
                    // Anything else means that the constants' roots depend on each other.
                    let is_monic = free % basis.len() == 0 && free > 0;
                    let vector = echelon.kernel_vector(free);
                    let held = monomials.iter().zip(vector.chunks(basis.len()));
                    let held = held.filter(|term| term.1.iter().any(|&entry| entry != 0.0));
                    return Ok(is_monic.then(|| held.map(|term| *term.0).collect()));
                }
            }
            self.check_size(count)?;
            monomials.extend(&highest);
        }
    }

    /// Sets the fixed constants free, from the last to the first.
    fn with_constants(
        &self,
        candidates: &[Monomial],
        fixed: &[(usize, f64)],
    ) -> Result<Option<Vec<Monomial>>> {
        let Some(vector) = self.coefficients(candidates, fixed)? else { return Ok(None) };
        let held = candidates.iter().zip(vector).filter(|term| term.1 != 0.0);
        let mut support: Vec<Monomial> = held.map(|term| *term.0).collect();
        for count in (1..=fixed.len()).rev() {
            let Some(wider) = self.with_last_constant(&support, &fixed[..count])? else {
                return Ok(None);
            };
            self.check_size(wider.len())?;
            support = wider;
        }
        Ok(Some(support))
    }

    fn with_last_constant(
        &self,
        support: &[Monomial],
        fixed: &[(usize, f64)],
    ) -> Result<Option<Vec<Monomial>>> {
        let field = self.field;
        let last = fixed.len() - 1;
        let (variable, start) = fixed[last];
        let mut generator = field.generator();
        let shares: Vec<f64> = support.iter().map(|_| field.random(&mut generator)).collect();

        // Take the equation at c = start + s, for s = 0, 1, 2 and so on, until Q shows.
        let mut values = fixed.to_vec();
        let mut vectors = Vec::new();
        let mut mixtures = Vec::new();
        let q = loop {
            ensure!(
                vectors.len() <= 2 * (MAX_CONSTANT_DEGREE + 1) + SPARE_VALUES,
                LimitExceeded,
                "the equation's degree in a constant is past the limit of {MAX_CONSTANT_DEGREE}; give it a value"
            );
            values[last].1 = field.reduce(start + vectors.len() as f64);
            let Some(vector) = self.coefficients(support, &values)? else { return Ok(None) };
            mixtures.push(
                vector.iter().zip(&shares).fold(0.0, |sum, (a, b)| field.reduce(sum + a * b)),
            );
            vectors.push(vector);
            if let Some(q) = self.denominator(&mixtures)? {
                break q;
            }
        };

        // The powers of c in each Pᵢ.
        let scales: Vec<f64> =
            (0..vectors.len()).map(|s| univariate::value(field, &q, s as f64)).collect();
        let mut wider = Vec::new();
        for (i, monomial) in support.iter().enumerate() {
            let at_nodes =
                vectors.iter().zip(&scales).map(|(vector, &scale)| field.times(vector[i], scale));
            let p = univariate::shifted(
                field,
                &univariate::interpolate(field, at_nodes.collect()),
                -start,
            );
            wider.extend((0..p.len()).filter(|&k| p[k] != 0.0).map(|k| monomial.with(variable, k)));
            self.control.check()?;
        }
        Ok(Some(wider))
    }

    /// The Q of least degree for which `Q(s) · values[s]` is a polynomial P(s), if spare values
    /// confirm it. The columns stand for the coefficients of P and Q in turn.
    fn denominator(&self, values: &[f64]) -> Result<Option<Vec<f64>>> {
        let field = self.field;
        let columns = values.len().saturating_sub(SPARE_VALUES);
        let mut matrix = ModularMatrix::zeros(values.len(), columns)?;
        for (s, &value) in values.iter().enumerate() {
            let powers =
                std::iter::successors(Some(1.0), |&power| Some(field.times(power, s as f64)));
            let row = powers.flat_map(|power| [power, field.times(power, value)]);
            matrix.set_row(s, &row.take(columns).collect::<Vec<_>>());
        }
        let echelon = matrix.eliminate(field, self.control)?;
        let of_q =
            |&free: &usize| echelon.kernel_vector(free).into_iter().skip(1).step_by(2).collect();
        Ok(echelon.free_columns().first().map(of_q))
    }

    /// The one equation on a support whose last coefficient is one.
    pub(super) fn coefficients(
        &self,
        support: &[Monomial],
        fixed: &[(usize, f64)],
    ) -> Result<Option<Vec<f64>>> {
        let echelon = self.sampling.interpolate(self.field, support, fixed, self.control)?;
        let last = support.len() - 1;
        Ok((echelon.free_columns() == [last]).then(|| echelon.kernel_vector(last)))
    }

    fn check_size(&self, count: usize) -> Result<()> {
        let limit = self.limit;
        ensure!(
            count <= limit,
            LimitExceeded,
            "the equation needs more than the limit of {limit} monomials; give some constants \
             values, or use the numeric mode"
        );
        Ok(())
    }
}

/// Each of the first monomials times each of the second, which run fastest.
fn products(first: &[Monomial], second: &[Monomial]) -> Vec<Monomial> {
    first.iter().flat_map(|a| second.iter().map(|&b| a.times(b))).collect()
}
