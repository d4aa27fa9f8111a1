//! One polynomial as an implicit function.

pub(crate) mod bombieri;
mod equation;
mod survey;
mod taylor;

pub(crate) use equation::Equation;
