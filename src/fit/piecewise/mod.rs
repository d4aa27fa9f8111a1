//! Piecewise polynomials fitted to points.
