//! Curves as ordered polylines.

use super::grid::{self, Traced, clip};
use super::locus::{Geometry, Line, Locus, Loop, Variety};
use super::scope::{MeshOptions, Scope};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::geometry::{Bounds, Point};
use crate::implicit::Implicit;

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
        let (locus, control) = (Locus::new(self)?, &control.nested());
        ensure!(!locus.is_surface(), Unavailable, "the model is a surface; ask for its mesh");
        let (tolerance, traced) = match &locus.geometry {
            Geometry::Algebraic(variety) => {
                let scope = locus.scope(variety, options, self.extent(), control)?;
                let tolerance = locus.tolerance(options.tolerance, scope.size)?;
                (tolerance, variety.lines(&scope, tolerance, control)?)
            }
            Geometry::Fourier(curve) => {
                let (window, size) =
                    (locus.window(options.bounds)?, curve.sampled_bounds().diagonal());
                let tolerance = locus.tolerance(options.tolerance, size)?;
                let shape = outline_lines(curve, window, tolerance, control)?;
                (tolerance, Traced { shape, certified: true, unresolved: 0.0 })
            }
        };
        let polylines = traced.shape.into_iter().map(|Line { mut points, closed }| {
            locus.all_to_world(&mut points)?;
            Ok(Polyline { points, closed })
        });
        Ok(Contours {
            dimension: locus.dimension,
            polylines: polylines.collect::<Result<_>>()?,
            tolerance: tolerance * locus.scale,
            certified: traced.certified,
        })
    }
}

impl Variety {
    pub(super) fn lines(
        &self,
        scope: &Scope,
        tolerance: f64,
        control: &Control,
    ) -> Result<Traced<Vec<Line>>> {
        if !self.is_system() {
            return grid::lines(self, scope, tolerance, control);
        }
        let mut shape = self.trace(scope.root, tolerance, control)?;
        if let Some(window) = &scope.window {
            shape = clip::lines(shape, window, 3)?;
        }
        Ok(Traced { shape, certified: false, unresolved: 0.0 })
    }
}

pub(super) fn outline_lines(
    curve: &Loop,
    window: Option<Bounds>,
    tolerance: f64,
    control: &Control,
) -> Result<Vec<Line>> {
    let stops = curve.chords(tolerance, control)?;
    let lines =
        vec![Line { points: memory::collect(stops[1..].iter().map(|stop| stop.1))?, closed: true }];
    match window {
        Some(window) => clip::lines(lines, &window, 2),
        None => Ok(lines),
    }
}
