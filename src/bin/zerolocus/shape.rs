//! The parametric shape that a command reads, and its options.
