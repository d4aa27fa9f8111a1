//! The points of a PCD file of the Point Cloud Library: ascii, binary or binary_compressed.

use super::collector::Collector;
use super::columns::{Columns, Selection};
use super::excerpt::excerpt;
use super::file::PointFile;
use super::number::Reader;
use super::options::ReadOptions;
use super::records::{
    ByteOrder, MAX_HEADER_BYTES, Records, Scalar, Strided, gather, require_length,
};
use super::rows::{BLANKS, Mark, Rows};
use crate::control::{Control, memory};
use crate::error::{Result, attempted};

/// LZF spends at least three bytes on a run of at most 264.
const GREATEST_COMPRESSION: usize = 88;

#[derive(Default)]
struct Header {
    names: Vec<String>,
    sizes: Vec<usize>,
    types: Vec<String>,
    /// How many numbers each field holds.
    lengths: Vec<usize>,
    count: usize,
    encoding: String,
}

/// Whether the rows start as the header of a PCD file does.
pub(super) fn is_pcd(mut rows: Rows, control: &Control) -> Result<bool> {
    let mut keywords = Vec::new();
    while keywords.len() < 2 && rows.advance(control)? {
        keywords.push(rows.cells[0].to_ascii_uppercase());
    }
    Ok(keywords == ["VERSION", "FIELDS"] || keywords == ["FIELDS", "SIZE"])
}

impl Header {
    /// Reads up to the line `DATA`.
    fn read(rows: &mut Rows, control: &Control) -> Result<Self> {
        let mut header = Self::default();
        let mut grid: usize = 1;
        let mut announced = None;
        while header.encoding.is_empty() {
            ensure!(rows.advance(control)?, Parse, "the PCD header has no DATA line");
            let words = &rows.cells[1..];
            let foreign = || {
                let line = rows.line();
                error!(Parse, "line {line} does not belong in a PCD header: {}", excerpt(rows.raw))
            };
            let wholes = || -> Result<Vec<usize>> {
                let parsed = words.iter().map(|word| word.parse::<u32>().map_err(|_| foreign()));
                parsed.map(|number| Ok(number? as usize)).collect()
            };
            let texts = || words.iter().map(|&word| word.to_owned()).collect();
            match (rows.cells[0].to_ascii_uppercase().as_str(), words.len()) {
                ("VERSION" | "VIEWPOINT", _) => {}
                ("FIELDS", _) => header.names = texts(),
                ("SIZE", _) => header.sizes = wholes()?,
                ("TYPE", _) => header.types = texts(),
                ("COUNT", _) => header.lengths = wholes()?,
                ("WIDTH" | "HEIGHT", 1) => grid = grid.saturating_mul(wholes()?[0]),
                ("POINTS", 1) => announced = Some(wholes()?[0]),
                ("DATA", 1) => header.encoding = words[0].to_ascii_lowercase(),
                _ => return Err(foreign()),
            }
        }
        header.count = announced.unwrap_or(grid);

        let fields = header.names.len();
        if header.lengths.is_empty() {
            header.lengths = vec![1; fields];
        }
        let lists = [header.sizes.len(), header.types.len(), header.lengths.len()];
        let is_whole = lists == [fields; 3] && !header.lengths.contains(&0);
        ensure!(is_whole, Parse, "the PCD header must give each field a SIZE, TYPE and COUNT");
        Ok(header)
    }

    fn selection(&self, options: &ReadOptions) -> Result<Selection> {
        let selection = Columns { names: &self.names, numeric: &[] }.named_points(options)?;
        let single = selection.columns.iter().all(|&field| self.lengths[field] == 1);
        ensure!(single, Parse, "a field to be read holds several numbers; choose other columns");
        Ok(selection)
    }

