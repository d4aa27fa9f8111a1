//! How long refinement goes on, and how it ended.

use crate::fit::job::Job;
use crate::fit::loss::Loss;

/// The highest degree in space that starts afresh. From a draft of degree 12, a scanned figure took
/// four times as long, and ended two thirds farther from its points.
pub(crate) const LAST_DRAFTED: usize = 8;

/// How hard to refine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// The most steps, and the most of them that use all points and not the working sample.
    pub steps: usize,
    pub whole_steps: usize,
    /// Whether those are all the points of a large cloud, or only its sample.
    pub reads_cloud: bool,
    /// A step that lowers the cost by a smaller fraction is the last.
    pub least_gain: f64,
    /// The accuracy of feet: see `Projector`.
    pub angle: f64,
}

impl Effort {
    /// A gain of 2% of the cost is 1% of the distance. Feet to 0.03 give distances to 0.1%.
    const QUICK: Self =
        Self { steps: 24, whole_steps: 4, reads_cloud: true, least_gain: 0.02, angle: 0.03 };
    const FULL: Self =
        Self { steps: 200, whole_steps: 20, reads_cloud: true, least_gain: 1e-8, angle: 1e-5 };
    /// Outlines start nearer to their best than bodies do.
    const PLANE_GAIN: f64 = 0.06;
    /// The steps of each degree in space that goes on from a lower one, where one step costs as much
    /// as ten of degree 8.
    const CONTINUED_STEPS: usize = 14;

    /// Conics and quadrics are cheap, and are used to measure, so they are taken to convergence.
    /// Less will do for a degree that is only a rival of the last.
    pub(crate) fn of(job: &Job, degree: usize, is_last: bool) -> Self {
        let quick = Self { reads_cloud: is_last, ..Self::QUICK };
        match job.options.iterations {
            Some(steps) => Self { steps, whole_steps: steps, reads_cloud: is_last, ..Self::FULL },
            None if degree <= 2 && (is_last || job.support().has_gaps()) => Self::FULL,
            // The scale of a robust loss needs steps of its own to settle.
            None if job.options.loss != Loss::Squared => Self { steps: 40, ..quick },
            None if job.dimension() == 2 || degree <= 2 => {
                Self { least_gain: Self::PLANE_GAIN, ..quick }
            }
            None if degree > LAST_DRAFTED => Self { steps: Self::CONTINUED_STEPS, ..quick },
            None => quick,
        }
    }
}

/// How a fit ended.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outcome {
    pub iterations: usize,
    pub converged: bool,
    pub reason: &'static str,
}

impl Outcome {
    pub(crate) const LINEAR: Self =
        Self { iterations: 0, converged: true, reason: "the linear cost is at its minimum" };
}
