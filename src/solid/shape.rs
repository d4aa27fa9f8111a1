//! The solid, and what can be read from it.

use std::sync::Arc;

use super::closure;
use super::face::Face;
use super::skin::Skin;
use super::winding::Shells;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, Point};

/// Faces of one solid.
const MAX_FACES: usize = 1 << 20;

/// How faces are to fit together.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SolidOptions {
    /// The modelling tolerance: the widest gap between faces, or between the curves of a loop. It
    /// is raised to about 1e-12 of the largest coordinate, so that rounding is no gap.
    pub tolerance: f64,
    /// If this is greater, the tolerance grows up to it as far as the gaps need.
    pub max_tolerance: f64,
    /// Whether the faces are an open shell, which has no inside and whose edges need not meet.
    pub open: bool,
}

impl SolidOptions {
    /// A closed solid with this modelling tolerance.
    pub fn with_tolerance(tolerance: f64) -> Self {
        Self { tolerance, ..Self::default() }
    }
}

#[derive(Debug)]
struct Contents {
    given: Vec<Face>,
    options: SolidOptions,
    skin: Skin,
    /// An open shell has none.
    shells: Option<Shells>,
}

/// Oriented faces that bound one or more bodies, or an open shell, prepared for queries.
///
/// It is immutable and cheap to clone, and any number of threads may query it at once.
#[derive(Clone)]
pub struct Solid(Arc<Contents>);

impl std::fmt::Debug for Solid {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Solid")
            .field("faces", &self.faces().len())
            .field("tolerance", &self.tolerance())
            .field("closed", &self.is_closed())
            .finish_non_exhaustive()
    }
}

impl Solid {
    /// Checks and prepares faces. A message about a fault names the face, counted from 0.
    pub fn new(faces: Vec<Face>, options: &SolidOptions, control: &Control) -> Result<Self> {
        let SolidOptions { tolerance, max_tolerance, open } = *options;
        for (value, name) in [(tolerance, "tolerance"), (max_tolerance, "max_tolerance")] {
            ensure!(value.is_finite(), NotFinite, "{name} is {value}; use a finite length");
            ensure!(value >= 0.0, InvalidArgument, "{name} is {value}; use a length, or 0");
        }
        ensure!(!faces.is_empty(), InvalidArgument, "there are no faces; give at least one");
        ensure!(
            faces.len() <= MAX_FACES,
            LimitExceeded,
            "{} faces are past the limit of {MAX_FACES}",
            faces.len()
        );
        let mut skin = Skin::new(&faces, tolerance, max_tolerance, control)?;
        let shells =
            (!open).then(|| closure::close(&mut skin, max_tolerance, control)).transpose()?;
        Ok(Self(Arc::new(Contents { given: faces, options: *options, skin, shells })))
    }

    /// The faces, in the order in which answers number them.
    pub fn faces(&self) -> &[Face] {
        &self.0.given
    }

    /// The modelling tolerance in use, which may be more than was asked for.
    pub fn tolerance(&self) -> f64 {
        self.skin().scales.tolerance
    }

    /// Whether it has an inside, and is not an open shell.
    pub fn is_closed(&self) -> bool {
        self.0.shells.is_some()
    }

    /// A box that holds it. Round curved faces it may be a few percent larger than it need be.
    pub fn bounds(&self) -> Bounds {
        self.skin().bounds
    }

    /// The number of faces that are queried by an implicit equation: those on primitives, and the
    /// NURBS that were recognized as such.
    pub fn implicit_face_count(&self) -> usize {
        self.skin().faces.iter().filter(|face| face.equation.is_some()).count()
    }

    /// The options that it was built with.
    pub(crate) fn options(&self) -> SolidOptions {
        self.0.options
    }

    pub(crate) fn skin(&self) -> &Skin {
        &self.0.skin
    }

    /// Fails for an open shell, which has no such thing as `wanted`.
    pub(crate) fn shells(&self, wanted: &str) -> Result<&Shells> {
        let open = || error!(Unavailable, "an open shell has no {wanted}; use a closed solid");
        self.0.shells.as_ref().ok_or_else(open)
    }

    /// −1 inside and 1 outside, for a point that is farther than the tolerance from every face.
    pub(crate) fn side_off_faces(&self, point: Point, control: &Control) -> Result<i8> {
        let winding = self.shells("inside")?.winding(self.skin(), point, control)?;
        Ok(if winding > 0 { -1 } else { 1 })
    }

    /// −1 inside, 1 outside, and 0 within the tolerance of a face.
    pub(crate) fn side(&self, point: Point, control: &Control) -> Result<i8> {
        match self.skin().nearest(point, self.tolerance().next_up())? {
            Some(_) => Ok(0),
            None => self.side_off_faces(point, control),
        }
    }
}
