//! The covariance of a least-squares shape, to first order in the noise.
//!
//! With J the derivatives of the distances r by the unknowns, W the weights, n points and p unknowns,
//!
//! ```text
//! covariance = s²·(JᵀWJ)⁻¹        s² = Σ w·r² / (n − p)
//! ```
//!
//! so only the ratios of the weights matter. A robust loss has the slope `2ψ(r) = 2ω(r)·r`. Then W
//! takes in ω, and `s² = n/(n − p) · Σ w·ψ² · Σ ω / (Σ ψ′)²` (Huber, *Robust Statistics*, 1981).
//!
//! The unknowns are a shift and a turn in the shape's own frame, and its sizes. Those that would
//! only slide the shape along itself are left out, so a cylinder's point moves only across its axis.

use std::array::from_fn;

use super::problem::{ScaledLoss, Weighted};
use crate::geometry::vector::{self, IDENTITY};
use crate::geometry::{Point, complement};
use crate::primitive::estimate::Triangular;
use crate::primitive::{PARAMETERS, Primitive, PrimitiveKind, TorusSheet};

/// The most unknowns, which are an ellipsoid's.
pub(super) const MOST_UNKNOWNS: usize = 9;
/// The relative step of the difference that gives ψ′.
const SLOPE_STEP: f64 = 1e-4;
/// `Σ ψ′` is kept above this part of `Σ ω`. It is lower only if the scale is far below the noise.
const LEAST_STIFFNESS: f64 = 0.2;

/// A number for each unknown.
pub(super) type Slopes = [f64; MOST_UNKNOWNS];

/// The sums over the points that the covariance needs.
#[derive(Clone, Copy)]
pub(super) struct Information {
    /// Of the weighted rows of J.
    factor: Triangular<MOST_UNKNOWNS>,
    count: f64,
    /// `Σ w·ψ²`, `Σ ω` and `Σ ψ′`.
    sums: [f64; 3],
}

impl Information {
    /// `row` gives a point's row of J and its distance, which counts as at least `rounding`.
    pub(super) fn new(
        points: &[Weighted],
        row: impl Fn(Point) -> (Slopes, f64),
        loss: ScaledLoss,
        rounding: f64,
    ) -> Self {
        let mut sums = [0.0; 3];
        let factor = Triangular::of(points.iter().map(|&(point, weight)| {
            let (slopes, distance) = row(point);
            let discount = loss.count(distance).1;
            let stiffness = if discount < 1.0 {
                let farther = loss.count(distance * (1.0 + SLOPE_STEP)).1;
                farther + (farther - discount) / SLOPE_STEP
            } else {
                1.0
            };
            let pull = discount * distance.abs().max(rounding);
            sums = vector::add(sums, [weight * pull * pull, discount, stiffness]);
            let root = (weight * discount).sqrt();
            slopes.map(|slope| root * slope)
        }));
        Self { factor, count: points.len() as f64, sums }
    }

    pub(super) fn joined(self, other: Self) -> Self {
        let factor = self.factor.joined(other.factor);
        Self { factor, count: self.count + other.count, sums: vector::add(self.sums, other.sums) }
    }

    /// s, unless no point is to spare.
    pub(super) fn noise(&self, unknowns: usize) -> Option<f64> {
        let [pulls, discounts, stiffness] = self.sums;
        let spare = self.count - unknowns as f64;
        let stiffness = stiffness.max(LEAST_STIFFNESS * discounts);
        (spare > 0.0).then(|| (self.count / spare * pulls * discounts).sqrt() / stiffness)
    }

    /// For a quantity with these derivatives, the vector `R⁻ᵀ·slopes`. The covariance of two
    /// quantities is s² times the dot product of their vectors.
    pub(super) fn response(&self, unknowns: usize, slopes: Slopes) -> Slopes {
        self.factor.made_regular().solve_transposed(unknowns, slopes)
    }
}

pub(super) fn length(response: &Slopes) -> f64 {
    response.iter().fold(0.0, |sum, entry| entry.hypot(sum))
}

/// One way in which a primitive can change.
#[derive(Clone, Copy)]
enum Change {
    Shift(Point),
    /// About this direction, through the origin.
    Turn(Point),
    /// The radius, minor radius or angle: 0, 1 or 2.
    Size(usize),
}

/// A set of unknowns that one distance of each point determines. A curve in space has two, one for
/// each direction across it, since the noise of a probed circle is seldom the same in both.
pub(super) struct Unknowns {
    /// The shape to which the distance is measured.
    measured: Primitive,
    changes: Vec<Change>,
}

