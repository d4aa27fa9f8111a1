//! Places where the polynomial should have a given sign, with a margin.
//!
//! Far from the data a polynomial is cheap to change, and a fixed margin would let it dip between
//! two fences. So a margin grows with the *play* at its place: how far the value there can move for
//! as much again of the fit's cost.

use std::f64::consts::{PI, TAU};

use super::flaws::Pin;
use super::sides::Sides;
use crate::control::Control;
use crate::error::Result;
use crate::fit::family::problem::Inequality;
use crate::geometry::thinned;
use crate::geometry::{Point, vector};
use crate::linalg::Op::Plain;
use crate::linalg::{Matrix, Vector, product, zeros};
use crate::poly::{Exponent, monomial};

/// A margin's parts: this fraction of the distance from the data, and this fraction of the play.
const SLOPE: f64 = 0.15;
const PLAY: f64 = 0.03;
/// Nearer to the data than this local distance, in the plane and in space, fences fade out.
const BANDS: [f64; 2] = [0.04, 0.08];
/// The weight of all fences together, against that of all points.
const FENCE_WEIGHT: f64 = 30.0;
/// The radii of the shells of fences that stand in for the certificate while drafting.
const SHELLS: [f64; 5] = [1.0, 1.15, 1.4, 2.0, 10.0];
/// The most that a fence, and a pin, weighs against the data's own hold on its place.
const FENCE_STIFFNESS: f64 = 30.0;
const PIN_STIFFNESS: f64 = 3000.0;
/// A pin releases those of the other sign within this local distance.
const PIN_RADIUS: f64 = 0.02;
/// The solver is given at most this many fences for each coefficient, besides the pins.
const ROWS_PER_COEFFICIENT: f64 = 1.5;
/// A step of refinement keeps this part of a fence's margin or, if less, this part of its value.
const HELD_MARGIN: f64 = 0.5;
const HELD_VALUE: f64 = 0.8;
/// Refinement respects fences of at least this strength, if they have this part of their margin.
const FIRM_STRENGTH: f64 = 0.5;
const FIRM_MARGIN: f64 = 0.1;
/// Fences between two chances to cancel.
const BATCH: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct Fence {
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

/// Fences, as seen in coordinates `y` of the coefficients in which the cost is `‖y − y₀‖²`.
pub(super) struct Fences {
    pub(super) list: Vec<Fence>,
    exponents: Vec<Exponent>,
    /// Its transpose takes `y` to the coefficients.
    pub(super) whitener: Matrix,
    /// The root of the fit's cost.
    residual: f64,
    /// For each fence, a column of the monomials at its place, times its sign.
    powers: Matrix,
    /// The same columns whitened, and their lengths.
    pub(super) columns: Matrix,
    sizes: Vec<f64>,
}

impl Fences {
    /// A lattice in the unit ball, a sleeve round the data, and shells outside the ball.
    pub(super) fn new(
        sides: &Sides,
        dimension: usize,
        degree: usize,
        control: &Control,
    ) -> Result<Self> {
        let band = BANDS[dimension - 2];
        let mut places: Vec<_> =
            lattice(dimension, degree).into_iter().map(|point| (point, band)).collect();
        places.extend(sides.sleeve(band));
        let weight = FENCE_WEIGHT / places.len() as f64;
        let mut list = control.map_chunks(places.len(), BATCH, |range, _| {
            let fence = |&(point, room): &(Point, f64)| {
                let clearance = sides.clearance(point);
                let (depth, strength) =
                    (SLOPE * clearance.abs(), (clearance.abs() / room).min(1.0));
                let (sign, weight) = (clearance.signum(), weight * strength * strength);
                (depth > 0.0).then_some(Fence {
                    point,
                    sign,
                    depth,
                    strength,
                    weight,
                    is_pin: false,
                })
            };
            Ok(places[range].iter().filter_map(fence).collect())
        })?;
        list.extend(shells(dimension, degree).map(|point| Fence {
            point,
            sign: 1.0,
            depth: SLOPE * band,
            strength: 1.0,
            weight: f64::INFINITY,
            is_pin: false,
        }));
        let exponents = monomial::exponents(dimension, degree);
        let (powers, empty) = (powers(&exponents, &list)?, Matrix::zeros(0, 0));
        let (whitener, columns) = (empty.clone(), empty);
        Ok(Self { list, exponents, whitener, residual: 0.0, powers, columns, sizes: Vec::new() })
    }

    /// Takes the coordinates and the size of a new cost.
    pub(super) fn measure(&mut self, whitener: Matrix, residual: f64) -> Result<()> {
        self.columns = product(&whitener, Plain, &self.powers, Plain)?;
        self.sizes = self.columns.column_iter().map(|column| column.norm()).collect();
        (self.whitener, self.residual) = (whitener, residual.max(f64::EPSILON));
        Ok(())
    }

    pub(super) fn pin(&mut self, pins: Vec<Pin>) -> Result<()> {
        let fence = |Pin { point, sign, depth }| Fence {
            point,
            sign,
            depth,
            strength: 1.0,
            weight: f64::INFINITY,
            is_pin: true,
        };
        let added: Vec<Fence> = pins.into_iter().map(fence).collect();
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
            let (new, earlier) = (self.list[index], self.list[..index].iter_mut());
            for old in earlier.filter(|old| old.is_pin && old.sign != new.sign) {
                if vector::distance(old.point, new.point) < PIN_RADIUS {
                    old.weight = 0.0;
                }
            }
        }
        Ok(())
    }

    pub(super) fn margin(&self, index: usize) -> f64 {
        let fence = &self.list[index];
        fence.depth + PLAY * fence.strength * self.residual * self.sizes[index]
    }

    pub(super) fn weight(&self, index: usize) -> f64 {
        let fence = &self.list[index];
        let stiffness = if fence.is_pin { PIN_STIFFNESS } else { FENCE_STIFFNESS };
        fence.weight.min(stiffness / self.sizes[index].powi(2))
    }

    /// The value at a point, and how far it can move for a unit of cost.
    pub(super) fn probe(&self, point: Point, coefficients: &Vector) -> (f64, f64) {
        let powers = Vector::from_iterator(self.exponents.len(), monomials(&self.exponents, point));
        (powers.dot(coefficients), (&self.whitener * powers).norm())
    }

    /// The shortfall of the hardest of these pins, over the play at its place.
    pub(super) fn price(&self, pins: &[Pin], coefficients: &Vector) -> f64 {
        let price = |pin: &Pin| {
            let (value, size) = self.probe(pin.point, coefficients);
            (pin.depth - pin.sign * value) / (size * self.residual)
        };
        pins.iter().map(price).fold(0.0, f64::max)
    }

    /// The pins, and the fences most at risk, of those at which `reference` has the right sign. It
    /// meets them all with room to spare.
    pub(super) fn inequalities(&self, reference: &Vector) -> Vec<Inequality> {
        let values = self.powers.tr_mul(reference);
        let kept = |&index: &usize| values[index] > 0.0 && self.list[index].weight > 0.0;
        let (mut chosen, mut others): (Vec<_>, Vec<_>) =
            (0..self.list.len()).filter(kept).partition(|&index| self.list[index].is_pin);
        others.retain(|&index| self.list[index].is_firm());
        others.sort_unstable_by(|&a, &b| {
            (values[a] / self.sizes[a]).total_cmp(&(values[b] / self.sizes[b]))
        });
        let most = ROWS_PER_COEFFICIENT * self.exponents.len() as f64;
        chosen.extend(others.into_iter().take(most as usize));
        let inequality = |index: usize| Inequality {
            factors: self
                .powers
                .column(index)
                .iter()
                .map(|power| power / self.sizes[index])
                .collect(),
            least: (HELD_MARGIN * self.margin(index)).min(HELD_VALUE * values[index])
                / self.sizes[index],
        };
        chosen.into_iter().map(inequality).collect()
    }

    /// Some of the firm fences at which `reference` has the right sign and `trial` has not.
    pub(super) fn breaches(&self, trial: &Vector, reference: &Vector) -> Vec<Pin> {
        let (now, before) = (self.powers.tr_mul(trial), self.powers.tr_mul(reference));
        let breached = self.list.iter().enumerate().filter(|&(index, fence)| {
            fence.is_firm() && now[index] <= 0.0 && before[index] > FIRM_MARGIN * self.margin(index)
        });
        let pins =
            breached.map(|(_, &Fence { point, sign, depth, .. })| Pin { point, sign, depth });
        thinned(&pins.collect::<Vec<_>>(), self.exponents.len() / 4 + 1)
    }
}

