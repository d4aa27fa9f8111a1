//! The zero set of a model, in coordinates where its unit and offset do not matter.
//!
//! *Unit* coordinates are the caller's, shifted and scaled, so they keep angles and ratios of
//! distance. *Local* coordinates are those of the polynomial, an affine image of them.

pub(super) mod bombieri;
mod clearance;
mod descent;
mod equation;
mod horner;
mod outline;
mod reach;
mod restriction;
mod search;
mod slab;
mod trace;
mod variety;
mod waves;

pub(super) use descent::Goal;
pub(super) use equation::Equation;
pub(super) use horner::Horner;
pub(super) use outline::{Loop, Stop};
pub(super) use reach::Reach;
pub(super) use restriction::Restriction;
pub(super) use search::Search;
pub(super) use slab::Block;
pub(super) use variety::{Contact, Variety};

use crate::error::Result;
use crate::geometry::{Bounds, Frame, Point, vector};
use crate::implicit::{Form, Implicit};

/// Unit coordinates past this would overflow when squared and multiplied.
const MAX_COORDINATE: f64 = 1e100;
/// A distance is settled once no point can be nearer by more than this fraction.
const DISTANCE_GAP: f64 = 1e-11;

pub(super) enum Geometry {
    Algebraic(Variety),
    Fourier(Loop),
}

pub(super) struct Locus {
    pub dimension: usize,
    origin: Point,
    /// The caller's length of one unit: a power of two.
    pub scale: f64,
    pub geometry: Geometry,
}

/// A polyline in unit coordinates. A closed one does not repeat its first point.
pub(super) struct Line {
    pub points: Vec<Point>,
    pub closed: bool,
}

/// The best point of a search, in unit coordinates.
#[derive(Clone, Copy)]
pub(super) struct Best {
    pub point: Point,
    pub cost: f64,
    /// How far the true least cost may be from `cost`.
    pub uncertainty: f64,
}

impl Locus {
    pub fn new(model: &Implicit) -> Result<Self> {
        let (frame, dimension) = (model.frame(), model.dimension());
        let entries = frame.inverse()[..dimension].as_flattened().iter();
        let scale = power_of_two(entries.fold(0.0, |most, entry| entry.abs().max(most)));
        let matrix = frame.matrix().map(|row| vector::scale(row, scale));
        let unit = Frame::new(dimension, [0.0; 3], matrix)?;
        let geometry = match &model.form {
            Form::Polynomial(one) => {
                let variety = Variety::new(unit, [one])?;
                // A fit has a frame that suits its data already.
                let is_fit = model.extent().is_some() && model.exact().is_none();
                Geometry::Algebraic(if is_fit { variety } else { variety.rounded_off()? })
            }
            Form::Piecewise(_) => fail!(Unavailable, "a piecewise model cannot be measured"),
            Form::System(system) => Geometry::Algebraic(Variety::new(unit, system)?),
            Form::Fourier(form) => Geometry::Fourier(Loop::new(form.outline(), &unit)?),
        };
        Ok(Self { dimension, origin: frame.origin(), scale, geometry })
    }

    /// Whether this is a curve in space, which has no inside.
    pub fn is_space_curve(&self) -> bool {
        matches!(&self.geometry, Geometry::Algebraic(variety) if variety.is_system())
    }

    pub fn is_surface(&self) -> bool {
        self.dimension == 3 && !self.is_space_curve()
    }

    pub fn to_unit(&self, point: Point, name: &str) -> Result<Point> {
        let unit = vector::sub(point, self.origin).map(|entry| entry / self.scale);
        ensure!(
            unit.iter().all(|entry| entry.abs() <= MAX_COORDINATE),
            LimitExceeded,
            "{name}: {point:?} is not within {MAX_COORDINATE:e} times the model's size; check the \
             units"
        );
        Ok(unit)
    }

    pub fn to_world(&self, unit: Point) -> Point {
        vector::step(self.origin, self.scale, unit)
    }

    pub fn all_to_world(&self, points: &mut [Point]) -> Result<()> {
        points.iter_mut().for_each(|point| *point = self.to_world(*point));
        let finite = points.as_flattened().iter().all(|entry| entry.is_finite());
        ensure!(finite, NotFinite, "a coordinate of the shape overflows; use a larger unit");
        Ok(())
    }

    pub fn bounds_to_world(&self, bounds: &Bounds) -> Bounds {
        Bounds { lower: self.to_world(bounds.lower), upper: self.to_world(bounds.upper) }
    }
}

/// The greatest power of two that is at most `value`, within the normal range.
pub(super) fn power_of_two(value: f64) -> f64 {
    const EXPONENT_BITS: u64 = 0x7ff << 52;
    f64::from_bits(value.clamp(f64::MIN_POSITIVE, f64::MAX).to_bits() & EXPONENT_BITS)
}

/// How far along the segment from `a` to `b` the nearest point to `point` is, and its distance.
pub(super) fn to_segment(point: Point, a: Point, b: Point) -> (f64, f64) {
    let chord = vector::sub(b, a);
    let along = vector::dot(vector::sub(point, a), chord) / vector::dot(chord, chord);
    let along = if along > 0.0 { along.min(1.0) } else { 0.0 };
    (along, vector::distance(point, vector::step(a, along, chord)))
}

/// An item of a heap that yields the least bound first.
struct Pending<T>(f64, T);

impl<T> Ord for Pending<T> {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        other.0.total_cmp(&self.0)
    }
}

impl<T> PartialOrd for Pending<T> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Pending<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Pending<T> {}
