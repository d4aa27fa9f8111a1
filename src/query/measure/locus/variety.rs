//! The zero set of one polynomial, or the common zeros of several, and how to step onto it.

use super::bombieri;
use super::equation::Equation;
use super::horner::Horner;
use super::slab::{Block, Slab};
use crate::error::Result;
use crate::geometry::{Frame, Jet, Point, complement, vector};
use crate::poly::Polynomial;

/// The equations of a space curve may come from a numerical kernel, and agree only this well.
const SYSTEM_ACCURACY: f64 = 1e-12;
/// Enough for linear convergence to a singular point.
const NEWTON_STEPS: usize = 160;
/// From this step on, convergence is slow enough to suspect that rounding has taken over.
const QUICK_STEPS: usize = 5;
/// A step this small, relative to the point, changes nothing.
const SETTLED: f64 = 1e-15;
/// A point near the origin counts as this fraction of the way that led to it.
const LEAST_SIZE: f64 = 1e-3;
/// A point is singular if its gradient vanishes within this fraction of its coordinates.
const SINGULAR_RADIUS: f64 = 1e-10;
/// It is also singular if a change of this many times the rounding error would make it so.
const SINGULAR_NOISE: f64 = 100.0;

pub(in crate::query::measure) struct Variety {
    /// From unit coordinates to local ones.
    pub frame: Frame,
    pub equations: Vec<Equation>,
}

/// The shape near a regular point, to second order and in unit coordinates: the point
/// `Σ sᵢ tangents[i] + ½ Σ sᵢ sⱼ bend[i][j]` is on it. A curve's second tangent is zero.
pub(in crate::query::measure) struct Contact {
    pub tangents: [Point; 2],
    pub bend: [[Point; 2]; 2],
    /// Towards the positive side; zero for a space curve.
    pub normal: Point,
}

