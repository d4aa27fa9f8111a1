//! An algebraic map at random points modulo a prime.
//!
//! A polynomial F in the coordinates and constants vanishes on the map if its value in the algebra
//! of the roots is zero at every point. So a row of the interpolation matrix is one random linear
//! form, applied to the monomials' values at one random point.

use std::array::from_fn;

use super::algebra::{Algebra, Element, Roots};
use crate::control::Control;
use crate::error::Result;
use crate::exact::modular::{Echelon, Field, LANES, Lanes, ModularMatrix};
use crate::implicitize::interpolation::reduced::sample_count;
use crate::parametric::formula::AlgebraicMap;
use crate::poly::multivariate::{Monomial, Multivariate};

/// In a monomial of an equation, the coordinates are the variables after those of the tower.
pub(super) struct Sampling<'a> {
    pub map: &'a AlgebraicMap,
    pub roots: Roots,
}

impl<'a> Sampling<'a> {
    pub(super) fn new(map: &'a AlgebraicMap, control: &Control) -> Result<Self> {
        Ok(Self { map, roots: Roots::new(&map.tower, control)? })
    }

    /// A monomial without its constants.
    pub(super) fn coordinate_part(&self, monomial: Monomial) -> Monomial {
        let first = self.map.first_coordinate();
        monomial.map(|variable, power| if variable < first { 0 } else { power })
    }

    /// The algebra at random values of the free variables, except for those that are `fixed`.
    fn algebra(
        &self,
        field: Field,
        fixed: &[(usize, f64)],
        generator: &mut fastrand::Rng,
    ) -> Algebra<'_> {
        let mut values = Vec::new();
        for variable in &self.map.tower.variables {
            let random = Lanes(from_fn(|_| field.random(generator)));
            values.push(variable.relation.is_none().then_some(random));
        }
        for &(variable, value) in fixed {
            values[variable] = Some(Lanes::all(value));
        }
        Algebra::new(field, &self.roots, values)
    }

    /// Eliminates the matrix of the monomials. Its kernel holds every polynomial on this support
    /// that vanishes on the map, with the `fixed` values for some constants, and with bad luck more.
    pub(super) fn interpolate(
        &self,
        field: Field,
        support: &[Monomial],
        fixed: &[(usize, f64)],
        control: &Control,
    ) -> Result<Echelon> {
        let first = self.map.first_coordinate();
        let degree =
            support.iter().map(|&own| self.coordinate_part(own).degree()).max().unwrap_or(0);
        let rows = sample_count(support.len()).next_multiple_of(LANES);
        let mut matrix = ModularMatrix::zeros(rows, support.len())?;
        let mut generator = field.generator();
        for top in (0..rows).step_by(LANES) {
            let algebra = self.algebra(field, fixed, &mut generator);
            let form: Element = (0..self.roots.rank)
                .map(|_| Lanes(from_fn(|_| field.random(&mut generator))))
                .collect();
            let mut powers: Vec<Vec<Element>> = Vec::new();
            for component in self.map.components() {
                let base = algebra.value(component);
                let all = std::iter::successors(Some(algebra.unit(0)), |power| {
                    Some(algebra.times(power, &base))
                });
                powers.push(all.take(degree + 1).collect());
            }

            // Neighbours in the support share their powers of the coordinates.
            let mut column = 0;
            for run in support.chunk_by(|&a, &b| self.coordinate_part(a) == self.coordinate_part(b))
            {
                let shared = self.coordinate_part(run[0]);
                let mut value = powers[self.map.numerators.len()][degree - shared.degree()].clone();
                for (variable, power) in shared.factors() {
                    value = algebra.times(&value, &powers[variable - first][power]);
                }
                for &monomial in run {
                    let with_roots = match self.roots.place(monomial) {
                        0 => &value,
                        place => &algebra.times(&value, &algebra.unit(place)),
                    };
                    let pairs = with_roots.iter().zip(&form);
                    let mixed =
                        pairs.fold(Lanes::ZERO, |sum, (a, b)| algebra.plus_product(&sum, a, b));
                    let entries =
                        algebra.plus_product(&Lanes::ZERO, &mixed, &algebra.free_part(monomial));
                    matrix.column_mut(column)[top..top + LANES].copy_from_slice(&entries.0);
                    column += 1;
                    control.check_at(column * self.roots.rank)?;
                }
            }
            control.check()?;
        }
        matrix.eliminate(field, control)
    }

    /// The dimension of the image for fixed constants, or with bad luck less.
    ///
    /// Take the value and the gradient of each component, and of each of the k relations of roots
    /// that vary. Over the algebra, that matrix has rank `k + 1 + dimension`.
    pub(super) fn image_dimension(&self, field: Field, control: &Control) -> Result<usize> {
        let variables = &self.map.tower.variables;
        let rank = self.roots.rank;
        let varying_roots = self.roots.all.iter().filter(|root| variables[root.variable].varies);
        let relations: Vec<Multivariate> = varying_roots.map(|root| root.relation()).collect();
        let varying: Vec<usize> = (0..variables.len()).filter(|&k| variables[k].varies).collect();
        let algebra = self.algebra(field, &[], &mut field.generator());

        let functions: Vec<_> = relations.iter().chain(self.map.components()).collect();
        let mut matrix = ModularMatrix::zeros(rank * functions.len(), rank * (1 + varying.len()))?;
        for (row, &function) in functions.iter().enumerate() {
            let value =
                if row < relations.len() { Multivariate::default() } else { function.clone() };
            let gradient = varying.iter().map(|&variable| function.derivative(variable));
            for (column, entry) in std::iter::once(value).chain(gradient).enumerate() {
                let factor = algebra.value(&entry);
                for place in 0..rank {
                    let product = algebra.times(&factor, &algebra.unit(place));
                    let block = &mut matrix.column_mut(column * rank + place)[row * rank..];
                    block.iter_mut().zip(product).for_each(|(to, from)| *to = from.0[0]);
                }
                control.check()?;
            }
        }
        Ok((matrix.eliminate(field, control)?.rank() / rank).saturating_sub(relations.len() + 1))
    }
}
