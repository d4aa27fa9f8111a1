//! Points, boxes, frames and the small structures that every algorithm shares.

mod array;
mod bounds;
mod cache;
mod directions;
mod disjoint_sets;
pub(crate) mod finite;
mod frame;
mod hierarchy;
mod interval;
mod jet;
mod points;
mod tangents;
mod thinning;
pub(crate) mod vector;

pub(crate) use array::from_fn;
pub(crate) use cache::Cache;
pub(crate) use directions::{complement, spread_direction};
pub(crate) use disjoint_sets::DisjointSets;
pub(crate) use hierarchy::Hierarchy;
pub(crate) use interval::Interval;
pub(crate) use points::{check_dimension, to_point};
pub(crate) use tangents::Tangents;
pub(crate) use thinning::{spread, thinned};

pub use bounds::Bounds;
pub use frame::Frame;
pub use jet::Jet;
pub use points::Points;
pub use vector::Point;
