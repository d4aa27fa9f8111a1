//! What a query asks of an implicit function.
//!
//! Distances, curvatures, rays, contours, meshes, integrals, topology and plots are all written
//! against [`ImplicitFunction`], so a kind of function that implements it has them all. Everything
//! here is in the function's own, *local* coordinates.

use super::slab::Slab;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Frame, Interval, Jet, Point};
use crate::poly::Polynomial;
use crate::topology::Survey;

/// A function of two or three variables, at least C¹, whose zero set is a curve or surface.
pub(crate) trait ImplicitFunction: Send + Sync {
    /// Two or three.
    fn dimension(&self) -> usize;

    fn value(&self, point: Point) -> f64;

    fn value_and_gradient(&self, point: Point) -> (f64, Point);

    fn jet(&self, point: Point) -> Jet;

    /// The values at many points. A point's value does not depend on the other points.
    fn values(&self, points: &[Point]) -> Vec<f64> {
        points.iter().map(|&point| self.value(point)).collect()
    }

    /// The values and gradients at many points.
    fn values_and_gradients(&self, points: &[Point]) -> Vec<(f64, Point)> {
        points.iter().map(|&point| self.value_and_gradient(point)).collect()
    }

    /// A bound on the rounding error of the value at a point.
    fn noise_at(&self, point: Point) -> f64;

    /// What its operations cost. This sets work limits and the size of parallel tasks.
    fn cost(&self) -> Cost;

    /// Whether it has derivatives of every order. If not, rules of high order gain nothing on it.
    fn is_analytic(&self) -> bool;

    /// Bounds on a box. Searches ask about dyadic cubes, which may be far larger than the shape.
    fn enclose(&self, cell: &Bounds) -> Enclosure;

    /// The same for each of the box's [octants](Bounds::octants).
    fn enclose_halves(&self, cell: &Bounds) -> Vec<Enclosure> {
        cell.octants().map(|half| self.enclose(&half)).collect()
    }

    /// The Taylor expansion about a point.
    fn expand(&self, centre: Point) -> Expansion;

    /// The function along a line, in order. Where no span covers the line there is no zero.
    fn restrict(&self, line: &Line) -> Vec<LinePiece>;

    fn far_field(&self) -> FarField<'_>;

    /// The proven pieces of the zero set in a box, after at most about `max_cells` cells. The box
    /// and the answer are in the coordinates that `frame` takes to local ones. A function that is
    /// [zero-free](FarField::ZeroFree) far away ignores the box, and lists all its pieces.
    fn survey(
        &self,
        frame: &Frame,
        bounds: &Bounds,
        max_cells: usize,
        control: &Control,
    ) -> Result<Survey>;

    /// If the function has a grid of its own: cubes that hold the whole zero set, proven to have one
    /// disc each. Contours and meshes then start from them.
    fn simple_cubes(&self, _control: &Control) -> Result<Option<Vec<SimpleCube>>> {
        Ok(None)
    }
}

/// Rough counts of multiplications.
#[derive(Clone, Copy)]
pub(crate) struct Cost {
    pub value: usize,
    pub enclosure: usize,
}

impl Cost {
    /// How many steps that evaluate the function take as long as `usual` steps do for a cheap one.
    pub fn batch(self, usual: usize) -> usize {
        /// Up to this many multiplications, a value takes under a microsecond.
        const CHEAP: usize = 1000;
        (usual * CHEAP / self.value.max(1)).clamp(1, usual)
    }
}

/// What is proven of a function on a box, whose points are `centre + half ∘ d` for d in [−1, 1]³.
#[derive(Clone, Copy)]
pub(crate) struct Enclosure {
    pub slab: Slab,
    /// A bound on how far the gradient with respect to d strays from the slab's slope.
    pub bend: f64,
    /// Whether every value in the box is within rounding of zero.
    pub lost: bool,
}

impl Enclosure {
    /// The box has no zero.
    pub const EMPTY: Self =
        Self { slab: Slab { value: 1.0, slope: [0.0; 3], slack: 0.0 }, bend: 0.0, lost: false };
    /// Nothing is known until the box is divided.
    pub const UNKNOWN: Self = Self {
        slab: Slab { value: 0.0, slope: [0.0; 3], slack: 1.0 },
        bend: f64::INFINITY,
        lost: false,
    };
}

/// A function about a point, as a polynomial in the step d from it.
pub(crate) struct Expansion {
    pub jet: Jet,
    /// The part of degree k is at most `norms[k] · |d|ᵏ`.
    pub norms: Vec<f64>,
    /// The polynomial is the function for `|d|` up to this.
    pub radius: f64,
}

/// The points `base + s · direction`.
pub(crate) struct Line {
    pub base: Point,
    /// A unit vector.
    pub direction: Point,
    /// How far rounding may have moved the line.
    pub drift: f64,
    /// The values of s that matter. Either end may be infinite.
    pub range: Interval,
}

/// A stretch of a line on which a function is one polynomial in `u = (s − origin) / scale`.
pub(crate) struct LinePiece {
    /// The values of s that it covers. Either end may be infinite.
    pub range: Interval,
    pub origin: f64,
    /// Positive.
    pub scale: f64,
    /// By ascending power of u.
    pub coefficients: Vec<f64>,
    /// A bound on the error of each, from rounding and from the line's drift.
    pub errors: Vec<f64>,
}

/// What a function is far from the origin.
pub(crate) enum FarField<'a> {
    /// It has no zero outside the cube of this half-width about the origin.
    ZeroFree(f64),
    /// It is this polynomial everywhere.
    Polynomial(&'a Polynomial),
}

/// The cube `index` of the `2^level` along each axis of the unit cube [0, 1]³, or of the unit
/// square. It holds one disc or arc of the zero set, with at most one root on each edge.
#[derive(Clone, Copy)]
pub(crate) struct SimpleCube {
    pub level: u8,
    pub index: [u32; 3],
    /// A bit for each corner at which the function is negative. Bit k of a corner's number says
    /// whether it is upper along axis k.
    pub negative: u8,
}
