//! Primitives fitted to points by orthogonal least squares.
