//! The third stage of a fit: Gauss–Newton steps on true distances.

mod contain;
pub(super) mod cover;
pub(super) mod effort;
pub(super) mod reverse;
pub(super) mod steps;
pub(super) mod survey;
pub(super) mod trust;
