//! The input shapes: Fourier outlines, and rational curves and surfaces.

pub(crate) mod formula;
pub(crate) mod fourier;
pub(crate) mod rational;
