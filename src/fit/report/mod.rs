//! The last stage of a fit: its proof, its distances and its warnings.

pub(super) mod finish;
