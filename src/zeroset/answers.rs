//! What is passed to and from a zero set. Everything is in unit coordinates.

use crate::error::Error;
use crate::geometry::{Bounds, Interval, Point};

/// A distance is settled once no point can be nearer by more than this fraction.
pub(super) const DISTANCE_GAP: f64 = 1e-11;

/// The kind of set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Locus {
    PlaneCurve,
    Surface,
    /// It has no inside.
    SpaceCurve,
}

impl Locus {
    pub fn name(self) -> &'static str {
        match self {
            Self::PlaneCurve => "plane curve",
            Self::Surface => "surface",
            Self::SpaceCurve => "space curve",
        }
    }
}

/// The point of a zero set that is nearest to a target.
#[derive(Clone, Copy)]
pub(crate) struct Nearest {
    pub point: Point,
    pub distance: f64,
    /// How far the true least distance may differ.
    pub uncertainty: f64,
    /// The point's parameter, if the zero set has one.
    pub parameter: f64,
}

/// A ray whose parameter is the distance from its start.
pub(crate) struct Beam {
    pub start: Point,
    /// A unit vector.
    pub heading: Point,
    pub range: Interval,
    /// How far rounding may have moved it.
    pub drift: f64,
}

/// Where a beam meets a zero set, as distances along it.
#[derive(Clone, Copy)]
pub(crate) enum Meeting {
    Crossing(f64),
    /// Several roots that coincide to within rounding.
    Tangent(f64),
    Overlap(Interval),
}

impl Meeting {
    pub fn span(self) -> Interval {
        match self {
            Self::Crossing(distance) | Self::Tangent(distance) => Interval::at(distance),
            Self::Overlap(span) => span,
        }
    }
}

/// The part of a zero set that a contour, mesh or integral covers.
pub(crate) struct Scope {
    /// The box to cut the result to.
    pub window: Option<Bounds>,
    /// The length that tolerances are fractions of.
    pub size: f64,
    /// The box to divide into cells. Unlike the rest, it is in local coordinates.
    pub(super) root: Bounds,
    /// Whether nothing that was asked for can lie outside `root`.
    pub(super) complete: bool,
}

/// A polyline. A closed one does not repeat its first point.
pub(crate) struct Chain {
    pub points: Vec<Point>,
    pub closed: bool,
}

/// An approximation of a zero set.
pub(crate) struct Traced<T> {
    pub shape: T,
    /// Whether it has the pieces, and their genus, that the zero set is proven to have.
    pub certified: bool,
    /// About how much length or area lies in cells too near a singular point to resolve.
    pub unresolved: f64,
}

/// One term of an integral over a zero set.
#[derive(Clone, Copy)]
pub(crate) struct GaussPoint {
    pub point: Point,
    /// Its length or area; negative where a chart folds over another.
    pub weight: f64,
    /// The outward unit normal, or the unit tangent of a space curve.
    pub direction: Point,
}

/// A closed zero set, ready to integrate over.
pub(crate) struct Boundary {
    pub nodes: Vec<GaussPoint>,
    pub bounds: Bounds,
    /// An estimate of the error in the length or area.
    pub error: f64,
    pub certified: bool,
}

pub(super) fn no_zeros() -> Error {
    error!(Degenerate, "the model has no real zero, so there is no shape to measure")
}

pub(super) fn not_closed(scope: &Scope) -> Error {
    match scope.window {
        Some(_) => error!(
            InvalidArgument,
            "the zero set leaves bounds; give a box that holds whole, closed pieces"
        ),
        None => {
            error!(Unavailable, "the zero set is not closed, or is too singular to follow round")
        }
    }
}
