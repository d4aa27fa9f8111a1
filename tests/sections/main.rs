//! Surface against surface.

#[path = "../common/mod.rs"]
mod common;

mod checks;
mod command;
mod crossings;
mod guards;
mod models;
mod overlaps;
mod shapes;
mod tangencies;
