//! The figures of a closed shape, in the caller's units.

use super::body::Body;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Point};
use crate::implicit::Implicit;

/// The size and place of a closed shape. A figure that its kind does not have is zero.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    /// The smallest box that holds the shape.
    pub bounds: Bounds,
    /// The length of a curve.
    pub length: f64,
    /// The area inside a plane curve, or the area of a surface.
    pub area: f64,
    /// The volume inside a surface.
    pub volume: f64,
    /// The centroid of the inside, or of a space curve itself.
    pub centroid: Point,
    /// An estimate of the relative error of the figures.
    pub error: f64,
    /// Whether it is proven that no piece was missed, as for [`Contours`](crate::Contours).
    pub certified: bool,
}

impl Implicit {
    /// Measures a closed shape. With `bounds`, only the pieces in that box count, and none may
    /// cross it; without, the zero set must be bounded.
    pub fn measures(&self, bounds: Option<Bounds>, control: &Control) -> Result<Measures> {
        let prepared = self.prepared()?;
        let body = Body::new(prepared, prepared.window(bounds)?, &control.nested())?;

        // The length, area and volume. A space curve is its own rim.
        let rim = body.rim();
        let mut unit_sizes = [0.0; 3];
        unit_sizes[body.rank - 1] = body.mass.abs();
        unit_sizes[body.rank.saturating_sub(2)] = rim;
        let sizes: [f64; 3] =
            std::array::from_fn(|k| (0..=k).fold(unit_sizes[k], |size, _| size * prepared.scale));
        ensure!(
            (0..3).all(|k| unit_sizes[k] == 0.0 || sizes[k].is_normal()),
            NotFinite,
            "the area or volume is out of the range of doubles; use another unit"
        );

        let rounding = f64::EPSILON * (body.boundary.nodes.len() as f64).sqrt();
        let [length, area, volume] = sizes;
        Ok(Measures {
            bounds: prepared.bounds_to_world(&body.boundary.bounds),
            length,
            area,
            volume,
            centroid: prepared.to_world(body.centroid),
            error: rounding + body.boundary.error / rim,
            certified: body.boundary.certified,
        })
    }
}
