//! What the caller can ask of a fit.

use crate::error::Result;
use crate::geometry::Point;
use crate::implicit::certificate::{Ellipsoid, Shape};

/// Refinement steps that a caller may ask for.
const MAX_ITERATIONS: usize = 10_000;

/// The cost that gives a fit its start. Its time is linear in the points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FitMethod {
    /// Values near zero, and gradients near the unit normals.
    #[default]
    GradientOne,
    /// Values near zero on the points, and near ±ε on two copies moved by ε along the normals.
    ThreeLevel,
    /// The least squared values for coefficients of unit length. For free fits only.
    Algebraic,
    /// The least squared values for a unit mean squared gradient. For free fits only.
    Taubin,
}

/// What is minimized after the start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refinement {
    /// `Distance` for a shape with a promise, and `None` for a free fit with the plain loss.
    #[default]
    Auto,
    /// Nothing: the fit is the minimum of the linear cost.
    None,
    /// The value over the gradient's norm. No step may raise the true distance.
    Sampson,
    /// The true orthogonal distance.
    Distance,
}

/// How refinement counts a distance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loss {
    /// Its square.
    #[default]
    Squared,
    /// Its square up to the loss scale, and linearly beyond.
    Huber,
    /// The logarithm of its square beyond the loss scale, so far outliers hardly count.
    Cauchy,
}

/// The choices of a fit. Lengths are in the caller's units.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FitOptions {
    /// The promise.
    pub shape: Shape,
    /// The degree, 8 by default. With a tolerance, it is the highest degree to try.
    pub degree: Option<usize>,
    /// Takes the lowest degree whose RMS distance is at most this.
    pub tolerance: Option<f64>,
    /// Whether the points walk round a closed plane outline, either way.
    pub ordered: bool,
    /// The linear cost.
    pub method: FitMethod,
    /// Adds this multiple of the squared local coefficients to the mean linear cost.
    pub ridge: f64,
    /// What is minimized after the linear cost.
    pub refinement: Refinement,
    /// Refines until convergence, or for this many steps. By default refinement stops as soon as
    /// steps gain little.
    pub iterations: Option<usize>,
    /// How refinement counts a distance.
    pub loss: Loss,
    /// The distance at which a robust loss sets in. By default it follows the median distance.
    pub loss_scale: Option<f64>,
    /// The focus of a star, line-convex or convex fit. By default it is optimized.
    pub focus: Option<Point>,
    /// The ellipsoid of a separated, bounded or connected fit. By default it is put round the data.
    pub enclosure: Option<Ellipsoid>,
}

impl FitOptions {
    /// The degree of a fit when neither a degree nor a tolerance is given.
    pub const DEFAULT_DEGREE: usize = 8;

    /// The defaults, with this shape and degree.
    pub fn new(shape: Shape, degree: usize) -> Self {
        Self { shape, degree: Some(degree), ..Self::default() }
    }

    /// Checks each number on its own.
    pub(crate) fn check_ranges(&self) -> Result<()> {
        self.degree.map_or(Ok(()), |degree| Shape::Free.check_degree(2, degree))?;
        for (name, length) in [("tolerance", self.tolerance), ("loss scale", self.loss_scale)] {
            let Some(length) = length else { continue };
            ensure!(length.is_finite(), NotFinite, "{name} is {length}; use a finite length");
            ensure!(length > 0.0, InvalidArgument, "{name} is {length}; use a positive length");
        }
        let ridge = self.ridge;
        ensure!(ridge.is_finite(), NotFinite, "ridge is {ridge}; use a number from 0 to 1");
        ensure!((0.0..=1.0).contains(&ridge), InvalidArgument, "ridge is {ridge}; use 0 to 1");
        let finite = self.focus.iter().flatten().all(|coordinate| coordinate.is_finite());
        ensure!(finite, NotFinite, "focus holds NaN or infinity; use a point inside the shape");
        let steps = self.iterations.unwrap_or(0);
        ensure!(
            steps <= MAX_ITERATIONS,
            LimitExceeded,
            "iterations is {steps}; use at most {MAX_ITERATIONS}"
        );
        Ok(())
    }

    /// Checks that the options suit each other and the data.
    pub(super) fn check(&self, dimension: usize) -> Result<()> {
        self.check_ranges()?;
        let shape = self.shape;
        self.degree.map_or(Ok(()), |degree| shape.check_degree(dimension, degree))?;
        ensure!(
            !self.ordered || dimension == 2,
            InvalidArgument,
            "ordered is for outlines in the plane, but the points are in space; leave it out"
        );
        ensure!(
            shape == Shape::Free || self.uses_normals(),
            InvalidArgument,
            "method: the algebraic and Taubin costs are for free fits; use gradient-one or 3L"
        );
        ensure!(
            self.focus.is_none() || shape.has_focus(),
            InvalidArgument,
            "focus: a {shape} fit has none; leave it out, or use star, line-convex or convex"
        );
        ensure!(
            self.enclosure.is_none() || shape.has_ellipsoid(),
            InvalidArgument,
            "enclosure: a {shape} fit has none; leave it out, or use separated, bounded or connected"
        );
        ensure!(
            self.enclosure.is_none_or(|enclosure| enclosure.dimension() == dimension),
            InvalidArgument,
            "enclosure: its dimension is not that of the points, which is {dimension}"
        );
        ensure!(
            self.loss == Loss::Squared || self.refinement != Refinement::None,
            InvalidArgument,
            "loss: a robust loss acts through refinement; turn refinement on"
        );
        ensure!(
            self.loss != Loss::Squared || self.loss_scale.is_none(),
            InvalidArgument,
            "loss scale: the squared loss has none; use the Huber or Cauchy loss"
        );
        Ok(())
    }

    pub(super) fn uses_normals(&self) -> bool {
        matches!(self.method, FitMethod::GradientOne | FitMethod::ThreeLevel)
    }

    /// Taubin's line or plane is the nearest one, which normals could only spoil.
    pub(super) fn chosen_method(&self, degree: usize) -> FitMethod {
        if degree == 1 && self.uses_normals() { FitMethod::Taubin } else { self.method }
    }

    /// The refinement, with `Auto` decided.
    pub(super) fn chosen_refinement(&self) -> Refinement {
        let plain = self.loss == Loss::Squared && self.iterations.is_none();
        match self.refinement {
            Refinement::Auto if self.shape == Shape::Free && plain => Refinement::None,
            Refinement::Auto => Refinement::Distance,
            chosen => chosen,
        }
    }
}
