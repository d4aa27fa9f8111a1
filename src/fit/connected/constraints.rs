//! Sign constraints: places p where the draft should have `sign·f(p) ≥ margin`.
//!
//! Let the cost be `c + ‖y − y₀‖²` in whitened coefficients y, and `f(p) = v·y`. Then the value at p
//! can move by `√c·‖v‖` for as much again of the cost: that is the *leverage* there. Far from the data
//! it is large, and a fixed margin would let the polynomial dip between two constraints. So
//!
//! ```text
//! margin = depth + LEVERAGE·strength·√c·‖v‖.
//! ```
//!
//! A *pin* is a stiff constraint that mends one flaw.

use super::flaws::Pin;
use crate::control::Control;
use crate::error::Result;
use crate::fit::data::sides::{Sides, lattice};
use crate::fit::start::cost::monomial_values;
use crate::geometry::{Point, spread_direction, vector};
use crate::linalg::Op::Plain;
use crate::linalg::{Matrix, Vector, product, zeros};
use crate::poly::{Exponent, monomial};

/// A margin has this fraction of the distance from the data. A third cost the MPEG-7 apple 16%, and
/// triple cost a fish 42%.
const SLOPE: f64 = 0.15;
/// It also has this fraction of the leverage. A third cost the apple 34%.
const LEVERAGE: f64 = 0.03;
/// Nearer to the data than this local distance, in the plane and in space, constraints fade out. A
/// third cost the Kimia dog 36% and gave the knight a tunnel; triple cost an otolith 27%.
const BANDS: [f64; 2] = [0.04, 0.08];
/// The weight of all constraints together, against that of all points. Triple cost the apple 48%.
const CONSTRAINT_WEIGHT: f64 = 30.0;
/// The radii of the shells of constraints that stand in for the certificate while drafting. At a
/// third of these distances from the ball, a fish lost 61%.
const SHELLS: [f64; 5] = [1.0, 1.15, 1.4, 2.0, 10.0];
/// The most that a constraint weighs against the data's own hold on its place. A third cost the
/// apple 38%.
const CONSTRAINT_STIFFNESS: f64 = 30.0;
/// The same for a pin. Triple cost the apple 52%.
const PIN_STIFFNESS: f64 = 3000.0;
/// A pin releases those of the other sign within this local distance. Slack; only bodies reach it.
const PIN_RADIUS: f64 = 0.02;
/// Constraints between two chances to cancel.
const BATCH: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct Constraint {
    pub(super) point: Point,
    pub(super) sign: f64,
    /// The margin's fixed part.
    depth: f64,
    /// From 0 on the data to 1 outside the band.
    strength: f64,
    /// The weight of its squared shortfall, before the limit of its stiffness.
    weight: f64,
    is_pin: bool,
}

/// Constraints, as seen in coordinates `y` of the coefficients in which the cost is `‖y − y₀‖²`.
pub(super) struct Constraints {
    pub(super) list: Vec<Constraint>,
    exponents: Vec<Exponent>,
    /// Its transpose takes `y` to the coefficients.
    pub(super) whitener: Matrix,
    /// The root of the fit's cost.
    residual: f64,
    /// For each constraint, a column of the monomials at its place, times its sign.
    powers: Matrix,
    /// The same columns whitened, and their lengths.
    pub(super) columns: Matrix,
    sizes: Vec<f64>,
}

impl Constraints {
    /// A lattice in the unit ball, a sleeve round the data, and shells outside the ball.
    pub(super) fn new(
        sides: &Sides,
        dimension: usize,
        degree: usize,
        control: &Control,
    ) -> Result<Self> {
        let band = BANDS[dimension - 2];
        // A few to each wave of the polynomial.
        let ticks = if dimension == 2 { 2 * degree + 16 } else { degree + 10 };
        let mut places: Vec<_> =
            lattice(dimension, ticks, 1.0).into_iter().map(|point| (point, band)).collect();
        places.extend(sides.sleeve(band));
        let weight = CONSTRAINT_WEIGHT / places.len() as f64;
        let mut list = control.map_chunks(places.len(), BATCH, |range, _| {
            let constraint = |&(point, room): &(Point, f64)| {
                let clearance = sides.clearance(point);
                let depth = SLOPE * clearance.abs();
                let strength = (clearance.abs() / room).min(1.0);
                let sign = clearance.signum();
                let weight = weight * strength * strength;
                (depth > 0.0).then_some(Constraint {
                    point,
                    sign,
                    depth,
                    strength,
                    weight,
                    is_pin: false,
                })
            };
            Ok(places[range].iter().filter_map(constraint).collect())
        })?;
        list.extend(shells(dimension, degree).map(|point| Constraint {
            point,
            sign: 1.0,
            depth: SLOPE * band,
            strength: 1.0,
            weight: f64::INFINITY,
            is_pin: false,
        }));
        let exponents = monomial::exponents(dimension, degree);
        let powers = powers(&exponents, &list)?;
        let empty = Matrix::zeros(0, 0);
        let whitener = empty.clone();
        let columns = empty;
        Ok(Self { list, exponents, whitener, residual: 0.0, powers, columns, sizes: Vec::new() })
    }

