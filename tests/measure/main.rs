//! Distances, curvatures, rays, integrals, comparisons, meshes and pictures of implicit models.

#[path = "../common/mod.rs"]
mod common;

mod command;
mod compare;
mod contours;
mod curvature;
mod distance;
mod export;
mod integrals;
mod meshes;
mod rays;
mod shapes;
