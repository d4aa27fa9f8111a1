//! Exact arithmetic: doubles as rationals, prime fields, and reconstruction.

pub(crate) mod modular;
pub(crate) mod number;
