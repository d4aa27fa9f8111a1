//! Piecewise polynomials on an adaptive grid.
