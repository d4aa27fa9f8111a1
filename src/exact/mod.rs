//! Exact arithmetic: doubles as rationals, prime fields, and reconstruction.

pub(crate) mod modular;
pub(crate) mod nullspace;
pub(crate) mod number;
pub(crate) mod pace;
pub(crate) mod text;
