//! Intersections, inversion and nearest points on parametric shapes.
