//! How long refinement goes on, and how it ended.

use crate::fit::job::Job;
use crate::fit::loss::Loss;

/// How hard to refine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// The most steps, and the most of them that use all points and not the working sample.
    pub steps: usize,
    pub whole_steps: usize,
    /// A step that lowers the cost by a smaller fraction is the last.
    pub least_gain: f64,
    /// The accuracy of feet: see `ZeroSet`.
    pub angle: f64,
}

impl Effort {
    const QUICK: Self = Self { steps: 20, whole_steps: 4, least_gain: 0.06, angle: 0.03 };
    const FULL: Self = Self { steps: 200, whole_steps: 20, least_gain: 1e-8, angle: 1e-5 };

    /// Conics and quadrics are cheap, and are used to measure, so they are taken to convergence.
    pub(crate) fn of(job: &Job, degree: usize) -> Self {
        match job.options.iterations {
            Some(steps) => Self { steps, whole_steps: steps, ..Self::FULL },
            None if degree <= 2 => Self::FULL,
            None if job.options.loss != Loss::Squared => {
                Self { steps: 40, least_gain: 0.01, ..Self::QUICK }
            }
            None => Self::QUICK,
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
