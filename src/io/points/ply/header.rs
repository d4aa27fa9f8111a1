//! The header of a PLY file.

use crate::control::Control;
use crate::error::Result;
use crate::io::points::excerpt::excerpt;
use crate::io::points::records::{ByteOrder, Scalar};
use crate::io::points::rows::Rows;

/// Elements and properties of one file together.
const MAX_DECLARATIONS: usize = 4096;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Text,
    Binary(ByteOrder),
}

pub(super) struct Property {
    pub name: String,
    /// For a list, the type of its length.
    pub length: Option<Scalar>,
    pub scalar: Scalar,
}

pub(super) struct Element {
    pub name: String,
    pub count: usize,
    pub properties: Vec<Property>,
}

pub(super) struct Header {
    pub format: Format,
    pub elements: Vec<Element>,
}

impl Header {
    /// Reads from the line `ply` to the line `end_header`.
    pub(super) fn read(rows: &mut Rows, control: &Control) -> Result<Self> {
        let mut format = None;
        let mut elements = Vec::new();
        let mut declarations = 0;
        while rows.advance(control)? {
            let words: Vec<String> = rows.cells.iter().map(|word| word.to_lowercase()).collect();
            let words: Vec<&str> = words.iter().map(String::as_str).collect();
            match words[..] {
                ["ply"] | ["comment" | "obj_info", ..] => {}
                ["format", "ascii", ..] => format = Some(Format::Text),
                ["format", "binary_little_endian", ..] => {
                    format = Some(Format::Binary(ByteOrder::Little))
                }
                ["format", "binary_big_endian", ..] => {
                    format = Some(Format::Binary(ByteOrder::Big))
                }
                ["end_header"] => {
                    let format =
                        format.ok_or_else(|| error!(Parse, "the PLY header has no format line"))?;
                    return Ok(Self { format, elements });
                }
                _ => {
                    declarations += 1;
                    let line = rows.line();
                    let limit = MAX_DECLARATIONS;
                    ensure!(
                        declarations <= limit,
                        LimitExceeded,
                        "the PLY header has over {limit} entries"
                    );
                    let understood = declare(&words, &mut elements).is_some();
                    ensure!(
                        understood,
                        Parse,
                        "line {line} does not belong in a PLY header: {}",
                        excerpt(rows.raw)
                    );
                }
            }
        }
        fail!(Parse, "the PLY header has no end_header line; the file is cut short")
    }
}

fn declare(words: &[&str], elements: &mut Vec<Element>) -> Option<()> {
    let (length, scalar, name) = match words {
        ["element", name, count] => {
            let name = name.to_string();
            let count = count.parse().ok()?;
            elements.push(Element { name, count, properties: Vec::new() });
            return Some(());
        }
        ["property", "list", length, scalar, name @ ..] => {
            (Some(scalar_named(length)?), scalar, name)
        }
        ["property", scalar, name @ ..] => (None, scalar, name),
        _ => return None,
    };
    let property = Property { name: name.join(" "), length, scalar: scalar_named(scalar)? };
    elements.last_mut()?.properties.push(property);
    Some(())
}

fn scalar_named(name: &str) -> Option<Scalar> {
    Some(match name {
        "char" | "int8" => Scalar::Signed(1),
        "short" | "int16" => Scalar::Signed(2),
        "int" | "int32" => Scalar::Signed(4),
        "int64" => Scalar::Signed(8),
        "uchar" | "uint8" => Scalar::Unsigned(1),
        "ushort" | "uint16" => Scalar::Unsigned(2),
        "uint" | "uint32" => Scalar::Unsigned(4),
        "uint64" => Scalar::Unsigned(8),
        "float" | "float32" => Scalar::Float(4),
        "double" | "float64" => Scalar::Float(8),
        _ => return None,
    })
}
