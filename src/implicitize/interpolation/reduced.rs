//! A rational map modulo a prime.

use pulp::Simd;

use crate::control::{Control, memory, vectorized};
use crate::error::Result;
use crate::exact::modular::{
    Echelon, Field, LANES, LaneField, LaneWork, Lanes, ModularMatrix, univariate,
};
use crate::parametric::rational::RationalMap;
use crate::poly::{Exponent, IntegerPolynomial};

/// Monomials in one interpolation matrix: all those of degree 32 in space, or 113 in the plane.
pub(super) const MAX_SUPPORT: usize = 6600;
/// Samples beyond one per monomial, since a few may coincide.
const SPARE_SAMPLES: usize = 3;
/// Samples or columns between two chances to cancel.
const PER_CHECK: usize = 256;

/// For each power of the second parameter, a polynomial in the first. All have one length.
pub(super) type Grid = Vec<Vec<f64>>;

pub(super) struct ReducedMap {
    pub field: Field,
    /// The numerators, and then the denominator.
    pub components: Vec<Grid>,
}

/// The samples that interpolation on this many monomials takes.
pub(super) fn sample_count(monomials: usize) -> usize {
    monomials + SPARE_SAMPLES + monomials / PER_CHECK
}

/// The highest power of each parameter, and the highest total degree.
pub(super) fn degrees(map: &RationalMap) -> [usize; 3] {
    let exponents = map.components().flat_map(IntegerPolynomial::terms).map(|term| term.0);
    exponents.fold([0; 3], |[p, q, total], [i, j, _]| [p.max(i), q.max(j), total.max(i + j)])
}

impl ReducedMap {
    pub(super) fn new(map: &RationalMap, field: Field) -> Self {
        let [p, q, _] = degrees(map);
        let reduce = |component: &IntegerPolynomial| {
            let mut grid = vec![vec![0.0; p + 1]; q + 1];
            for ([i, j, _], coefficient) in component.terms() {
                grid[*j][*i] = field.residue(coefficient);
            }
            grid
        };
        Self { field, components: map.components().map(reduce).collect() }
    }

    /// `None` if the prime divides a whole component.
    pub(super) fn faithful(map: &RationalMap, field: Field) -> Option<Self> {
        let reduced = Self::new(map, field);
        let survives = |grid: &Grid| grid.iter().flatten().any(|&term| term != 0.0);
        let all =
            map.components().zip(&reduced.components).all(|(a, b)| a.is_zero() || survives(b));
        all.then_some(reduced)
    }

    pub(super) fn dimension(&self) -> usize {
        self.components.len() - 1
    }

    pub(super) fn value(&self, grid: &Grid, [u, v]: [f64; 2]) -> f64 {
        let rows = grid.iter().rev().map(|row| univariate::value(self.field, row, u));
        rows.fold(0.0, |sum, row| self.field.reduce(sum * v + row))
    }

    /// Random parameters at which the denominator is not zero, and their point.
    pub(super) fn random_point(&self, generator: &mut fastrand::Rng) -> ([f64; 2], [f64; 3]) {
        let field = self.field;
        let dimension = self.dimension();
        loop {
            let at = [field.random(generator), field.random(generator)];
            let inverse = field.inverse(self.value(&self.components[dimension], at));
            if inverse != 0.0 {
                let mut point = [0.0; 3];
                for axis in 0..dimension {
                    point[axis] = field.times(self.value(&self.components[axis], at), inverse);
                }
                return (at, point);
            }
        }
    }

    /// The points `[x, y, z, w]` at the parameters `[u, v]` in each lane. In the plane z is zero.
    pub(super) fn homogeneous_points(&self, at: &[Lanes; 2]) -> [Lanes; 4] {
        self.field.in_lanes(Points { map: self, at, divide: false })
    }

    /// Each coordinate of `count` random points.
    fn random_points(&self, count: usize, control: &Control) -> Result<[Vec<f64>; 3]> {
        let field = self.field;
        let mut generator = self.field.generator();
        let mut coordinates = [(); 3].map(|()| Vec::with_capacity(count + LANES));
        while coordinates[0].len() < count {
            let at = &[(); 2].map(|()| Lanes([(); LANES].map(|()| field.random(&mut generator))));
            let points = field.in_lanes(Points { map: self, at, divide: true });
            if !points[3].0.contains(&0.0) {
                coordinates.iter_mut().zip(points).for_each(|(all, more)| all.extend(more.0));
            }
            if coordinates[0].len().is_multiple_of(PER_CHECK) {
                control.check()?;
            }
        }
        Ok(coordinates)
    }

