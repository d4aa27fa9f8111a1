//! The third stage of a fit: Gauss–Newton steps on true distances.

pub(super) mod effort;
mod feet;
mod landmarks;
pub(super) mod steps;
pub(super) mod survey;
