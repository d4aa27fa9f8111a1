//! Piecewise models, fitted to shapes whose distances and topology are known.

#[path = "../common/mod.rs"]
mod common;

mod command;
mod control;
mod files;
mod plane;
mod queries;
mod scans;
mod space;
