//! Measuring implicit shapes.
