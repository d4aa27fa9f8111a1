//! Trimmed faces and solids, against parts whose distances and measures are known in closed form.

#[path = "../common/mod.rs"]
mod common;

mod command;
mod files;
mod input;
mod measures;
mod parts;
mod points;
mod rays;
mod sections;
