//! A model's zero set, in coordinates where its unit and offset do not matter.

use super::questions::ZeroSet;
use super::units::{MAX_COORDINATE, is_in_range, power_of_two};
use crate::error::Result;
use crate::geometry::finite::all_finite;
use crate::geometry::{Bounds, Frame, Point, vector};

/// The caller's point `origin + scale · u` has the unit coordinates u.
pub(crate) struct Prepared {
    pub dimension: usize,
    origin: Point,
    /// The caller's length of one unit: a power of two.
    pub scale: f64,
    pub zeros: Box<dyn ZeroSet>,
}

impl Prepared {
    /// For a model in `frame`. `make` is given the frame from unit coordinates to local ones.
    pub fn new(
        frame: &Frame,
        make: impl FnOnce(Frame) -> Result<Box<dyn ZeroSet>>,
    ) -> Result<Self> {
        let dimension = frame.dimension();
        let entries = frame.inverse()[..dimension].as_flattened().iter();
        let scale = power_of_two(entries.fold(0.0, |most, entry| entry.abs().max(most)));
        let matrix = frame.matrix().map(|row| vector::scale(row, scale));
        let zeros = make(Frame::new(dimension, [0.0; 3], matrix)?)?;
        Ok(Self { dimension, origin: frame.origin(), scale, zeros })
    }

    /// `name` is the argument that the point comes from.
    pub fn to_unit(&self, point: Point, name: &str) -> Result<Point> {
        let unit = vector::sub(point, self.origin).map(|entry| entry / self.scale);
        ensure!(
            is_in_range(unit),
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
        let finite = all_finite(points.as_flattened());
        ensure!(finite, NotFinite, "a coordinate of the shape overflows; use a larger unit");
        Ok(())
    }

    pub fn bounds_to_world(&self, bounds: &Bounds) -> Bounds {
        Bounds { lower: self.to_world(bounds.lower), upper: self.to_world(bounds.upper) }
    }

    /// The caller's box, checked and in unit coordinates.
    pub fn window(&self, bounds: Option<Bounds>) -> Result<Option<Bounds>> {
        let Some(given) = bounds.map(|bounds| bounds.in_dimension(self.dimension)) else {
            return Ok(None);
        };
        let finite = all_finite(&given.lower) && all_finite(&given.upper);
        ensure!(finite, NotFinite, "bounds holds NaN or infinity; give a finite box");
        let lower = self.to_unit(given.lower, "bounds")?;
        let upper = self.to_unit(given.upper, "bounds")?;
        ensure!(
            (0..self.dimension).all(|k| lower[k] < upper[k]),
            InvalidArgument,
            "bounds is empty; each lower coordinate must be less than the upper one"
        );
        Ok(Some(Bounds { lower, upper }))
    }
}

impl std::fmt::Debug for Prepared {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Prepared").finish_non_exhaustive()
    }
}
