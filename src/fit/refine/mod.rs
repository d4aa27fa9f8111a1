//! The third stage of a fit: Gauss–Newton steps on true distances.

pub(super) mod effort;
pub(super) mod steps;
pub(super) mod survey;
