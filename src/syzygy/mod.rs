//! Syzygies and matrix representations.
