//! Certified topology, on shapes whose topology is known.

#[path = "../common/mod.rs"]
mod common;

mod command;
mod curves;
mod outlines;
mod properties;
mod shapes;
mod surfaces;
