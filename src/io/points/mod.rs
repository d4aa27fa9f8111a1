//! Point files and tables of numbers, as people and programs save them.
//!
//! The readers are the library's own, because each must hold its allocations to the size of the
//! file whatever its header claims, poll for cancellation, and keep text in double precision.

pub(crate) mod brackets;
mod collector;
mod columns;
mod encoding;
mod excerpt;
mod faces;
mod file;
mod las;
mod layout;
mod npy;
mod number;
mod obj;
mod off;
mod options;
mod pcd;
mod ply;
mod read;
mod records;
mod rows;
mod sheet;
mod stl;
mod table;
mod table_points;
mod unnamed;

pub(crate) use encoding::decode;
pub use file::PointFile;
pub use options::{DecimalMark, ReadOptions};
pub use table::Table;
