//! Fits that are one closed piece.

use super::finish::Fitted;
use super::job::Job;
use crate::control::Control;
use crate::error::Result;
use crate::implicit::certificate::Shape;

pub(super) fn fit(job: &Job, degree: usize, control: &Control) -> Result<Fitted> {
    let mut fitted = job.fit_shape(Shape::Star, degree, control)?;
    fitted.model.report.warnings.push("fell back to the star family".into());
    Ok(fitted)
}
