//! Polynomials fitted to points.
