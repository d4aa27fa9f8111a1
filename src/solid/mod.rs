//! Trimmed faces, and the solids that they bound.
