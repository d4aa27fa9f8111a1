//! The points of a LAS file, versions 1.0 to 1.4 (ASPRS, *LAS Specification*).
//!
//! Every point format starts with x, y and z as 32-bit integers, which the header scales and shifts.

use super::columns::vertex_selection;
use super::file::PointFile;
use super::options::ReadOptions;
use super::records::{ByteOrder, Records, Scalar, Strided, gather, require_length};
use crate::control::Control;
use crate::error::Result;

// Where the fields of the public header block start.
const MINOR_VERSION: usize = 25;
const POINTS_START: usize = 96;
const POINT_FORMAT: usize = 104;
const RECORD_LENGTH: usize = 105;
const LEGACY_COUNT: usize = 107;
const SCALES: usize = 131;
const OFFSETS: usize = 155;
const COUNT: usize = 247;

/// LASzip marks its files in the two high bits of the point format.
const COMPRESSED: usize = 0xc0;
/// The bytes of point format 0, the shortest.
const SHORTEST_RECORD: usize = 20;

/// `None` if the bytes are not those of a LAS file.
pub(super) fn read(
    bytes: &[u8],
    options: &ReadOptions,
    control: &Control,
) -> Result<Option<PointFile>> {
    if !bytes.starts_with(b"LASF") {
        return Ok(None);
    }
    let field = |scalar: Scalar, offset: usize| {
        let value = scalar.at(bytes, offset, ByteOrder::Little);
        value.ok_or_else(|| error!(Parse, "the LAS header is cut short"))
    };
    let whole = |size, offset| field(Scalar::Unsigned(size), offset).map(|value| value as usize);
    let triple = |offset: usize| -> Result<Vec<f64>> {
        (0..3).map(|axis| field(Scalar::Float(8), offset + 8 * axis)).collect()
    };
    ensure!(
        whole(1, POINT_FORMAT)? & COMPRESSED == 0,
        Parse,
        "the file is LAZ, which is not read; decompress it to LAS with laszip or PDAL"
    );

    let stride = whole(2, RECORD_LENGTH)?;
    ensure!(stride >= SHORTEST_RECORD, Parse, "the LAS header gives a point only {stride} bytes");
    let long_count = if whole(1, MINOR_VERSION)? >= 4 { whole(8, COUNT)? } else { 0 };
    let count = long_count.max(whole(4, LEGACY_COUNT)?);
    let body = bytes.get(whole(4, POINTS_START)?..).unwrap_or_default();
    require_length(body, count, stride)?;

    let scales = triple(SCALES)?;
    let offsets = triple(OFFSETS)?;
    ensure!(!scales.contains(&0.0), Parse, "the LAS header has a scale of zero");
    let scalar = Scalar::Signed(4);
    let column =
        |axis: usize| Strided { scalar, order: ByteOrder::Little, offset: 4 * axis, stride };
    let records = Records { bytes: body, columns: (0..3).map(column).collect(), count };
    let coordinate = |row, axis: usize| records.value(row, axis) * scales[axis] + offsets[axis];
    let selection = vertex_selection(3, false, options)?;
    gather(records.count, coordinate, &selection, options, control)?.finish(Vec::new()).map(Some)
}
