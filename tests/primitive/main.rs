//! Primitives: their distances and models, their recognition in patches, and their fit to points.

#[path = "../common/mod.rs"]
mod common;

mod command;
mod data;
mod fit;
mod recognize;
mod shapes;
mod uncertainty;
