//! The degree of a surface, measured on a random plane section modulo a prime.
//!
//! The section is expanded as a power series at one point, and its equation of least degree is
//! read off a kernel. Base points, common factors and multiple tracing do not show in the series.

use super::super::reduced::{Grid, ReducedMap};
use crate::control::Control;
use crate::control::limits::MAX_SPACE_DEGREE;
use crate::error::Result;
use crate::exact::modular::univariate::{series_product, series_quotient, shifted};
use crate::exact::modular::{Field, ModularMatrix};
use crate::poly::monomial;

/// The degrees up to which a section is searched, in turn.
const TRIALS: [usize; 5] = [4, 9, 18, 32, MAX_SPACE_DEGREE];
/// Terms of the series beyond one per monomial, so that no curve only osculates the section.
const SPARE_TERMS: usize = 4;
/// Terms of products between two chances to cancel.
const TERMS_PER_CHECK: usize = 1 << 14;

/// The degree, which is at most `bound`. Bad luck gives `None` or too low a degree.
pub(super) fn measure(map: &ReducedMap, bound: usize, control: &Control) -> Result<Option<usize>> {
    let Some(mut section) = Section::new(map) else { return Ok(None) };
    for trial in TRIALS {
        let exponents = monomial::exponents(2, trial.min(bound));
        let length = exponents.len() + SPARE_TERMS;
        let [x, y] = section.coordinates(length, control)?;
        let mut matrix = ModularMatrix::zeros(length, exponents.len())?;
        matrix.column_mut(0)[0] = 1.0;
        for (index, &[i, j, _]) in exponents.iter().enumerate().skip(1) {
            let (lower, factor) = if j > 0 { ([i, j - 1, 0], &y) } else { ([i - 1, 0, 0], &x) };
            let lower = matrix.column_mut(monomial::index(2, lower));
            let column = series_product(map.field, lower, factor, length);
            matrix.column_mut(index).copy_from_slice(&column);
            if index.is_multiple_of(TERMS_PER_CHECK / length) {
                control.check()?;
            }
        }
        if let Some(&first) = matrix.eliminate(map.field, control)?.free_columns().first() {
            return Ok(Some(monomial::degree(exponents[first])));
        }
        if trial >= bound {
            return Ok(None);
        }
    }
    fail!(
        LimitExceeded,
        "the surface's degree is past the limit of {MAX_SPACE_DEGREE}; \
         the numeric mode can approximate it"
    )
}

/// The parameters whose points lie on a plane, as v in powers of `u − u₀`.
struct Section {
    field: Field,
    /// The map's components, in `u − u₀` and v.
    components: Vec<Grid>,
    /// The plane's equation on the map, and its derivative by v.
    plane: [Grid; 2],
    v: Vec<f64>,
}

impl Section {
    fn new(map: &ReducedMap) -> Option<Self> {
        let field = map.field;
        let mut generator = map.field.generator();
        let ([u, v], point) = map.random_point(&mut generator);
        let shift = |grid: &Grid| grid.iter().map(|row| shifted(field, row, u)).collect::<Grid>();
        let components: Vec<Grid> = map.components.iter().map(shift).collect();
        let [a, b] = [(); 2].map(|()| field.random(&mut generator));
        let offset = field.reduce(a * point[0] + b * point[1] + point[2]);
        let mut plane = components[2].clone();
        for (factor, index) in [(a, 0), (b, 1), (-offset, 3)] {
            let rows = plane.iter_mut().zip(&components[index]);
            rows.for_each(|(row, other)| field.add_multiple(row, factor, other));
        }
        let mut slope = plane[1..].to_vec();
        slope.iter_mut().zip(1..).for_each(|(row, power)| field.scale(row, power.into()));
        let regular = map.value(&slope, [0.0, v]) != 0.0;
        regular.then(|| Self { field, components, plane: [plane, slope], v: vec![v] })
    }

    /// The first terms of x and y, after Newton steps that each double the known terms of v.
    fn coordinates(&mut self, length: usize, control: &Control) -> Result<[Vec<f64>; 2]> {
        while self.v.len() < length {
            let known = length.min(2 * self.v.len());
            let [value, slope] = self.plane.each_ref().map(|grid| self.along(grid, known));
            self.v.resize(known, 0.0);
            let step = series_quotient(self.field, &value, &slope, known);
            self.field.add_multiple(&mut self.v, -1.0, &step);
            control.check()?;
        }
        let weight = self.along(&self.components[3], length);
        control.check()?;
        let numerators = [0, 1].map(|axis| self.along(&self.components[axis], length));
        Ok(numerators.map(|numerator| series_quotient(self.field, &numerator, &weight, length)))
    }

    fn along(&self, grid: &Grid, length: usize) -> Vec<f64> {
        grid.iter().rev().fold(Vec::new(), |sum, row| {
            let mut sum = series_product(self.field, &sum, &self.v, length);
            self.field.add_multiple(&mut sum, 1.0, row);
            sum
        })
    }
}
