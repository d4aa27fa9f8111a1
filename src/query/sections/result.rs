//! What an intersection of surfaces returns.

use crate::geometry::{Bounds, Point};
use crate::implicit::Implicit;
use crate::parametric::rational::Parametric;
use crate::solid::Solid;

/// The curves and points that two surfaces share.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Section {
    /// Each branch once, joined across spans, patches and seams.
    pub branches: Vec<Branch>,
    /// The points where branches cross or meet. The surfaces are tangent there, and the branches
    /// end.
    pub junctions: Vec<Point>,
    /// The places where it is not proven that nothing is missing.
    pub doubts: Vec<SectionDoubt>,
    /// The distance within which the splines follow the curves.
    pub tolerance: f64,
    /// The surfaces, for pictures.
    pub(crate) shapes: Vec<Parametric>,
    pub(crate) model: Option<Implicit>,
    /// The solid that was cut, and a point and the normal of the plane.
    pub(crate) cut: Option<(Solid, [Point; 2])>,
}

impl Section {
    /// A section of these branches, with no junction, doubt or surface.
    pub(crate) fn new(branches: Vec<Branch>, tolerance: f64) -> Self {
        Self {
            branches,
            junctions: Vec::new(),
            doubts: Vec::new(),
            tolerance,
            shapes: Vec::new(),
            model: None,
            cut: None,
        }
    }

    /// Whether every part of the surfaces is proven to hold no curve, or one arc that was traced.
    /// Tangency and overlap are never proven, since rounding can change their form.
    pub fn is_proven(&self) -> bool {
        self.doubts.is_empty()
    }
}

/// How the surfaces meet along a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BranchKind {
    /// They pass through each other.
    Crossing = 0,
    /// They touch. A touching point is a branch of one vertex.
    Tangent = 1,
    /// They coincide in a region, and the branch is its outline.
    Overlap = 2,
}

/// One curve or point of a [`Section`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Branch {
    /// How the surfaces meet.
    pub kind: BranchKind,
    /// Whether it is a loop. Its last vertex then repeats the first.
    pub closed: bool,
    /// A polyline. Where it passes to another patch or over a seam, a point stands twice: once with
    /// the parameters on each side.
    pub vertices: Vec<SectionVertex>,
    /// The same curve as B-splines, one for each stretch between such places. A point has none.
    pub splines: Vec<SectionSpline>,
}

/// A point of both surfaces. An implicit model has the patch 0 and the parameters (0, 0).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SectionVertex {
    /// The point in space.
    pub point: Point,
    /// Its patch in each shape.
    pub patches: [usize; 2],
    /// Its `(u, v)` in each of them.
    pub parameters: [[f64; 2]; 2],
    /// Whether it is one of the [junctions](Section::junctions).
    pub is_junction: bool,
}

/// Three cubic B-splines with the same knots: in space, and in both planes of parameters. At equal
/// arguments, all three give points within the tolerance of the curve and of each other.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SectionSpline {
    /// The patch in each shape.
    pub patches: [usize; 2],
    /// Four more than the control points, and clamped. They are close to the length along the
    /// branch.
    pub knots: Vec<f64>,
    /// The control points in space.
    pub points: Vec<Point>,
    /// The control points in the `(u, v)` of each patch.
    pub parameters: [Vec<[f64; 2]>; 2],
}

/// A place where the result is not proven.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SectionDoubt {
    /// The patch in each shape.
    pub patches: [usize; 2],
    /// A box round the place.
    pub bounds: Bounds,
}
