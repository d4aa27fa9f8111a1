//! Polynomials in Bernstein form on a box.
