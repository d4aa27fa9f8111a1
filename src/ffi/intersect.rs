//! Intersections.
