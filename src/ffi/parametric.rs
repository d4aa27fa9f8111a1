//! Parametric shapes.
