//! Which part of the zero set a contour or mesh covers, and how closely.

use super::locus::{Block, Geometry, Locus, Reach, Variety};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point, vector};
use crate::implicit::Implicit;
use crate::topology::image;

/// The default tolerance and the least one, as fractions of the diagonal, for curves and surfaces.
const CURVE_TOLERANCES: (f64, f64) = (1e-4, 1e-10);
const SURFACE_TOLERANCES: (f64, f64) = (1e-3, 1e-5);
/// An unbounded shape is shown this fraction of the diagonal past the box round its input.
const DATA_MARGIN: f64 = 0.1;
/// A picture shows the whole shape if it is at most this many times the size of its input.
const SHOWN_SIZES: f64 = 2.0;
/// How far the cells overhang the region, below and above. The odd amounts keep their corners off
/// the special points of symmetric shapes.
const OVERHANG: [Point; 2] = [[0.031_7, 0.026_93, 0.042_71], [0.019_3, 0.047_29, 0.023_57]];
/// No side of the region is shorter than this fraction of its coordinates, or of its diagonal.
const THINNEST: (f64, f64) = (1e-9, 1e-6);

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

/// The region of an algebraic zero set to divide into cells.
pub(super) struct Scope {
    /// In local coordinates.
    pub root: Block,
    /// The unit box to cut the result to.
    pub window: Option<Bounds>,
    /// The diagonal, in unit coordinates.
    pub size: f64,
    /// Whether nothing that was asked for can lie outside `root`.
    pub complete: bool,
}

pub(super) fn no_zeros() -> Error {
    error!(Degenerate, "the model has no real zero, so there is no shape to measure")
}

impl Scope {
    /// The whole zero set, if it is bounded.
    pub fn whole(variety: &Variety, control: &Control) -> Result<Option<Self>> {
        match variety.reach(control)? {
            Reach::Empty => Err(no_zeros()),
            Reach::Unbounded => Ok(None),
            Reach::Bounded { unit, local, proven } => {
                let root = overhang(&local, variety.dimension());
                let size = unit.diagonal().max(THINNEST.1 * root.radius());
                Ok(Some(Self { root, window: None, size, complete: proven }))
            }
        }
    }

    pub fn within(variety: &Variety, window: Bounds) -> Self {
        let local = image(&window, |point| variety.frame.to_local(point));
        let root = overhang(&local, variety.dimension());
        Self { root, window: Some(window), size: window.diagonal(), complete: true }
    }
}

fn overhang(bounds: &Bounds, dimension: usize) -> Block {
    let (mut grown, diagonal) = (*bounds, bounds.diagonal());
    let least = (THINNEST.0 * vector::norm(bounds.centre())).max(THINNEST.1 * diagonal);
    let least = least.max(f64::MIN_POSITIVE.sqrt());
    for k in 0..dimension {
        let width = (bounds.upper[k] - bounds.lower[k]).max(least / OVERHANG[0][k]);
        grown.lower[k] -= OVERHANG[0][k] * width;
        grown.upper[k] += OVERHANG[1][k] * width;
    }
    Block::from_bounds(&grown)
}

/// A box grown on every side by a fraction of its diagonal.
pub(crate) fn padded(bounds: &Bounds, dimension: usize, fraction: f64) -> Bounds {
    let margin =
        std::array::from_fn(|k| if k < dimension { fraction * bounds.diagonal() } else { 0.0 });
    Bounds { lower: vector::sub(bounds.lower, margin), upper: vector::add(bounds.upper, margin) }
}

impl Implicit {
    /// The box round the whole zero set, if that is bounded.
    pub(crate) fn zero_set_bounds(&self, control: &Control) -> Result<Option<Bounds>> {
        Locus::new(self)?.bounds(control)
    }

