//! Polynomials fitted to points, with a proven shape.
//!
//! A `Job` prepares the data. Its points become a `Quadratic` cost, which the solver minimizes
//! over a `Family`. Refinement repeats that with costs at the nearest points, and the result is
//! sealed with an exact proof.

mod accumulator;
mod cloud;
mod cone;
mod connected;
mod constrained;
mod convex;
mod cost;
mod effort;
mod family;
mod feet;
mod finish;
mod free;
mod interior;
mod job;
mod landmarks;
mod moments;
mod nodes;
mod normals;
mod options;
pub(crate) mod piecewise;
mod placement;
pub(crate) mod primitive;
mod refine;
mod seal;
mod solver;
mod survey;

pub(crate) use accumulator::Summary;
pub(crate) use cloud::{Site, sample_size};
pub(crate) use moments::Moments;

pub use accumulator::Accumulator;
pub use cloud::Cloud;
pub use options::{FitMethod, FitOptions, Loss, Refinement};

use crate::control::{Control, memory};
use crate::error::{Error, ErrorKind, Result};
use crate::implicit::Implicit;
use crate::implicit::certificate::Shape;
use crate::poly::monomial;
use finish::Fitted;
use job::{Job, Source};

/// The highest degree that a tolerance tries unless one is given, in the plane and in space.
const SEARCHED_DEGREES: [usize; 2] = [16, 10];
/// Working memory, generously: for each point of the sample, and for each pair of coefficients.
const BYTES_PER_SITE: usize = 1024;
const BYTES_PER_PAIR: usize = 160;
/// The convex identity has up to this many equations for each coefficient.
const CONVEX_EXCESS: usize = 4;

impl Implicit {
    /// Fits a curve or surface to points. Unless the shape is free, the model has a certificate
    /// that has passed [`Implicit::verify`].
    ///
    /// The time is linear in the points, and the memory does not depend on them.
    pub fn fit(cloud: Cloud, options: &FitOptions, control: &Control) -> Result<Self> {
        options.check(cloud.dimension())?;
        let (size, control) = (sample_size(cloud.dimension()), &control.nested());
        memory::require(BYTES_PER_SITE * size.min(cloud.counted))?;
        let (sample, count) = (cloud.sample(size), cloud.counted as u64);
        let job = Job::new(
            Source::Cloud(cloud),
            sample,
            count,
            cloud.extent(control)?,
            options,
            control,
        )?;
        let searched = SEARCHED_DEGREES[cloud.dimension() - 2];
        let default =
            if options.tolerance.is_some() { searched } else { FitOptions::DEFAULT_DEGREE };
        job.run(options.degree.unwrap_or(default), control)
    }
}

impl Job<'_> {
    /// The fit of this degree; or, with a tolerance, of the lowest up to it that is good enough.
    fn run(&self, highest: usize, control: &Control) -> Result<Implicit> {
        let Some(tolerance) = self.options.tolerance else {
            return Ok(self.fit_degree(highest, control)?.model);
        };
        let stride = if self.options.shape == Shape::Free { 1 } else { 2 };
        let mut best: Option<(f64, usize)> = None;
        let mut failure = None;
        for degree in (stride..=highest).step_by(stride) {
            match self.fit_degree(degree, control) {
                Ok(fitted) if fitted.error <= tolerance => return Ok(fitted.model),
                Ok(Fitted { error, .. }) => {
                    best = best.filter(|best| best.0 <= error).or(Some((error, degree)));
                }
                Err(error) if is_setback(&error) => failure = Some(error),
                Err(error) => return Err(error),
            }
        }
        let Some((error, degree)) = best else { return Err(failure.expect("a degree was tried")) };
        fail!(
            NotConverged,
            "tolerance: no degree up to {highest} reaches {tolerance:e}; the best RMS distance is \
             {error:.3e}, at degree {degree}; raise the tolerance or the degree, or change the shape"
        )
    }

    fn fit_degree(&self, degree: usize, control: &Control) -> Result<Fitted> {
        let shape = self.options.shape;
        let excess = if shape == Shape::Convex { CONVEX_EXCESS } else { 1 };
        let order = excess * monomial::count(self.dimension(), degree);
        memory::require(BYTES_PER_PAIR / excess * order * order)?;
        self.fit_lower(degree, control)?.map_or_else(|| self.fit_asked(degree, control), Ok)
    }

    fn fit_asked(&self, degree: usize, control: &Control) -> Result<Fitted> {
        match self.options.shape {
            Shape::Free => self.fit_free(degree, control),
            Shape::Connected => connected::fit(self, degree, control),
            shape => self.fit_shape(shape, degree, control),
        }
    }
}

/// Whether another degree or family might do better.
fn is_setback(error: &Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::NotConverged | ErrorKind::NotCertified | ErrorKind::Degenerate
    )
}

fn unless_setback<T>(result: Result<T>) -> Result<Option<T>> {
    result.map(Some).or_else(|error| if is_setback(&error) { Ok(None) } else { Err(error) })
}
