//! From the options to the fit that they ask for.

use super::data::cloud::{Cloud, sample_size};
use super::job::{BYTES_PER_SITE, Job, Source};
use super::options::FitOptions;
use super::report::finish::Fitted;
use super::setback::is_setback;
use super::{connected, piecewise};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::implicit::Implicit;
use crate::implicit::certificate::Shape;
use crate::poly::monomial;

/// The highest degree that a tolerance tries unless one is given, in the plane and in space.
const SEARCHED_DEGREES: [usize; 2] = [16, 10];
/// Working memory, generously: for each pair of coefficients.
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
        if options.piecewise {
            return piecewise::fit(cloud, options, control);
        }
        let control = &control.nested();
        let size = sample_size(cloud.dimension());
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
    pub(super) fn run(&self, highest: usize, control: &Control) -> Result<Implicit> {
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

    pub(super) fn fit_asked(&self, degree: usize, control: &Control) -> Result<Fitted> {
        match self.options.shape {
            Shape::Free => self.fit_free(degree, control),
            Shape::Connected => connected::fit(self, degree, control),
            shape => self.fit_shape(shape, degree, control),
        }
    }
}
