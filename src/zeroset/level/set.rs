//! The zero set of one function, or the common zeros of several, and how to step onto it.

use std::sync::Arc;

use crate::error::Result;
use crate::geometry::{Bounds, Frame, Jet, Point, vector};
use crate::poly::Polynomial;
use crate::zeroset::contact::Osculation;
use crate::zeroset::foot::{Linearization, independent_pair};
use crate::zeroset::function::{Cost, Enclosure, FarField, ImplicitFunction};
use crate::zeroset::polynomial::Equation;
use crate::zeroset::slab::Slab;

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

pub(crate) struct LevelSet {
    /// From unit coordinates to local ones. Its origin is zero, so it maps vectors too.
    pub frame: Frame,
    pub equations: Vec<Arc<dyn ImplicitFunction>>,
}

/// Where the zeros in a box may be.
#[derive(Clone, Copy)]
pub(super) struct Confinement {
    /// The two slabs that confine them best, normalized. A single equation uses only the first.
    pub slabs: [Slab; 2],
    /// Whether rounding hides them.
    pub lost: bool,
}

impl LevelSet {
    pub fn of_polynomials(frame: Frame, polynomials: &[Polynomial]) -> Result<Self> {
        let accuracy = if polynomials.len() > 1 { SYSTEM_ACCURACY } else { 0.0 };
        let prepare = |polynomial| -> Result<Arc<dyn ImplicitFunction>> {
            Ok(Arc::new(Equation::new(polynomial, accuracy)?))
        };
        Ok(Self { frame, equations: polynomials.iter().map(prepare).collect::<Result<_>>()? })
    }

    pub fn dimension(&self) -> usize {
        self.frame.dimension()
    }

    pub fn is_system(&self) -> bool {
        self.equations.len() > 1
    }

    /// The function of a plane curve or surface.
    pub fn function(&self) -> &dyn ImplicitFunction {
        &*self.equations[0]
    }

    /// The same, if it is a polynomial.
    pub fn polynomial(&self) -> Option<&Polynomial> {
        let FarField::Polynomial(polynomial) = self.function().far_field() else { return None };
        (!self.is_system()).then_some(polynomial)
    }

    /// Of all the equations together.
    pub fn cost(&self) -> Cost {
        let costs = self.equations.iter().map(|equation| equation.cost());
        Cost {
            value: costs.clone().map(|cost| cost.value).sum(),
            enclosure: costs.map(|cost| cost.enclosure).sum(),
        }
    }

    /// About how far rounding can move the zero set at a unit point of it.
    pub fn blur(&self, point: Point) -> f64 {
        let local = self.frame.to_local(point);
        let blurs = self.equations.iter().map(|equation| {
            let gradient = self.frame.gradient_to_world(equation.value_and_gradient(local).1);
            equation.noise_at(local) / vector::norm(gradient)
        });
        blurs.fold(f64::INFINITY, f64::min)
    }

    /// The unit normal for a local gradient, or zero.
    #[inline]
    pub fn normal(&self, gradient: Point) -> Point {
        vector::unit(self.frame.gradient_to_world(gradient)).unwrap_or_default()
    }

    /// `None` if a local box has no zeros.
    pub(super) fn confine(&self, cell: &Bounds) -> Option<Confinement> {
        confinement(self.equations.iter().map(|equation| equation.enclose(cell)))
    }

    /// Each half of a local box, with the same.
    pub(super) fn confine_halves(&self, cell: &Bounds) -> Vec<(Bounds, Option<Confinement>)> {
        let enclosures: Vec<_> =
            self.equations.iter().map(|equation| equation.enclose_halves(cell)).collect();
        let of_half = |index: usize| confinement(enclosures.iter().map(|all| all[index]));
        cell.octants().enumerate().map(|(index, half)| (half, of_half(index))).collect()
    }

    /// A zero within `reach` of `start`, by Newton's method. All in local coordinates.
    pub fn project(&self, start: Point, reach: f64) -> Option<Point> {
        self.project_across(start, [0.0; 3], reach)
    }

