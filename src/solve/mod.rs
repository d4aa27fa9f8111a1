//! Solvers that know nothing of shapes.

pub(crate) mod bracket;
pub(crate) mod nearest;
pub(crate) mod semidefinite;
pub(crate) mod zeros;

pub(crate) use bracket::bracketed_root;
