//! The pages of docs/ that have Rust examples, so that `cargo test` runs them.

#[doc = include_str!("../docs/comparison.md")]
mod comparison {}
#[doc = include_str!("../docs/connected.md")]
mod connected {}
#[doc = include_str!("../docs/implicitization.md")]
mod implicitization {}
#[doc = include_str!("../docs/intersection.md")]
mod intersection {}
#[doc = include_str!("../docs/kernels.md")]
mod kernels {}
#[doc = include_str!("../docs/large-clouds.md")]
mod large_clouds {}
#[doc = include_str!("../docs/meshes.md")]
mod meshes {}
#[doc = include_str!("../docs/outlines.md")]
mod outlines {}
#[doc = include_str!("../docs/parametric.md")]
mod parametric {}
#[doc = include_str!("../docs/point-files.md")]
mod point_files {}
#[doc = include_str!("../docs/queries.md")]
mod queries {}
#[doc = include_str!("../docs/syzygies.md")]
mod syzygies {}
#[doc = include_str!("../docs/topology.md")]
mod topology {}
