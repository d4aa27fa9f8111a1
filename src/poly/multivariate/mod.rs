//! Sparse integer polynomials in many variables.