    /// Like [`Self::project`], never moving along `fixed`, a unit vector or zero.
    pub fn project_across(&self, start: Point, fixed: Point, reach: f64) -> Option<Point> {
        let mut point = start;
        let mut travel = vector::norm(start);
        let mut last_length = 0.0;
        for count in 0..NEWTON_STEPS {
            let step = self.linearize(point, fixed).step;
            let length = vector::norm(step);
            if (count >= QUICK_STEPS || !length.is_finite()) && self.vanishes(point, 0.0) {
                return Some(point);
            }
            point = vector::add(point, step);
            if !length.is_finite() || vector::distance(point, start) > reach {
                return None;
            }

            // Under quadratic convergence, the last two steps foretell the next.
            travel = travel.max(length);
            let size = vector::norm(point) + LEAST_SIZE * travel.min(1.0);
            let next_length = length * (length / last_length).powi(2).min(1.0);
            if next_length <= SETTLED * size && length <= SETTLED.sqrt() * size {
                let on_all = !self.is_system() || self.vanishes(point, SYSTEM_ACCURACY * size);
                return on_all.then_some(point);
            }
            last_length = length;
        }
        None
    }

    /// Whether every equation has a zero within rounding and `distance` of a local point.
    pub(super) fn vanishes(&self, point: Point, distance: f64) -> bool {
        self.equations.iter().all(|equation| {
            let (value, gradient) = equation.value_and_gradient(point);
            let allowed = equation.noise_at(point) + distance * vector::norm(gradient);
            allowed.is_finite() && value.abs() <= allowed
        })
    }

    fn linearize(&self, point: Point, fixed: Point) -> Linearization {
        let row = |equation: &Arc<dyn ImplicitFunction>| {
            let (value, gradient) = equation.value_and_gradient(point);
            (value, vector::without(gradient, fixed))
        };
        if let [equation] = &self.equations[..] {
            let (value, gradient) = row(equation);
            return Linearization::of_equation(value, gradient);
        }
        Linearization::of_system(&self.equations.iter().map(row).collect::<Vec<_>>())
    }

    /// The shape in unit coordinates at a local point of it, unless the gradients vanish.
    pub fn contact(&self, point: Point) -> Option<Osculation> {
        let jet =
            |equation: &Arc<dyn ImplicitFunction>| self.frame.jet_to_world(&equation.jet(point));
        if let [equation] = &self.equations[..] {
            return Osculation::of_equation(self.dimension(), &jet(equation));
        }
        let jets: Vec<Jet> = self.equations.iter().map(jet).collect();
        let ([first, second], _) = independent_pair(jets.iter().map(|jet| jet.gradient));
        Osculation::of_two_equations(&jets[first], &jets[second])
    }

    /// Whether a local point cannot be told from a singular one. `size` is the magnitude of the
    /// coordinates that it was computed from.
    pub fn is_singular(&self, point: Point, size: f64) -> bool {
        let jets: Vec<Jet> = self.equations.iter().map(|equation| equation.jet(point)).collect();
        let (pair, across) = independent_pair(jets.iter().map(|jet| jet.gradient));
        let slope = vector::norm(if self.is_system() { across } else { jets[0].gradient });
        let bends = pair.map(|k| vector::frobenius_norm(&jets[k].hessian));
        let bend = bends[0].max(bends[1]);
        // The gradient may vanish within slope/bend, where the value differs by slope²/bend.
        let noise = SINGULAR_NOISE * self.equations[pair[1]].noise_at(point);
        let least = (SINGULAR_RADIUS * size * bend).max(noise.sqrt() * bend.sqrt());
        !(slope > least && slope.is_finite())
    }
}

/// From each equation's enclosure: the thinnest slab, and the one that is thinnest across it.
fn confinement(enclosures: impl Iterator<Item = Enclosure>) -> Option<Confinement> {
    let mut slabs = Vec::new();
    let mut lost = true;
    for enclosure in enclosures {
        if enclosure.slab.is_empty() {
            return None;
        }
        lost &= enclosure.lost;
        slabs.push(enclosure.slab.normalized());
    }
    let thinnest = |part: &dyn Fn(Point) -> Point| {
        let thinness = |slab: &Slab| vector::norm(part(slab.slope)) / (slab.slack + f64::EPSILON);
        slabs.iter().copied().max_by(|a, b| thinness(a).total_cmp(&thinness(b)))
    };
    let first = thinnest(&|slope| slope)?;
    let second = thinnest(&|slope| vector::cross(slope, first.slope))?;
    Some(Confinement { slabs: [first, second], lost })
}
