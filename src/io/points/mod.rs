//! Point files and tables of numbers, as people and programs save them.

mod columns;
mod encoding;
mod file;
mod layout;
mod number;
mod obj;
mod off;
mod options;
mod ply;
mod rows;
mod sheet;
mod table;
mod table_points;

pub(crate) use encoding::decode;
pub use file::PointFile;
pub use options::{DecimalMark, ReadOptions};
pub use table::Table;

/// Bytes of a point file or table.
const MAX_FILE_BYTES: usize = (1usize << 30).saturating_mul(8);
/// Cells read between two chances to cancel.
const STEP_CELLS: usize = 1 << 16;

/// A piece of a file, short and printable enough for a message.
fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    let printable = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    let start: String = printable.take(LONGEST).collect();
    format!("\"{start}{}\"", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}
