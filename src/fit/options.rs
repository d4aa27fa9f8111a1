//! What the caller can ask of a fit.

use super::loss::Loss;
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
    /// Takes the lowest degree whose largest distance, from the points to the fit and from the fit
    /// to the points, is at most this. A piecewise fit is refined until it is.
    pub within: Option<f64>,
    /// Whether every point must be proven inside, in as small a volume as can be found.
    pub contain: bool,
    /// Whether to fit a piecewise polynomial on an adaptive grid, and not one polynomial.
    pub piecewise: bool,
    /// Whether a piecewise fit must be one piece. A connected fit always is.
    pub one_piece: bool,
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
        let lengths = [
            ("tolerance", self.tolerance),
            ("within", self.within),
            ("loss scale", self.loss_scale),
        ];
        for (name, length) in lengths {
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
    pub(crate) fn check(&self, dimension: usize) -> Result<()> {
        self.check_ranges()?;
        self.check_modes()?;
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

    /// Checks `piecewise`, `contain` and `within`, which each rule out other options.
    fn check_modes(&self) -> Result<()> {
        let of_one_polynomial = [
            ("shape", self.shape != Shape::default()),
            ("degree", self.degree.is_some()),
            ("tolerance", self.tolerance.is_some()),
            ("method", self.method != FitMethod::default()),
            ("ridge", self.ridge != 0.0),
            ("refinement", self.refinement != Refinement::default()),
            ("iterations", self.iterations.is_some()),
            ("focus", self.focus.is_some()),
            ("enclosure", self.enclosure.is_some()),
            ("contain", self.contain),
        ];
        for (name, is_set) in of_one_polynomial {
            ensure!(
                !(self.piecewise && is_set),
                InvalidArgument,
                "{name} is for one polynomial, not for a piecewise fit; leave it out"
            );
        }
        for (name, is_set) in [("within", self.within.is_some()), ("contain", self.contain)] {
            ensure!(
                !(self.shape == Shape::Free && is_set),
                InvalidArgument,
                "{name} needs a closed shape, and a free fit may be open; choose another shape"
            );
        }
        ensure!(
            !self.contain || self.loss == Loss::Squared,
            InvalidArgument,
            "loss: a containing fit holds every point, outliers too; leave the loss out"
        );
        ensure!(
            !self.one_piece || self.shape == Shape::Connected || self.shape.has_focus(),
            InvalidArgument,
            "one piece: a {} fit may have several; use the shape connected",
            self.shape
        );
        Ok(())
    }

    pub(crate) fn uses_normals(&self) -> bool {
        matches!(self.method, FitMethod::GradientOne | FitMethod::ThreeLevel)
    }

    /// Taubin's line or plane is the nearest one, which normals could only spoil.
    pub(crate) fn chosen_method(&self, degree: usize) -> FitMethod {
        if degree == 1 && self.uses_normals() { FitMethod::Taubin } else { self.method }
    }

    /// The refinement, with `Auto` decided.
    pub(crate) fn chosen_refinement(&self) -> Refinement {
        let plain = self.loss == Loss::Squared && self.iterations.is_none();
        match self.refinement {
            Refinement::Auto if self.shape == Shape::Free && plain => Refinement::None,
            Refinement::Auto => Refinement::Distance,
            chosen => chosen,
        }
    }
}
