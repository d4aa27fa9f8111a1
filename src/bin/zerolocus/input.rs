//! The point file that a command reads, and its options.
