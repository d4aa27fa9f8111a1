//! Tells a point file's format from its contents, and hands it to that format's reader.

use std::path::Path;

use super::encoding::decode_with;
use super::file::PointFile;
use super::options::{MAX_FILE_BYTES, ReadOptions};
use super::rows::{BLANKS, Mark, Rows};
use super::{brackets, las, npy, obj, off, pcd, ply, stl, table_points};
use crate::control::Control;
use crate::error::Result;

/// Gives `None` if the bytes are not in its format.
type BinaryReader = fn(&[u8], &ReadOptions, &Control) -> Result<Option<PointFile>>;

/// STL comes last: it has no magic number, and is known by its length.
const BINARY_READERS: [BinaryReader; 5] =
    [ply::read_binary, las::read, npy::read, pcd::read_binary, stl::read_binary];

impl PointFile {
    /// Reads a file with the default options.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_with(path, &ReadOptions::default(), &Control::new())
    }

    /// Reads a file. The format is taken from its contents, not from its name.
    pub fn read_with(
        path: impl AsRef<Path>,
        options: &ReadOptions,
        control: &Control,
    ) -> Result<Self> {
        let path = path.as_ref();
        let bytes = crate::io::file::read_with(path, MAX_FILE_BYTES, control)?;
        Self::from_bytes(&bytes, options, control).map_err(|error| error.about(path.display()))
    }

    /// Reads the contents of a file.
    pub fn from_bytes(bytes: &[u8], options: &ReadOptions, control: &Control) -> Result<Self> {
        control.check()?;
        for read in BINARY_READERS {
            if let Some(file) = read(bytes, options, control)? {
                return Ok(file);
            }
        }
        let text = decode_with(bytes, control);
        let text = &*text.map_err(|error| stl::explain_length(bytes).unwrap_or(error))?;
        let mut rows = Rows::new(text, BLANKS, Mark::default());
        rows.skip_lines(options.skip_lines);
        let mut first = rows.clone();
        let keyword = if first.advance(control)? { first.cells[0] } else { "" };
        if keyword.eq_ignore_ascii_case("ply") {
            ply::read_text(rows, options, control)
        } else if off::is_keyword(keyword) {
            off::read(first, options, control)
        } else if pcd::is_pcd(rows.clone(), control)? {
            pcd::read_text(rows, options, control)
        } else if stl::is_text(rows.clone(), control)? {
            stl::read_text(rows, options, control)
        } else if obj::is_obj(rows.clone(), control)? {
            obj::read(rows, options, control)
        } else {
            let table = brackets::unwrap(text)?;
            table_points::read(table.as_deref().unwrap_or(text), options, control)
        }
    }
}
