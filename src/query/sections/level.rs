//! An implicit model as the second surface: its function in the shared coordinates.

use std::sync::Arc;

use super::cell::Flat;
use super::span::Units;
use crate::error::Result;
use crate::geometry::vector::{self, Matrix3, norm};
use crate::geometry::{Bounds, Point};
use crate::implicit::Implicit;
use crate::zeroset::function::ImplicitFunction;

pub(super) struct Level {
    function: Arc<dyn ImplicitFunction>,
    /// The function's own coordinates are `origin + matrix · point`.
    origin: Point,
    matrix: Matrix3,
    /// A bound on how much the matrix stretches a vector.
    stretch: f64,
}

/// What is proven of the function near a cell.
pub(super) enum Ramp {
    NoZero,
    Unknown,
    /// It is within `slack` of `value + gradient · (point − centre)`, and its gradient is within
    /// `bend` of this one.
    Linear {
        value: f64,
        gradient: Point,
        slack: f64,
        bend: f64,
    },
}

impl Level {
    pub fn new(model: &Implicit, units: Units) -> Result<Self> {
        ensure!(
            model.dimension() == 3,
            InvalidArgument,
            "the model is a curve in the plane; give a surface in space"
        );
        let Some(function) = model.form.function()? else {
            fail!(InvalidArgument, "the model is a space curve; give a surface");
        };
        let origin = model.frame().to_local(units.origin);
        let matrix = model.frame().matrix().map(|row| vector::scale(row, units.unit));
        ensure!(
            function.value(origin).is_finite(),
            NotFinite,
            "the model overflows at the surface; check that both have the same units"
        );
        // The largest row sum of MᵀM is at least its largest eigenvalue.
        let gram = vector::multiply(&vector::transpose(&matrix), &matrix);
        let sums = gram.map(|row| row.iter().map(|entry| entry.abs()).sum::<f64>());
        let stretch = sums.into_iter().fold(0.0, f64::max).sqrt();
        Ok(Self { function, origin, matrix, stretch })
    }

    fn to_own(&self, point: Point) -> Point {
        vector::add(self.origin, vector::apply(&self.matrix, point))
    }

    fn to_shared_gradient(&self, gradient: Point) -> Point {
        vector::apply(&vector::transpose(&self.matrix), gradient)
    }

    /// The distance to first order, the unit normal, and the rounding of that distance.
    pub fn height(&self, point: Point) -> Option<(f64, Point, f64)> {
        let own = self.to_own(point);
        let (value, own_gradient) = self.function.value_and_gradient(own);
        let gradient = self.to_shared_gradient(own_gradient);
        let normal = vector::unit(gradient)?;
        let noise = self.function.noise_at(own) + f64::EPSILON * norm(own) * norm(own_gradient);
        Some((value / norm(gradient), normal, noise / norm(gradient)))
    }

    /// Bounds within `margin` of a part of a surface, about its centre.
    pub fn ramp(&self, flat: &Flat, margin: f64) -> Ramp {
        let centre = self.to_own(flat.centre);
        let reach = self.matrix.iter().map(|&row| flat.reach(row)).fold(0.0, f64::max);
        let half = reach + margin * self.stretch + 4.0 * f64::EPSILON * norm(centre);
        let cube = Bounds::cube(3, centre, half);
        let enclosure = self.function.enclose(&cube);
        if enclosure.slab.is_empty() {
            return Ramp::NoZero;
        }
        if !enclosure.bend.is_finite() {
            return self.ramp_across_cells(&cube);
        }
        Ramp::Linear {
            value: enclosure.slab.value,
            gradient: self.to_shared_gradient(enclosure.slab.slope.map(|slope| slope / half)),
            slack: enclosure.slab.slack,
            bend: enclosure.bend / half * self.stretch,
        }
    }

    /// A piecewise function has bounds only within each dyadic cell. Since it is C¹, bounds on its
    /// gradient in the parts of a cube give the rest by the mean value theorem.
    fn ramp_across_cells(&self, cube: &Bounds) -> Ramp {
        let centre = cube.centre();
        let (value, gradient) = self.function.value_and_gradient(centre);
        let side = cube.width(0).log2().ceil().exp2();
        let cut: Point = cube.upper.map(|upper| (upper / side).floor() * side);
        let half = 0.5 * cube.width(0);

        // Each part is a cube as large as the whole, pushed to one side of the cuts.
        let is_cut = |k: usize| cut[k] > cube.lower[k];
        let mut bend: f64 = 0.0;
        let mut may_vanish = false;
        for corner in (0..8).filter(|corner| (0..3).all(|k| is_cut(k) || corner >> k & 1 == 0)) {
            let mut part = *cube;
            for k in (0..3).filter(|&k| is_cut(k)) {
                let end = cut[k] + if corner >> k & 1 == 0 { -2.0 * half } else { 2.0 * half };
                part.lower[k] = end.min(cut[k]);
                part.upper[k] = end.max(cut[k]);
            }
            let enclosure = self.function.enclose(&part);
            may_vanish |= !enclosure.slab.is_empty();
            // A part that is only known to have one sign comes with no slack, and no true slope.
            let spread = if enclosure.slab.slack > 0.0 { enclosure.bend } else { f64::INFINITY };
            let slope = vector::scale(enclosure.slab.slope, 1.0 / half);
            bend = bend.max(vector::distance(slope, gradient) + spread / half);
        }
        if !may_vanish {
            Ramp::NoZero
        } else if bend.is_finite() {
            let slack = bend * norm(cube.half()) + self.function.noise_at(centre);
            let gradient = self.to_shared_gradient(gradient);
            Ramp::Linear { value, gradient, slack, bend: bend * self.stretch }
        } else {
            Ramp::Unknown
        }
    }
}
