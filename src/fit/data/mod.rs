//! The first stage of a fit: what the points say before there is any model.

pub(super) mod cloud;
pub(super) mod density;
pub(super) mod edges;
pub(super) mod grid;
pub(super) mod kd_tree;
pub(super) mod moments;
pub(super) mod neighbours;
pub(super) mod normals;
pub(super) mod outliers;
pub(super) mod patches;
pub(super) mod placement;
pub(super) mod plane;
pub(super) mod sides;
pub(super) mod support;