impl Fence {
    /// Whether refinement must respect it. Outside the unit ball the certificate does its work.
    fn is_firm(&self) -> bool {
        self.weight.is_finite() && !self.is_pin && self.strength >= FIRM_STRENGTH
    }
}

fn monomials(exponents: &[Exponent], point: Point) -> impl Iterator<Item = f64> {
    let degree = exponents.last().map_or(0, |&last| monomial::degree(last));
    let next = |power: &Point| Some(std::array::from_fn(|k| power[k] * point[k]));
    let table: Vec<Point> = std::iter::successors(Some([1.0; 3]), next).take(degree + 1).collect();
    exponents.iter().map(move |&[i, j, k]| table[i][0] * table[j][1] * table[k][2])
}

fn powers(exponents: &[Exponent], fences: &[Fence]) -> Result<Matrix> {
    let mut matrix = zeros(exponents.len(), fences.len())?;
    for (column, fence) in matrix.as_mut_slice().chunks_exact_mut(exponents.len()).zip(fences) {
        let values = column.iter_mut().zip(monomials(exponents, fence.point));
        values.for_each(|(entry, power)| *entry = fence.sign * power);
    }
    Ok(matrix)
}

/// The points of a square or cubic lattice in the unit ball, a few to each wave of the polynomial.
fn lattice(dimension: usize, degree: usize) -> Vec<Point> {
    let count = if dimension == 2 { 2 * degree + 16 } else { degree + 10 };
    let point = |index: usize| -> Point {
        let tick = |axis: usize| (2 * (index / count.pow(axis as u32) % count) + 1) as f64;
        std::array::from_fn(
            |axis| if axis < dimension { tick(axis) / count as f64 - 1.0 } else { 0.0 },
        )
    };
    (0..count.pow(dimension as u32)).map(point).filter(|&point| vector::norm(point) < 1.0).collect()
}

/// Points spread evenly over each shell; in space, along a golden spiral.
fn shells(dimension: usize, degree: usize) -> impl Iterator<Item = Point> {
    let count = if dimension == 2 { 8 * degree } else { 5 * degree * degree };
    let direction = move |index: usize| {
        let along = (index as f64 + 0.5) / count as f64;
        let (height, angle) = match dimension {
            2 => (0.0, TAU * along),
            _ => (2.0 * along - 1.0, PI * (3.0 - 5f64.sqrt()) * index as f64),
        };
        let radius = (1.0 - height * height).sqrt();
        [radius * angle.cos(), radius * angle.sin(), height]
    };
    (0..count).flat_map(move |index| SHELLS.map(|radius| vector::scale(direction(index), radius)))
}