impl Unknowns {
    pub(super) fn of(primitive: &Primitive) -> Vec<Self> {
        use Change::*;
        use PrimitiveKind::*;
        let axis = primitive.axis;
        let [first, second] = complement(axis);
        let [x, y, z] = IDENTITY;
        let whole = |changes: &[Change]| Self { measured: *primitive, changes: changes.to_vec() };
        let plane = |normal: Point, changes: &[Change]| Self {
            measured: Primitive { kind: Plane, axis: normal, ..*primitive },
            changes: changes.to_vec(),
        };
        // Turns come last: a round ellipse has none that matters, and that must spoil no size.
        let tilts = [Turn(first), Turn(second)];
        let tilted = |changes: &[Change]| whole(&[changes, &tilts].concat());
        match (primitive.kind, primitive.dimension) {
            (Line, 2) => vec![whole(&[Shift(vector::cross(z, axis)), Turn(z)])],
            (Circle, 2) => vec![whole(&[Shift(x), Shift(y), Size(0)])],
            (Ellipse, _) => vec![whole(&[Shift(x), Shift(y), Size(0), Size(1), Turn(z)])],
            (Line, _) => vec![
                plane(first, &[Shift(first), Turn(second)]),
                plane(second, &[Shift(second), Turn(first)]),
            ],
            (Circle, _) => vec![
                Self {
                    measured: Primitive { kind: Cylinder, ..*primitive },
                    changes: vec![Shift(first), Shift(second), Size(0)],
                },
                plane(axis, &[Shift(axis), Turn(first), Turn(second)]),
            ],
            (Plane, _) => vec![tilted(&[Shift(axis)])],
            (Sphere, _) => vec![whole(&[Shift(x), Shift(y), Shift(z), Size(0)])],
            (Cylinder, _) => vec![tilted(&[Shift(first), Shift(second), Size(0)])],
            (Cone, _) => vec![tilted(&[Shift(first), Shift(second), Shift(axis), Size(2)])],
            (Torus, _) => {
                vec![tilted(&[Shift(first), Shift(second), Shift(axis), Size(0), Size(1)])]
            }
        }
    }

    pub(super) fn count(&self) -> usize {
        self.changes.len()
    }

    pub(super) fn information(
        &self,
        points: &[Weighted],
        loss: ScaledLoss,
        rounding: f64,
    ) -> Information {
        Information::new(points, |point| self.row(point), loss, rounding)
    }

    /// The row of J for a point, and its distance.
    fn row(&self, point: Point) -> (Slopes, f64) {
        let shape = &self.measured;
        let foot = shape.foot(point);
        let arm = vector::sub(foot.point, shape.origin);
        let by_turn = vector::cross(foot.normal, arm);

        // How fast each size moves the foot along the normal.
        let growth = match shape.kind {
            PrimitiveKind::Cone => [0.0, 0.0, vector::norm(arm)],
            PrimitiveKind::Torus => {
                let outwards = shape.section_through(point).0[0];
                let side = if shape.sheet == TorusSheet::Inner { -1.0 } else { 1.0 };
                [side * vector::dot(foot.normal, outwards), 1.0, 0.0]
            }
            PrimitiveKind::Ellipse => {
                let [along, across] = shape.section_through(point).0;
                let part = |axis: Point| vector::dot(foot.normal, axis) * vector::dot(arm, axis);
                [part(along) / shape.radius, part(across) / shape.minor_radius, 0.0]
            }
            _ => [1.0, 0.0, 0.0],
        };
        let slope = |change: &Change| match *change {
            Change::Shift(direction) => -vector::dot(foot.normal, direction),
            Change::Turn(direction) => vector::dot(by_turn, direction),
            Change::Size(size) => -growth[size],
        };
        (from_fn(|k| self.changes.get(k).map_or(0.0, slope)), foot.distance)
    }

    /// [`Information::response`] for each parameter of the primitive.
    pub(super) fn responses(
        &self,
        primitive: &Primitive,
        information: &Information,
    ) -> [Slopes; PARAMETERS] {
        let mut slopes = [[0.0; MOST_UNKNOWNS]; PARAMETERS];
        for (unknown, change) in self.changes.iter().enumerate() {
            let (first, triple) = match *change {
                Change::Shift(direction) => (0, direction),
                Change::Turn(direction) => (3, vector::cross(direction, primitive.axis)),
                Change::Size(size) => (6, IDENTITY[size]),
            };
            (0..3).for_each(|k| slopes[first + k][unknown] = triple[k]);
        }
        slopes.map(|of_parameter| information.response(self.count(), of_parameter))
    }
}
