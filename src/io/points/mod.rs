//! Point files and tables of numbers, as people and programs save them.

mod encoding;
mod file;
mod options;
mod table;

pub(crate) use encoding::decode;
pub use file::PointFile;
pub use options::{DecimalMark, ReadOptions};
pub use table::Table;

/// Bytes of a point file or table.
const MAX_FILE_BYTES: usize = 16 << 30;
