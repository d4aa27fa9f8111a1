//! Curves as ordered polylines.

use super::options::MeshOptions;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::Point;
use crate::implicit::Implicit;
use crate::zeroset::{Chain, Locus};

/// One branch of a curve. In the plane, the inside is on its left.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Polyline {
    /// The vertices in order. A closed polyline does not repeat its first.
    pub points: Vec<Point>,
    /// Whether the last vertex joins the first.
    pub closed: bool,
}

/// A plane or space curve as polylines.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contours {
    /// Two or three.
    pub dimension: usize,
    /// The branches.
    pub polylines: Vec<Polyline>,
    /// The tolerance that was used.
    pub tolerance: f64,
    /// Whether it is proven that no piece is missing, split or merged. It is not at a singular
    /// point of a polynomial, nor for a space curve.
    pub certified: bool,
}

impl Implicit {
    /// The curve as polylines that stay within a tolerance of it.
    pub fn contours(&self, options: &MeshOptions, control: &Control) -> Result<Contours> {
        let control = &control.nested();
        let prepared = self.prepared()?;
        let is_curve = prepared.zeros.locus() != Locus::Surface;
        ensure!(is_curve, Unavailable, "the model is a surface; ask for its mesh");
        let (scope, tolerance) = options.resolve(self, control)?;
        let traced = prepared.zeros.chains(&scope, tolerance, control)?;
        let polylines = traced.shape.into_iter().map(|Chain { mut points, closed }| {
            prepared.all_to_world(&mut points)?;
            Ok(Polyline { points, closed })
        });
        Ok(Contours {
            dimension: prepared.dimension,
            polylines: polylines.collect::<Result<_>>()?,
            tolerance: tolerance * prepared.scale,
            certified: traced.certified,
        })
    }
}