    /// Takes the coordinates and the size of a new cost.
    pub(super) fn measure(&mut self, whitener: Matrix, residual: f64) -> Result<()> {
        self.columns = product(&whitener, Plain, &self.powers, Plain)?;
        self.sizes = self.columns.column_iter().map(|column| column.norm()).collect();
        self.whitener = whitener;
        self.residual = residual.max(f64::EPSILON);
        Ok(())
    }

    pub(super) fn pin(&mut self, pins: Vec<Pin>) -> Result<()> {
        let constraint = |Pin { point, sign, depth }| Constraint {
            point,
            sign,
            depth,
            strength: 1.0,
            weight: f64::INFINITY,
            is_pin: true,
        };
        let added: Vec<Constraint> = pins.into_iter().map(constraint).collect();
        let powers = powers(&self.exponents, &added)?;
        let columns = product(&self.whitener, Plain, &powers, Plain)?;
        self.sizes.extend(columns.column_iter().map(|column| column.norm()));
        self.powers.extend(powers.iter().copied());
        self.columns.extend(columns.iter().copied());
        self.list.extend(added);
        Ok(())
    }

    /// Adds pins, each of which releases the earlier ones that it contradicts.
    pub(super) fn pin_instead(&mut self, pins: Vec<Pin>) -> Result<()> {
        let first = self.list.len();
        self.pin(pins)?;
        for index in first..self.list.len() {
            let new = self.list[index];
            let earlier = self.list[..index].iter_mut();
            for old in earlier.filter(|old| old.is_pin && old.sign != new.sign) {
                if vector::distance(old.point, new.point) < PIN_RADIUS {
                    old.weight = 0.0;
                }
            }
        }
        Ok(())
    }

    pub(super) fn release_pins(&mut self) {
        self.list.iter_mut().filter(|it| it.is_pin).for_each(|pin| pin.weight = 0.0);
    }

    pub(super) fn margin(&self, index: usize) -> f64 {
        let constraint = &self.list[index];
        constraint.depth + LEVERAGE * constraint.strength * self.residual * self.sizes[index]
    }

    pub(super) fn weight(&self, index: usize) -> f64 {
        let constraint = &self.list[index];
        let stiffness = if constraint.is_pin { PIN_STIFFNESS } else { CONSTRAINT_STIFFNESS };
        constraint.weight.min(stiffness / self.sizes[index].powi(2))
    }

    /// The value at a point, and how far it can move for a unit of cost.
    pub(super) fn probe(&self, point: Point, coefficients: &Vector) -> (f64, f64) {
        let powers =
            Vector::from_iterator(self.exponents.len(), monomial_values(&self.exponents, point));
        (powers.dot(coefficients), (&self.whitener * powers).norm())
    }

    /// The shortfall of the hardest of these pins, over the leverage at its place.
    pub(super) fn strain(&self, pins: &[Pin], coefficients: &Vector) -> f64 {
        let strain = |pin: &Pin| {
            let (value, size) = self.probe(pin.point, coefficients);
            (pin.depth - pin.sign * value) / (size * self.residual)
        };
        pins.iter().map(strain).fold(0.0, f64::max)
    }
}

fn powers(exponents: &[Exponent], constraints: &[Constraint]) -> Result<Matrix> {
    let mut matrix = zeros(exponents.len(), constraints.len())?;
    for (column, constraint) in
        matrix.as_mut_slice().chunks_exact_mut(exponents.len()).zip(constraints)
    {
        let values = column.iter_mut().zip(monomial_values(exponents, constraint.point));
        values.for_each(|(entry, power)| *entry = constraint.sign * power);
    }
    Ok(matrix)
}

/// Points spread evenly over each shell, a few to each wave of the polynomial.
fn shells(dimension: usize, degree: usize) -> impl Iterator<Item = Point> {
    let count = if dimension == 2 { 8 * degree } else { 5 * degree * degree };
    let directions = (0..count).map(move |index| spread_direction(dimension, index, count));
    directions.flat_map(|direction| SHELLS.map(|radius| vector::scale(direction, radius)))
}
