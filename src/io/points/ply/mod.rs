//! The vertices of a PLY file. The other elements are walked too, since only their ending where
//! the file does shows that the count of vertices is right.

mod header;

use header::{Element, Format, Header, Property};

use super::collector::Collector;
use super::columns::{Columns, Selection};
use super::excerpt::excerpt;
use super::faces::Faces;
use super::file::PointFile;
use super::number::Reader;
use super::options::ReadOptions;
use super::records::{ByteOrder, MAX_HEADER_BYTES};
use super::rows::{BLANKS, Mark, Rows, STEP_CELLS};
use crate::control::Control;
use crate::error::{Error, Result};

/// Which element holds the vertices, and which of its properties to read.
fn vertices(header: &Header, options: &ReadOptions) -> Result<(usize, Selection)> {
    let mut found = (0..header.elements.len()).filter(|&at| header.elements[at].name == "vertex");
    let (Some(at), None) = (found.next(), found.next()) else {
        fail!(Parse, "the PLY header must declare one element named vertex");
    };
    let properties = &header.elements[at].properties;
    let names: Vec<String> = properties.iter().map(|property| property.name.clone()).collect();
    let selection = Columns { names: &names, numeric: &[] }.named_points(options)?;
    let single = selection.columns.iter().all(|&column| properties[column].length.is_none());
    ensure!(single, Parse, "a property to be read is a list; choose other columns");
    Ok((at, selection))
}

/// The property that lists the corners, if this element holds the faces.
fn corner_list(element: &Element) -> Option<usize> {
    let is_corners = |property: &Property| {
        property.length.is_some() && ["vertex_indices", "vertex_index"].contains(&&*property.name)
    };
    element.properties.iter().position(is_corners).filter(|_| element.name == "face")
}

fn cut_short(element: &Element, found: usize) -> Error {
    let count = element.count;
    let name = excerpt(&element.name);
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
    let mut collector =
        Collector::new(&selection, rows.most_left(properties.len()).min(*count), options)?;
    let mut faces = Faces::new(options.face_samples > 0);
    let mut reader = Reader::new(options.decimal);
    let mut places = Vec::new();
    let mut values = Vec::new();
    for (at, element) in stored(&header) {
        let corners = corner_list(element);
        for index in 0..element.count {
            rows.advance(control)?.then_some(()).ok_or_else(|| cut_short(element, index))?;
            if at == vertex {
                locate_properties(element, &rows, &mut places)?;
                values.clear();
                rows.read(
                    selection.columns.iter().map(|&at| places[at]),
                    |place| selection.may_be_missing(place, options),
                    &mut reader,
                    &mut values,
                )?;
                collector.push(&values)?;
            } else if let Some(corners) = corners {
                // A face that is only counted need not be well formed.
                let mut start = 0;
                if options.face_samples > 0 {
                    locate_properties(element, &rows, &mut places)?;
                    start = places[corners];
                }
                faces.push(rows.counted_list(start))?;
            }
        }
    }
    let more = rows.advance(control)?;
    let line = rows.line();
    ensure!(!more, Parse, "line {line} is past all that the header announces; correct its counts");
    collector.finish_mesh(faces, Vec::new(), control)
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
        "line {} does not hold the {} properties of a {}: {}; repair it or the header",
        rows.line(),
        element.properties.len(),
        element.name,
        excerpt(rows.raw)
    );
    Ok(())
}

/// The header, if the bytes start with that of a PLY file, and what follows it.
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
    Ok(Some((header, body)))
}

/// `None` if the bytes are not those of a binary PLY file.
pub(super) fn read_binary(
    bytes: &[u8],
    options: &ReadOptions,
    control: &Control,
) -> Result<Option<PointFile>> {
    let Some((header, mut body)) = split_binary(bytes, control)? else { return Ok(None) };
    let Format::Binary(order) = header.format else { return Ok(None) };
    let (vertex, selection) = vertices(&header, options)?;
    let Element { count, properties, .. } = &header.elements[vertex];
    let least_size: usize = properties.iter().map(|p| p.length.unwrap_or(p.scalar).size()).sum();
    let mut collector = Collector::new(&selection, (body.len() / least_size).min(*count), options)?;
    let mut faces = Faces::new(options.face_samples > 0);
    let mut record = Vec::new();
    let mut values = Vec::new();
    for (at, element) in stored(&header) {
        let corners = corner_list(element);
        let stride = STEP_CELLS.div_ceil(element.properties.len());
        for index in 0..element.count {
            if index.is_multiple_of(stride) {
                control.report(1.0 - body.len() as f64 / bytes.len() as f64)?;
            }
            take_record(element, order, &mut body, &mut record)
                .ok_or_else(|| cut_short(element, index))?;
            let number = |property: usize, bytes: &[u8]| {
                element.properties[property].scalar.at(bytes, 0, order).expect("it was cut to size")
            };
            if at == vertex {
                values.clear();
                values.extend(selection.columns.iter().map(|&part| number(part, record[part])));
                collector.push(&values)?;
            } else if let Some(corners) = corners {
                let items = record[corners].chunks(element.properties[corners].scalar.size());
                let numbers = items.map(|item| number(corners, item));
                faces.push(numbers.map(|corner| (corner >= 0.0).then_some(corner as usize)))?;
            }
        }
    }
    let left = body.len();
    let ended = matches!(body, b"" | b"\n" | b"\r\n");
    ensure!(ended, Parse, "{left} bytes follow all that the header announces; correct its counts");
    collector.finish_mesh(faces, Vec::new(), control).map(Some)
}

/// Cuts off the bytes of each property; of a list, those of its items. `None` if they run out.
fn take_record<'a>(
    element: &Element,
    order: ByteOrder,
    bytes: &mut &'a [u8],
    record: &mut Vec<&'a [u8]>,
) -> Option<()> {
    record.clear();
    for property in &element.properties {
        let mut items = 1;
        if let Some(scalar) = property.length {
            let length = scalar.at(bytes.split_off(..scalar.size())?, 0, order)?;
            items = (length >= 0.0).then_some(length as usize)?;
        }
        record.push(bytes.split_off(..items.checked_mul(property.scalar.size())?)?);
    }
    Some(())
}
