//! Files and text, in and out.

pub(crate) mod accumulator;
pub(crate) mod equation;
pub(crate) mod export;
pub(crate) mod file;
pub(crate) mod json;
pub(crate) mod matrix;
pub(crate) mod model;
pub(crate) mod piecewise;
pub(crate) mod points;
pub(crate) mod shapes;
pub(crate) mod solid;