impl Variety {
    pub fn new<'a>(frame: Frame, given: impl IntoIterator<Item = &'a Polynomial>) -> Result<Self> {
        let given: Vec<_> = given.into_iter().collect();
        let accuracy = if given.len() > 1 { SYSTEM_ACCURACY } else { 0.0 };
        let equations = given.iter().map(|polynomial| Equation::new(polynomial, accuracy));
        Ok(Self { frame, equations: equations.collect::<Result<_>>()? })
    }

    /// The same single equation, in better local coordinates if it is slender and slanting.
    pub fn rounded_off(self) -> Result<Self> {
        Ok(match bombieri::rounder(&self.frame, self.polynomial())? {
            Some((frame, polynomial, accuracy)) => {
                Self { frame, equations: vec![Equation::new(&polynomial, accuracy)?] }
            }
            None => self,
        })
    }

    pub fn dimension(&self) -> usize {
        self.frame.dimension()
    }

    pub fn is_system(&self) -> bool {
        self.equations.len() > 1
    }

    /// The polynomial of a plane curve or surface.
    pub fn polynomial(&self) -> &Polynomial {
        &self.equations[0].polynomial
    }

    /// The same, for its values.
    pub fn function(&self) -> &Horner {
        &self.equations[0].function
    }

    /// About how far rounding can move the zero set at a unit point of it.
    pub fn blur(&self, point: Point) -> f64 {
        let local = self.frame.to_local(point);
        let blur = |equation: &Equation| {
            let gradient =
                self.frame.gradient_to_world(equation.function.value_and_gradient(local).1);
            equation.noise_at(local) / vector::norm(gradient)
        };
        self.equations.iter().map(blur).fold(f64::INFINITY, f64::min)
    }

    /// The unit normal towards the positive side at a unit point, or zero.
    pub fn normal(&self, point: Point) -> Point {
        let gradient = self.function().value_and_gradient(self.frame.to_local(point)).1;
        vector::unit(self.frame.gradient_to_world(gradient)).unwrap_or_default()
    }

    /// About how many multiplications one expansion of every equation takes.
    pub fn expansion_cost(&self) -> usize {
        let cost = |one: &Polynomial| 100 + one.coefficients().len() * (4 + one.degree() * 2 / 3);
        self.equations.iter().map(|equation| cost(&equation.polynomial)).sum()
    }

    /// The two slabs that best confine the zeros in a block, and whether rounding hides them;
    /// `None` if there are no zeros. A single equation leaves the second slab unused.
    pub fn confine(&self, block: &Block) -> Option<([Slab; 2], bool)> {
        let (mut slabs, mut lost) = (Vec::with_capacity(self.equations.len()), true);
        for equation in &self.equations {
            let enclosure = equation.enclose(block);
            if enclosure.slab.is_empty() {
                return None;
            }
            lost &= enclosure.lost;
            slabs.push(enclosure.slab.normalized());
        }
        let thin = |slab: &Slab, slope| vector::norm(slope) / (slab.slack + f64::EPSILON);
        let first = slabs[greatest(slabs.iter().map(|slab| thin(slab, slab.slope)))];
        let across = slabs.iter().map(|slab| thin(slab, vector::cross(slab.slope, first.slope)));
        Some(([first, slabs[greatest(across)]], lost))
    }

    /// A zero within `reach` of `start`, by Newton's method. All in local coordinates.
    pub fn project(&self, start: Point, reach: f64) -> Option<Point> {
        self.project_across(start, [0.0; 3], reach)
    }

    /// Like [`Self::project`], never moving along `fixed`, a unit vector or zero.
    pub fn project_across(&self, start: Point, fixed: Point, reach: f64) -> Option<Point> {
        let (mut point, mut travel, mut last) = (start, vector::norm(start), 0.0);
        for count in 0..NEWTON_STEPS {
            let step = self.newton_step(point, fixed);
            let length = vector::norm(step);
            if (count >= QUICK_STEPS || !length.is_finite()) && self.vanishes(point, 0.0) {
                return Some(point);
            }
            point = vector::sub(point, step);
            if !length.is_finite() || vector::distance(point, start) > reach {
                return None;
            }
            travel = travel.max(length);
            let size = vector::norm(point) + LEAST_SIZE * travel.min(1.0);
            // Under quadratic convergence, this is the length of the next step.
            let next = length * (length / last).powi(2).min(1.0);
            if next <= SETTLED * size && length <= SETTLED.sqrt() * size {
                let on_all = !self.is_system() || self.vanishes(point, SYSTEM_ACCURACY * size);
                return on_all.then_some(point);
            }
            last = length;
        }
        None
    }

    /// Whether every equation has a zero within rounding and `distance` of the point.
    pub(super) fn vanishes(&self, point: Point, distance: f64) -> bool {
        self.equations.iter().all(|equation| {
            let (value, gradient) = equation.function.value_and_gradient(point);
            let allowed = equation.noise_at(point) + distance * vector::norm(gradient);
            allowed.is_finite() && value.abs() <= allowed
        })
    }

    fn newton_step(&self, point: Point, fixed: Point) -> Point {
        let row = |equation: &Equation| {
            let (value, gradient) = equation.function.value_and_gradient(point);
            (value, without(gradient, fixed))
        };
        let along = |value: f64, gradient: Point| {
            let length = vector::norm(gradient);
            gradient.map(|entry| entry / length * (value / length))
        };
        if let [equation] = &self.equations[..] {
            let (value, gradient) = row(equation);
            return along(value, gradient);
        }
        let (values, gradients): (Vec<f64>, Vec<Point>) = self.equations.iter().map(row).unzip();
        let ([first, second], rest) = independent_pair(&gradients);
        let step = along(values[first], gradients[first]);
        let remainder = values[second] - vector::dot(gradients[second], step);
        let parallel = vector::norm(rest) <= SYSTEM_ACCURACY * vector::norm(gradients[second]);
        if parallel { step } else { vector::add(step, along(remainder, rest)) }
    }

    /// The tangents and bending at a local point of the zero set, unless the gradients vanish.
    pub fn contact(&self, point: Point) -> Option<Contact> {
        let jet = |equation: &Equation| self.frame.jet_to_world(&equation.polynomial.jet(point));
        let second = |jet: &Jet, a, b| vector::dot(a, vector::apply(&jet.hessian, b));
        if !self.is_system() {
            let jet = jet(&self.equations[0]);
            let (normal, length) = (vector::unit(jet.gradient)?, vector::norm(jet.gradient));
            let mut tangents = complement(normal);
            if self.dimension() == 2 {
                tangents[1] = [0.0; 3];
            }
            let bend = |a, b| vector::scale(normal, -second(&jet, a, b) / length);
            let bend = tangents.map(|a| tangents.map(|b| bend(a, b)));
            return Some(Contact { tangents, bend, normal });
        }
        let jets: Vec<Jet> = self.equations.iter().map(jet).collect();
        let (pair, rest) =
            independent_pair(&jets.iter().map(|jet| jet.gradient).collect::<Vec<_>>());
        let [a, b] = pair.map(|index| &jets[index]);
        let tangent = vector::unit(vector::cross(vector::unit(a.gradient)?, vector::unit(rest)?))?;
        let first = -second(a, tangent, tangent) / vector::dot(a.gradient, a.gradient);
        let first = vector::scale(a.gradient, first);
        let remainder = -second(b, tangent, tangent) - vector::dot(b.gradient, first);
        let bend = vector::step(first, remainder / vector::dot(rest, rest), rest);
        let zero = [0.0; 3];
        Some(Contact { tangents: [tangent, zero], bend: [[bend, zero], [zero; 2]], normal: zero })
    }

    /// Whether a local point cannot be told from a singular one. `size` is the magnitude of the
    /// coordinates that it was computed from.
    pub fn is_singular(&self, point: Point, size: f64) -> bool {
        let jets: Vec<Jet> = self.equations.iter().map(|one| one.polynomial.jet(point)).collect();
        let gradients: Vec<Point> = jets.iter().map(|jet| jet.gradient).collect();
        let (pair, rest) = independent_pair(&gradients);
        let slope = vector::norm(if self.is_system() { rest } else { gradients[0] });
        let bend = pair.map(|k| vector::norm(jets[k].hessian.map(vector::norm)));
        let bend = bend[0].max(bend[1]);
        let noise = SINGULAR_NOISE * self.equations[pair[1]].noise_at(point);
        let least = (SINGULAR_RADIUS * size * bend).max(noise.sqrt() * bend.sqrt());
        !(slope > least && slope.is_finite())
    }
}

/// `vector` less its part along a unit vector.
fn without(vector: Point, unit: Point) -> Point {
    vector::step(vector, -vector::dot(vector, unit), unit)
}

fn greatest(values: impl Iterator<Item = f64>) -> usize {
    values.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |found| found.0)
}

/// The longest gradient, the one with most across it, and that part of the second.
fn independent_pair(gradients: &[Point]) -> ([usize; 2], Point) {
    let first = greatest(gradients.iter().copied().map(vector::norm));
    let axis = vector::unit(gradients[first]).unwrap_or_default();
    let second = greatest(gradients.iter().map(|&other| vector::norm(without(other, axis))));
    ([first, second], without(gradients[second], axis))
}
