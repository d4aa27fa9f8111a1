//! The coefficients of a piecewise model in a model file.
