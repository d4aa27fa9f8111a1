//! The vertices of a PLY file. The other elements are walked too, since only their ending where
//! the file does shows that the count of vertices is right.

mod header;

use header::{Element, Format, Header};

use super::columns::{Columns, Selection};
use super::file::Collector;
use super::number::Reader;
use super::rows::{BLANKS, Mark, Rows};
use super::{PointFile, ReadOptions, STEP_CELLS, excerpt};
use crate::control::Control;
use crate::error::{Error, Result};

/// Bytes of the header of a binary file.
const MAX_HEADER_BYTES: usize = 1 << 20;

/// Which element holds the vertices, and which of its properties to read.
fn vertices(header: &Header, options: &ReadOptions) -> Result<(usize, Selection)> {
    let mut found = (0..header.elements.len()).filter(|&at| header.elements[at].name == "vertex");
    let (Some(at), None) = (found.next(), found.next()) else {
        fail!(Parse, "the PLY header must declare one element named vertex");
    };
    let properties = &header.elements[at].properties;
    let names: Vec<String> = properties.iter().map(|property| property.name.clone()).collect();
    let columns = Columns { names: &names, numeric: &[] };
    let Some(selection) = columns.points(options.columns.as_deref())? else {
        let all = columns.list(0..names.len());
        fail!(Parse, "the vertices have no x and y; choose the columns to read among {all}");
    };
    let single = selection.columns.iter().all(|&column| properties[column].length.is_none());
    ensure!(single, Parse, "a property to be read is a list; choose other columns");
    Ok((at, selection))
}

fn cut_short(element: &Element, found: usize) -> Error {
    let (count, name) = (element.count, excerpt(&element.name));
    error!(
        Parse,
        "the header announces {count} of element {name}, but the file ends after {found}; it is \
         cut short or a count is wrong"
    )
}

/// Elements without properties take no room, however many are announced.
fn stored(header: &Header) -> impl Iterator<Item = (usize, &Element)> {
    header.elements.iter().enumerate().filter(|(_, element)| !element.properties.is_empty())
}

pub(super) fn read_text(
    mut rows: Rows,
    options: &ReadOptions,
    control: &Control,
) -> Result<PointFile> {
    let header = Header::read(&mut rows, control)?;
    ensure!(
        header.format == Format::Text,
        Parse,
        "the binary PLY file was saved as text; export it again"
    );
    let (vertex, selection) = vertices(&header, options)?;
    let Element { count, properties, .. } = &header.elements[vertex];
    let mut collector = Collector::new(&selection, rows.most_left(properties.len()).min(*count))?;
    let (mut reader, mut places, mut values) = (Reader::new(options.decimal), vec![], vec![]);
    for (at, element) in stored(&header) {
        for index in 0..element.count {
            rows.advance(control)?.then_some(()).ok_or_else(|| cut_short(element, index))?;
            if at == vertex {
                locate_properties(element, &rows, &mut places)?;
                values.clear();
                rows.read(
                    selection.columns.iter().map(|&at| places[at]),
                    &mut reader,
                    &mut values,
                )?;
                collector.push(&values)?;
            }
        }
    }
    let more = rows.advance(control)?;
    let line = rows.line();
    ensure!(!more, Parse, "line {line} is past all that the header announces; correct its counts");
    collector.finish(Vec::new())
}

/// The cell at which each property starts.
fn locate_properties(element: &Element, rows: &Rows, places: &mut Vec<usize>) -> Result<()> {
    places.clear();
    let end = element.properties.iter().try_fold(0usize, |at, property| {
        places.push(at);
        let items = if property.length.is_some() { rows.cells.get(at)?.parse().ok()? } else { 0 };
        at.checked_add(items)?.checked_add(1)
    });
    ensure!(
        end == Some(rows.cells.len()),
        Parse,
        "line {} does not hold the {} properties of a vertex: {}; repair it or the header",
        rows.line(),
        element.properties.len(),
        excerpt(rows.raw)
    );
    Ok(())
}

/// The header, if it is one of a binary PLY file, and what follows it.
fn split_binary<'a>(bytes: &'a [u8], control: &Control) -> Result<Option<(Header, &'a [u8])>> {
    const END: &[u8] = b"end_header";
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    if !bytes.get(..3).is_some_and(|magic| magic.eq_ignore_ascii_case(b"ply")) {
        return Ok(None);
    }
    let is_end = |at: &[u8]| matches!(at[0], b'\n' | b'\r') && at[1..].eq_ignore_ascii_case(END);
    let Some(at) = bytes.windows(END.len() + 1).take(MAX_HEADER_BYTES).position(is_end) else {
        return Ok(None);
    };
    let (text, mut body) = bytes.split_at(at + 1 + END.len());
    let text = String::from_utf8_lossy(text);
    let header = Header::read(&mut Rows::new(&text, BLANKS, Mark::default()), control)?;
    body = &body[body.iter().take_while(|&&byte| byte == b' ').count()..];
    // After a lone carriage return, a line feed is already data.
    let paired = body.starts_with(b"\r\n") && bytes[at] == b'\n';
    let body = body.get(if paired { 2 } else { 1 }..).unwrap_or(&[]);
    Ok((header.format != Format::Text).then_some((header, body)))
}

/// `None` if the bytes are not those of a binary PLY file.
pub(super) fn read_binary(
    bytes: &[u8],
    options: &ReadOptions,
    control: &Control,
) -> Result<Option<PointFile>> {
    let Some((header, mut body)) = split_binary(bytes, control)? else { return Ok(None) };
    let (vertex, selection) = vertices(&header, options)?;
    let Element { count, properties, .. } = &header.elements[vertex];
    let least_size: usize = properties.iter().map(|p| p.length.unwrap_or(p.scalar).size()).sum();
    let mut collector = Collector::new(&selection, (body.len() / least_size).min(*count))?;
    let (mut record, mut values) = (Vec::new(), Vec::new());
    for (at, element) in stored(&header) {
        let stride = STEP_CELLS.div_ceil(element.properties.len());
        for start in (0..element.count).step_by(stride) {
            control.report(1.0 - body.len() as f64 / bytes.len() as f64)?;
            for index in start..element.count.min(start + stride) {
                take_record(element, header.format, &mut body, &mut record)
                    .ok_or_else(|| cut_short(element, index))?;
                if at == vertex {
                    values.clear();
                    values.extend(selection.columns.iter().map(|&column| record[column]));
                    let finite = values.iter().all(|value| value.is_finite());
                    ensure!(finite, NotFinite, "vertex {index} is {values:?}; repair or remove it");
                    collector.push(&values)?;
                }
            }
        }
    }
    let left = body.len();
    let ended = matches!(body, b"" | b"\n" | b"\r\n");
    ensure!(ended, Parse, "{left} bytes follow all that the header announces; correct its counts");
    collector.finish(Vec::new()).map(Some)
}

/// One value per property, which for a list is its length. `None` if the bytes run out.
fn take_record(
    element: &Element,
    format: Format,
    bytes: &mut &[u8],
    record: &mut Vec<f64>,
) -> Option<()> {
    record.clear();
    for property in &element.properties {
        let value = property.length.unwrap_or(property.scalar).take(bytes, format)?;
        if property.length.is_some() {
            let length = (value >= 0.0).then_some(value as usize)?;
            bytes.split_off(..length.checked_mul(property.scalar.size())?)?;
        }
        record.push(value);
    }
    Some(())
}
