//! From the options to the fit that they ask for.

use super::data::cloud::{Cloud, sample_size};
use super::job::{BYTES_PER_SITE, Job, Source};
use super::options::FitOptions;
use super::{piecewise, primitive, search};
use crate::control::{Control, memory};
use crate::error::Result;
use crate::implicit::Implicit;

/// The highest degree that a tolerance tries unless one is given, in the plane and in space.
const SEARCHED_DEGREES: [usize; 2] = [16, 10];
/// The same for `within`, which is the harder to meet.
const DEGREES_WITHIN: [usize; 2] = [16, 12];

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
        let sample = cloud.sample(size);
        let count = cloud.counted as u64;
        let job = Job::new(
            Source::Cloud(cloud),
            sample,
            count,
            cloud.extent(control)?,
            options,
            control,
        )?;
        let dimension = cloud.dimension();
        let default = match (options.within, options.tolerance) {
            (Some(_), _) => DEGREES_WITHIN[dimension - 2].min(options.shape.max_degree(dimension)),
            (None, Some(_)) => SEARCHED_DEGREES[dimension - 2],
            (None, None) => FitOptions::DEFAULT_DEGREE,
        };
        let mut model = search::run(job, options.degree.unwrap_or(default), control)?;
        if model.degree() == 2 && !options.contain {
            primitive::ellipsoid::add_deviations(&mut model, cloud, options, control)?;
        }
        Ok(model)
    }
}
