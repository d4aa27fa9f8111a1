//! The last stage of a fit: its distances, its proof and its warnings.

pub(super) mod candidate;
mod finish;
mod warnings;
