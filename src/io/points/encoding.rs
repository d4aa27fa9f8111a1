//! From the bytes of a text file to its text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::control::memory;
use crate::error::Result;

/// Bytes looked at to tell text from binary data, and UTF-16 from the rest.
const SNIFF: usize = 4096;
/// Files that people mistake for plain tables, by their first bytes, and what to do about them.
const FOREIGN: [(&[u8], &str); 8] = [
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
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        fail!(Parse, "the file is {what}");
    }
    let (marked, mark) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark.unwrap_or(0)..];
    let wide = marked.or_else(|| unmarked_utf16(bytes)).filter(|code| !code.is_ascii_compatible());
    let text = match (wide, std::str::from_utf8(bytes)) {
        (None, Ok(text)) => Cow::Borrowed(text),
        _ => {
            memory::require(bytes.len().saturating_mul(3))?;
            wide.unwrap_or(WINDOWS_1252).decode_without_bom_handling(bytes).0
        }
    };
    let binary = text.bytes().take(SNIFF).any(|byte| byte == 0);
    ensure!(!binary, Parse, "the file is binary, and in no format that is read here");
    Ok(text)
}

/// In UTF-16, every other byte of mostly Latin text is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(SNIFF);
    let mostly = |at: usize| {
        2 * pairs().filter(|pair| pair[at] == 0 && pair[1 - at] != 0).count() > pairs().len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(at, _)| mostly(at)).map(|(_, code)| code)
}
