//! The points of a NumPy array, in the format that `numpy.lib.format` documents.
//!
//! The last axis holds the columns, so that an image of points reads like a list of them. A
//! structured array has its fields as named columns.

use super::columns::{Columns, Selection};
use super::excerpt::excerpt;
use super::file::PointFile;
use super::options::ReadOptions;
use super::records::{
    ByteOrder, MAX_HEADER_BYTES, Records, Scalar, Strided, gather, require_length,
};
use super::unnamed::{self, Scan};
use crate::control::Control;
use crate::error::Result;

const MAGIC: &[u8] = b"\x93NUMPY";
const MAX_COLUMNS: usize = 1 << 16;

/// `None` if the bytes are not those of an NPY file.
pub(super) fn read(
    bytes: &[u8],
    options: &ReadOptions,
    control: &Control,
) -> Result<Option<PointFile>> {
    let Some(rest) = bytes.strip_prefix(MAGIC) else { return Ok(None) };
    let (header, body) =
        split_header(rest).ok_or_else(|| error!(Parse, "the NPY header is cut short"))?;
    let (names, records) = table(header, body)?;

    let numeric: Vec<usize> = (0..records.columns.len()).collect();
    let columns = Columns { names: &names, numeric: &numeric };
    let list = options.columns.as_deref();
    let mut notes = Vec::new();
    let selection: Selection = match columns.points(list)? {
        Some(selection) => selection,
        None if names.is_empty() => {
            let array = Array { records: &records, control };
            unnamed::guess(&array, &numeric, "the array's first row", &mut notes)?
        }
        None => fail!(
            Ambiguous,
            "the array has no fields x and y; choose the columns to read among {}",
            columns.list(numeric.iter().copied())
        ),
    };
    notes.extend(columns.unread_note(&selection).filter(|_| list.is_none()));
    let value = |row, column| records.value(row, column);
    gather(records.count, value, &selection, options, control)?.finish(notes).map(Some)
}

/// The text of the header's dictionary, and the data. `rest` starts at the version.
fn split_header(rest: &[u8]) -> Option<(&str, &[u8])> {
    let length_field = Scalar::Unsigned(if *rest.first()? == 1 { 2 } else { 4 });
    let length = length_field.at(rest, 2, ByteOrder::Little)? as usize;
    let (header, body) = rest[2 + length_field.size()..].split_at_checked(length)?;
    (length <= MAX_HEADER_BYTES).then_some((std::str::from_utf8(header).ok()?, body))
}

/// What follows a key of the dictionary.
fn entry<'a>(header: &'a str, key: &str) -> Result<&'a str> {
    let (_, rest) = header
        .split_once(&format!("'{key}':"))
        .ok_or_else(|| error!(Parse, "the NPY header has no {key}"))?;
    Ok(rest.trim_start())
}

/// The names of the columns, if they have any, and where their numbers are.
fn table<'a>(header: &str, body: &'a [u8]) -> Result<(Vec<String>, Records<'a>)> {
    let mut shape = shape(entry(header, "shape")?)?;
    let description = entry(header, "descr")?;
    // The quoted words: one type, or a name and a type for each field.
    let end = if description.starts_with('[') { ']' } else { ',' };
    let description = description.split(end).next().unwrap_or_default();
    let words: Vec<&str> = description.split('\'').skip(1).step_by(2).collect();

    let mut names = Vec::new();
    let mut types = Vec::new();
    if let [only] = words[..] {
        ensure!(shape.len() > 1, Parse, "the array has one axis; give each point a row");
        let width = shape.pop().unwrap_or_default();
        ensure!(
            (1..=MAX_COLUMNS).contains(&width),
            Parse,
            "the array's rows have {width} numbers; give each point a row"
        );
        types = vec![number_type(only)?; width];
    } else {
        // A field that is an array or a structure brings a bracket of its own.
        let is_flat = description.matches('(').count() * 2 == words.len() && !words.is_empty();
        ensure!(is_flat, Parse, "a field of the array is not one number; save a plain array");
        for field in words.chunks_exact(2) {
            names.push(field[0].to_owned());
            types.push(number_type(field[1])?);
        }
    }

    let count = shape.iter().fold(1, |count: usize, &length| count.saturating_mul(length));
    let row_size: usize = types.iter().map(|(scalar, _)| scalar.size()).sum();
    require_length(body, count, row_size)?;
    let left = body.len() - count * row_size;
    ensure!(left == 0, Parse, "{left} bytes follow the array; save one array to a file");

    let by_columns = names.is_empty() && entry(header, "fortran_order")?.starts_with("True");
    let mut columns = Vec::new();
    let mut offset = 0;
    for (scalar, order) in types {
        let stride = if by_columns { scalar.size() } else { row_size };
        columns.push(Strided { scalar, order, offset, stride });
        offset += scalar.size() * if by_columns { count } else { 1 };
    }
    Ok((names, Records { bytes: body, columns, count }))
}

fn shape(text: &str) -> Result<Vec<usize>> {
    let inside = text.trim_start_matches('(').split(')').next().unwrap_or_default();
    let lengths = inside.split(',').map(str::trim).filter(|length| !length.is_empty());
    // Python 2 wrote its long integers with an L.
    let lengths: Option<_> = lengths.map(|it| it.trim_end_matches('L').parse().ok()).collect();
    lengths.ok_or_else(|| error!(Parse, "the NPY header has the shape {}", excerpt(inside)))
}

/// A type such as `<f8`: byte order, kind and size.
fn number_type(text: &str) -> Result<(Scalar, ByteOrder)> {
    let parse = || {
        let order = if text.starts_with('>') { ByteOrder::Big } else { ByteOrder::Little };
        let letter = text.get(1..2).filter(|&letter| letter != "U")?;
        Some((Scalar::from_letter(letter, text.get(2..)?.parse().ok()?)?, order))
    };
    parse().ok_or_else(|| {
        error!(Parse, "the array has the type {}; save it as float64 or float32", excerpt(text))
    })
}

struct Array<'a> {
    records: &'a Records<'a>,
    control: &'a Control,
}

impl Scan for Array<'_> {
    fn every_row(&self, columns: &[usize], mut holds: impl FnMut(&[f64]) -> bool) -> Result<bool> {
        let mut values = Vec::new();
        for row in 0..self.records.count {
            self.control.check_at(row)?;
            values.clear();
            values.extend(columns.iter().map(|&column| self.records.value(row, column)));
            if !holds(&values) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