    /// The dimension of the image, or with bad luck less: the Jacobian's rank at a random point.
    pub(super) fn image_dimension(&self, control: &Control) -> Result<usize> {
        let field = self.field;
        let ([u, v], _) = self.random_point(&mut self.field.generator());
        let mut matrix = ModularMatrix::zeros(3, self.components.len())?;
        for (index, grid) in self.components.iter().enumerate() {
            let along_u = grid.iter().map(|row| univariate::derivative(field, row)).collect();
            let in_v: Vec<f64> = grid.iter().map(|row| univariate::value(field, row, u)).collect();
            matrix.column_mut(index).copy_from_slice(&[
                univariate::value(field, &in_v, v),
                self.value(&along_u, [u, v]),
                univariate::value(field, &univariate::derivative(field, &in_v), v),
            ]);
        }
        Ok(matrix.eliminate(field, control)?.rank() - 1)
    }

    /// Eliminates the matrix of the monomials at random points. Its kernel holds every polynomial
    /// on this support that vanishes on the map, and with bad luck more.
    pub(super) fn interpolate(&self, support: &[Exponent], control: &Control) -> Result<Echelon> {
        let field = self.field;
        let count = support.len();
        ensure!(
            count <= MAX_SUPPORT,
            LimitExceeded,
            "the support has {count} monomials, past the limit of {MAX_SUPPORT}; \
             use the numeric mode, or a shape of lower degree"
        );
        control.check()?;
        let rows = sample_count(count);
        let mut matrix = ModularMatrix::zeros(rows, count)?;
        let coordinates = self.random_points(rows, control)?;
        let powers = |axis: usize| -> Result<Vec<f64>> {
            let highest = support.iter().map(|exponent| exponent[axis]).max().unwrap_or(0);
            let mut table = memory::filled(1.0, (highest + 1) * rows)?;
            for power in 0..highest {
                let (lower, upper) = table[power * rows..].split_at_mut(rows);
                for ((next, last), base) in upper.iter_mut().zip(lower).zip(&coordinates[axis]) {
                    *next = field.times(*last, *base);
                }
            }
            Ok(table)
        };
        let tables = [powers(0)?, powers(1)?, powers(2)?];
        for (index, exponent) in support.iter().enumerate() {
            let [x, y, z] = [0, 1, 2].map(|axis| &tables[axis][exponent[axis] * rows..][..rows]);
            let column = &mut matrix.column_mut(index)[..rows];
            vectorized(
                #[inline(always)]
                || {
                    for row in 0..rows {
                        column[row] = field.times(field.times(x[row], y[row]), z[row]);
                    }
                },
            );
            if (index + 1).is_multiple_of(PER_CHECK) {
                control.check()?;
            }
        }
        matrix.eliminate(field, control)
    }
}

/// The map in each lane. With `divide`, x, y and z are divided by w.
struct Points<'a> {
    map: &'a ReducedMap,
    at: &'a [Lanes; 2],
    divide: bool,
}

impl LaneWork for Points<'_> {
    type Output = [Lanes; 4];

    #[inline(always)]
    fn run<S: Simd>(self, lanes: LaneField<S>) -> [Lanes; 4] {
        let ([u, v], mut point) = (self.at, [Lanes::ZERO; 4]);
        for (slot, grid) in (0..self.map.dimension()).chain([3]).zip(&self.map.components) {
            for row in grid.iter().rev() {
                let used = row.iter().rposition(|&term| term != 0.0).map_or(0, |top| top + 1);
                point[slot] = lanes.reduce(lanes.plus_product(
                    lanes.values(&row[..used], u),
                    &point[slot],
                    v,
                ));
            }
        }
        if self.divide {
            let inverse = lanes.inverse(point[3]);
            for coordinate in &mut point[..3] {
                *coordinate = lanes.times(coordinate, &inverse);
            }
        }
        point
    }
}
