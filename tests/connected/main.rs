//! Fits that are proven to be one piece.

#[path = "../common/mod.rs"]
mod common;

mod curves;
mod data;
mod surfaces;
