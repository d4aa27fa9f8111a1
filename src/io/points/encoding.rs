//! From the bytes of a text file to its text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::control::{Control, memory};
use crate::error::Result;

/// Bytes looked at to tell text from binary data, and UTF-16 from the rest.
const SNIFF: usize = 4096;
/// Bytes decoded between two polls.
const STEP: usize = 1 << 18;
/// Files that people mistake for plain tables, by their first bytes, and what to do about them.
const FOREIGN: [(&[u8], &str); 14] = [
    (b"ISO-10303-21", "STEP, a CAD part; turn it into a solid with zerolocus-import"),
    (b"DBRep_DrawableShape", "BREP, a CAD part; turn it into a solid with zerolocus-import"),
    (b"CASCADE Topology", "BREP, a CAD part; turn it into a solid with zerolocus-import"),
    (b"ASTM-E57", "E57, which is not read; export it as LAS, PLY or XYZ"),
    (b"glTF", "glTF, which is not read; export it as PLY, OBJ or STL"),
    (b"\x89HDF", "HDF5, which is not read; write the array as NPY or CSV"),
    (b"%%MatrixMarket", "in Matrix Market format; write the matrix in full, one row to a line"),
    (b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"),
    (b"\x1f\x8b", "compressed with gzip; unpack it"),
    (b"\x93NUMPY", "a NumPy array; write it with numpy.savetxt"),
    (b"MATLAB 5.0", "a MAT-file; write the array with writematrix"),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
];

/// The text of a file in UTF-8, UTF-16 or a legacy code page, without its byte-order mark.
///
/// Every code page is read as Windows-1252: they agree on all that numbers are written with.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    decode_with(bytes, &Control::new())
}

pub(super) fn decode_with<'a>(bytes: &'a [u8], control: &Control) -> Result<Cow<'a, str>> {
    if let Some(what) = foreign_format(bytes) {
        fail!(Parse, "the file is {what}");
    }
    let (marked, mark) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark.unwrap_or(0)..];
    let wide = marked.or_else(|| unmarked_utf16(bytes)).filter(|code| !code.is_ascii_compatible());
    let text = match (wide, std::str::from_utf8(bytes)) {
        (None, Ok(text)) => Cow::Borrowed(text),
        _ => Cow::Owned(transcode(bytes, wide.unwrap_or(WINDOWS_1252), control)?),
    };
    let binary = text.bytes().take(SNIFF).any(|byte| byte == 0);
    ensure!(!binary, Parse, "the file is binary, and in no format that is read here");
    Ok(text)
}

fn foreign_format(bytes: &[u8]) -> Option<&'static str> {
    // IGES has no magic number, but ends its first line of 80 columns with that line's number.
    if matches!(bytes.get(72..80), Some(b"S      1" | b"S0000001")) {
        return Some("IGES, a CAD part; turn it into a solid with zerolocus-import");
    }
    let unmarked = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let starts = [unmarked, unmarked.trim_ascii_start()];
    let is_format = |magic: &[u8]| starts.iter().any(|start| start.starts_with(magic));
    FOREIGN.iter().find(|(magic, _)| is_format(magic)).map(|&(_, what)| what)
}

fn transcode(bytes: &[u8], encoding: &'static Encoding, control: &Control) -> Result<String> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = Vec::new();
    let steps = bytes.len().div_ceil(STEP);
    for (index, step) in bytes.chunks(STEP).enumerate() {
        control.check()?;
        let start = text.len();
        let most = decoder.max_utf8_buffer_length(step.len()).expect("a step is short");
        memory::reserve(&mut text, most)?;
        text.resize(start + most, 0);
        let (_, _, written, _) =
            decoder.decode_to_utf8(step, &mut text[start..], index + 1 == steps);
        text.truncate(start + written);
    }
    String::from_utf8(text).map_err(|cause| error!(Internal, "{cause}"))
}

/// In UTF-16, every other byte of mostly Latin text is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(SNIFF);
    let mostly = |at: usize| {
        2 * pairs().filter(|pair| pair[at] == 0 && pair[1 - at] != 0).count() > pairs().len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(at, _)| mostly(at)).map(|(_, code)| code)
}
