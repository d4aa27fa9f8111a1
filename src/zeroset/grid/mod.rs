//! Segments and triangles from adaptive cells, checked against the certified topology.
//!
//! | Step | File |
//! |---|---|
//! | choose the first cells of an octree | `division`, `tree` |
//! | put a vertex on each edge along which the sign changes | `crossings` |
//! | join the vertices round each cell into rings, and fill those | `rings` |
//! | split the cells whose filling misses the tolerance, and repeat | `refine`, `gauge` |
//! | compare with the proven pieces; try again with safer cells if they differ | `extract` |
//! | halve the edges of the gentle triangles that were left coarse | `subdivide` |
//! | remove slivers, and cut to the window | `tidy`, `clip` |

pub(super) mod clip;
mod crossings;
mod division;
mod extract;
mod gauge;
mod refine;
mod rings;
mod subdivide;
mod tidy;
mod tree;

pub(super) use extract::{chains, shell};
pub(super) use refine::Purpose;
