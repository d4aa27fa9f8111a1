//! A picture of a primitive with its points.
