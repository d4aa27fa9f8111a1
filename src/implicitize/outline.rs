//! Implicit equations of Fourier outlines.
