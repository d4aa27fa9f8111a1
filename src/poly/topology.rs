//! Certified topology of a zero set.
