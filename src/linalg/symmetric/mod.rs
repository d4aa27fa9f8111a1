//! Symmetric matrices. Only the lower triangle is read.

mod factored;
mod whole;

pub(crate) use factored::Factored;
pub(crate) use whole::*;
