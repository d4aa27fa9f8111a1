//! Which part of the zero set a contour or mesh covers, and how closely.

use crate::control::Control;
use crate::error::Result;
use crate::geometry::Bounds;
use crate::implicit::Implicit;
use crate::zeroset::{Locus, Prepared, Scope};

/// The default tolerance and the least one, as fractions of the diagonal. At the default, facets do
/// not show on a screen. At the least, a circle or a sphere takes a few hundred thousand.
const CURVE_TOLERANCES: [f64; 2] = [1e-4, 1e-10];
const SURFACE_TOLERANCES: [f64; 2] = [1e-3, 1e-5];
/// An unbounded shape is shown this fraction of the diagonal past the box round its input.
const DATA_MARGIN: f64 = 0.1;

/// What a contour or mesh covers, and how closely.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MeshOptions {
    /// The greatest distance from a segment or triangle to the zero set, in the caller's units.
    /// The default is 1e-4 of the diagonal for a curve, and 1e-3 for a surface.
    pub tolerance: Option<f64>,
    /// The box to cover. The default is the whole zero set if that is bounded, and otherwise the
    /// neighbourhood of the model's input.
    pub bounds: Option<Bounds>,
}

impl MeshOptions {
    /// The region to cover and the tolerance, in unit coordinates.
    pub(super) fn resolve(&self, model: &Implicit, control: &Control) -> Result<(Scope, f64)> {
        let prepared = model.prepared()?;
        let mut scope = prepared.zeros.scope(prepared.window(self.bounds)?, control)?;
        if scope.is_none() {
            let near_input = model.extent().map(|it| it.padded(prepared.dimension, DATA_MARGIN));
            if let Ok(window @ Some(_)) = prepared.window(near_input) {
                scope = prepared.zeros.scope(window, control)?;
            }
        }
        let Some(scope) = scope else {
            fail!(InvalidArgument, "the zero set is unbounded; give bounds, the box to cover");
        };
        let tolerance = self.unit_tolerance(prepared, scope.size)?;
        Ok((scope, tolerance))
    }

    fn unit_tolerance(&self, prepared: &Prepared, size: f64) -> Result<f64> {
        let is_surface = prepared.zeros.locus() == Locus::Surface;
        let [default, least] = if is_surface { SURFACE_TOLERANCES } else { CURVE_TOLERANCES };
        let Some(asked) = self.tolerance else { return Ok(default * size) };
        ensure!(asked.is_finite(), NotFinite, "tolerance is {asked}; give a positive length");
        ensure!(asked > 0.0, InvalidArgument, "tolerance is {asked}; give a positive length");
        let limit = least * size * prepared.scale;
        ensure!(
            asked >= limit,
            LimitExceeded,
            "tolerance is {asked:e}, below the limit of {limit:.1e} for a shape of this size; \
             raise it or give smaller bounds"
        );
        Ok((asked / prepared.scale).min(size))
    }
}