    /// Binary data has a point's fields together; compressed data has each field's values together.
    fn records<'a>(&self, bytes: &'a [u8], by_fields: bool) -> Result<Records<'a>> {
        let mut scalars = Vec::new();
        for (letter, &size) in self.types.iter().zip(&self.sizes) {
            let unknown = || error!(Parse, "the PCD type {} of {size} bytes", excerpt(letter));
            scalars.push(Scalar::from_letter(letter, size).ok_or_else(unknown)?);
        }
        let field_size = |field: usize| self.sizes[field].saturating_mul(self.lengths[field]);
        let point_size = (0..scalars.len()).map(field_size).fold(0, usize::saturating_add);
        require_length(bytes, self.count, point_size)?;
        let is_filled = !by_fields || bytes.len() == self.count * point_size;
        ensure!(is_filled, Parse, "the compressed data is longer than the header announces");

        let mut columns = Vec::new();
        let mut offset: usize = 0;
        for (field, scalar) in scalars.into_iter().enumerate() {
            let stride = if by_fields { field_size(field) } else { point_size };
            columns.push(Strided { scalar, order: ByteOrder::Little, offset, stride });
            let extent = field_size(field) * if by_fields { self.count } else { 1 };
            offset = offset.saturating_add(extent);
        }
        // PCL pads a binary file with zeros, to a whole page.
        let is_padding =
            bytes[self.count * point_size..].iter().all(|byte| b"\0\r\n".contains(byte));
        ensure!(is_padding, Parse, "more follows than the header announces; correct its counts");
        Ok(Records { bytes, columns, count: self.count })
    }
}

pub(super) fn read_text(
    mut rows: Rows,
    options: &ReadOptions,
    control: &Control,
) -> Result<PointFile> {
    let header = Header::read(&mut rows, control)?;
    ensure!(header.encoding == "ascii", Parse, "the PCD data is not text; export the file again");
    let selection = header.selection(options)?;
    let cells_before = |field: usize| header.lengths[..field].iter().sum::<usize>();
    let places: Vec<usize> = selection.columns.iter().map(|&field| cells_before(field)).collect();
    let width = cells_before(header.names.len());

    let mut collector = Collector::new(&selection, rows.most_left(width), options)?;
    let mut reader = Reader::new(options.decimal);
    let mut values = Vec::new();
    let mut found = 0;
    while rows.advance(control)? {
        ensure!(
            rows.cells.len() == width,
            Parse,
            "line {} does not hold the {width} numbers of a point: {}; repair it or the header",
            rows.line(),
            excerpt(rows.raw)
        );
        values.clear();
        let may_be_missing = |part| selection.may_be_missing(part, options);
        rows.read(places.iter().copied(), may_be_missing, &mut reader, &mut values)?;
        collector.push(&values)?;
        found += 1;
    }
    ensure!(
        found == header.count,
        Parse,
        "the header announces {} points, but {found} follow; the file is cut short or the count is \
         wrong",
        header.count
    );
    collector.finish(Vec::new())
}

/// `None` if the bytes are not those of a binary PCD file.
pub(super) fn read_binary(
    bytes: &[u8],
    options: &ReadOptions,
    control: &Control,
) -> Result<Option<PointFile>> {
    let top = &bytes[..bytes.len().min(MAX_HEADER_BYTES)];
    let Some(data) = memchr::memmem::find(top, b"\nDATA binary") else { return Ok(None) };
    let line_length = memchr::memchr(b'\n', &top[data + 1..]).map_or(0, |end| end + 1);
    let (text, body) = bytes.split_at(data + 1 + line_length);
    let text = String::from_utf8_lossy(text);
    let mut rows = Rows::new(&text, BLANKS, Mark::default());
    if attempted(is_pcd(rows.clone(), control))? != Some(true) {
        return Ok(None);
    }

    let header = Header::read(&mut rows, control)?;
    let selection = header.selection(options)?;
    let decompressed;
    let records = match header.encoding.as_str() {
        "binary" => header.records(body, false)?,
        "binary_compressed" => {
            decompressed = decompress(body)?;
            header.records(&decompressed, true)?
        }
        other => fail!(Parse, "the PCD encoding {} is not known", excerpt(other)),
    };
    let value = |row, column| records.value(row, column);
    gather(records.count, value, &selection, options, control)?.finish(Vec::new()).map(Some)
}

/// The data is its length, its length when decompressed, and then LZF.
fn decompress(body: &[u8]) -> Result<Vec<u8>> {
    let damaged = || error!(Parse, "the compressed data is cut short or damaged");
    let length = |offset| {
        let field = Scalar::Unsigned(4).at(body, offset, ByteOrder::Little);
        field.map(|length| length as usize).ok_or_else(damaged)
    };
    let full_length = length(4)?;
    let packed = body[8..].get(..length(0)?).ok_or_else(damaged)?;
    if full_length / GREATEST_COMPRESSION > packed.len() {
        return Err(damaged());
    }
    ensure!(
        i32::try_from(full_length).is_ok(),
        LimitExceeded,
        "compressed PCD data may hold 2 GB; save the file as binary"
    );
    memory::require(full_length)?;
    lzf::decompress(packed, full_length).map_err(|_| damaged())
}