    /// A box worth looking at: round `data`, the model's input, and the shape unless that is
    /// unbounded or reaches much further.
    pub(crate) fn scene(&self, data: Option<Bounds>, control: &Control) -> Result<Bounds> {
        let (locus, usable) = (Locus::new(self)?, |bounds: &Bounds| bounds.diagonal() > 0.0);
        let shape = locus.bounds(control)?.filter(usable);
        let input = data.into_iter().chain(self.extent()).reduce(Bounds::union);
        Ok(match (input, shape) {
            (Some(input), Some(shape))
                if self.extent().is_none()
                    || shape.diagonal() <= SHOWN_SIZES * input.diagonal() =>
            {
                input.union(shape)
            }
            (Some(input), _) if usable(&input) => input,
            (_, Some(shape)) => shape,
            _ => {
                let origin = [0.0; 3];
                let nearest = locus.finder(control)?.nearest(origin, control)?.0;
                let cube = Block::cube(self.dimension(), 2.0 * nearest.cost.max(1.0));
                locus.bounds_to_world(&cube.bounds())
            }
        })
    }
}

impl Locus {
    /// The box round the zero set in the caller's units, if that is bounded.
    fn bounds(&self, control: &Control) -> Result<Option<Bounds>> {
        let shape = match &self.geometry {
            Geometry::Fourier(curve) => Some(curve.sampled_bounds()),
            Geometry::Algebraic(variety) => match variety.reach(control)? {
                Reach::Bounded { unit, .. } => Some(unit),
                _ => None,
            },
        };
        Ok(shape.map(|shape| self.bounds_to_world(&shape)))
    }

    /// The caller's box, checked and in unit coordinates.
    pub(super) fn window(&self, bounds: Option<Bounds>) -> Result<Option<Bounds>> {
        let Some(Bounds { mut lower, mut upper }) = bounds else { return Ok(None) };
        if self.dimension == 2 {
            (lower[2], upper[2]) = (0.0, 0.0);
        }
        let finite = lower.iter().chain(&upper).all(|entry| entry.is_finite());
        ensure!(finite, NotFinite, "bounds holds NaN or infinity; give a finite box");
        let (lower, upper) = (self.to_unit(lower, "bounds")?, self.to_unit(upper, "bounds")?);
        ensure!(
            (0..self.dimension).all(|k| lower[k] < upper[k]),
            InvalidArgument,
            "bounds is empty; each lower coordinate must be less than the upper one"
        );
        Ok(Some(Bounds { lower, upper }))
    }

    /// The region that options ask for. `extent` is the box round the model's input.
    pub(super) fn scope(
        &self,
        variety: &Variety,
        options: &MeshOptions,
        extent: Option<Bounds>,
        control: &Control,
    ) -> Result<Scope> {
        if let Some(window) = self.window(options.bounds)? {
            return Ok(Scope::within(variety, window));
        }
        if let Some(whole) = Scope::whole(variety, control)? {
            return Ok(whole);
        }
        match self.window(extent.map(|extent| padded(&extent, self.dimension, DATA_MARGIN))) {
            Ok(Some(window)) => Ok(Scope::within(variety, window)),
            _ => fail!(InvalidArgument, "the zero set is unbounded; give bounds, the box to cover"),
        }
    }

    /// The tolerance in unit coordinates, for a region of this size.
    pub(super) fn tolerance(&self, asked: Option<f64>, size: f64) -> Result<f64> {
        let (default, least) =
            if self.is_surface() { SURFACE_TOLERANCES } else { CURVE_TOLERANCES };
        let Some(asked) = asked else { return Ok(default * size) };
        ensure!(asked.is_finite(), NotFinite, "tolerance is {asked}; give a positive length");
        ensure!(asked > 0.0, InvalidArgument, "tolerance is {asked}; give a positive length");
        let least = least * size * self.scale;
        ensure!(
            asked >= least,
            LimitExceeded,
            "tolerance is {asked:e}, below the limit of {least:.1e} for a shape of this size; \
             raise it or give smaller bounds"
        );
        Ok((asked / self.scale).min(size))
    }
}
