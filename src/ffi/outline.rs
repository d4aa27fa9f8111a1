//! Fourier outlines.
