//! Intersections, inversion and nearest points on parametric shapes.

#[path = "../common/mod.rs"]
mod common;

mod command;
mod curves;
mod degenerate;
mod guards;
mod invert;
mod nearest;
mod pairs;
mod planted;
mod poles;
mod rays;
mod shapes;
mod tolerance;
