//! The header of a PLY file.

use crate::control::Control;
use crate::error::Result;
use crate::io::points::excerpt;
use crate::io::points::rows::Rows;

/// Elements and properties of one file together.
const MAX_DECLARATIONS: usize = 4096;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Text,
    LittleEndian,
    BigEndian,
}

/// A kind of number, and its size in bytes.
#[derive(Clone, Copy)]
pub(super) enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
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

impl Scalar {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "char" | "int8" => Self::Signed(1),
            "short" | "int16" => Self::Signed(2),
            "int" | "int32" => Self::Signed(4),
            "int64" => Self::Signed(8),
            "uchar" | "uint8" => Self::Unsigned(1),
            "ushort" | "uint16" => Self::Unsigned(2),
            "uint" | "uint32" => Self::Unsigned(4),
            "uint64" => Self::Unsigned(8),
            "float" | "float32" => Self::Float(4),
            "double" | "float64" => Self::Float(8),
            _ => return None,
        })
    }

    pub(super) fn size(self) -> usize {
        let (Self::Signed(size) | Self::Unsigned(size) | Self::Float(size)) = self;
        size
    }

    /// Takes one number off the front of `bytes`.
    #[inline]
    pub(super) fn take(self, bytes: &mut &[u8], format: Format) -> Option<f64> {
        let own = bytes.split_off(..self.size())?.iter();
        let join = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if format == Format::BigEndian { own.fold(0, join) } else { own.rfold(0, join) };
        let spare = 64 - 8 * self.size();
        Some(match self {
            Self::Signed(_) => ((bits << spare) as i64 >> spare) as f64,
            Self::Unsigned(_) => bits as f64,
            Self::Float(4) => f32::from_bits(bits as u32).into(),
            Self::Float(_) => f64::from_bits(bits),
        })
    }
}

impl Header {
    /// Reads from the line `ply` to the line `end_header`.
    pub(super) fn read(rows: &mut Rows, control: &Control) -> Result<Self> {
        let (mut format, mut elements) = (None, Vec::new());
        let mut declarations = 0;
        while rows.advance(control)? {
            let words: Vec<String> = rows.cells.iter().map(|word| word.to_lowercase()).collect();
            let words: Vec<&str> = words.iter().map(String::as_str).collect();
            match words[..] {
                ["ply"] | ["comment" | "obj_info", ..] => {}
                ["format", "ascii", ..] => format = Some(Format::Text),
                ["format", "binary_little_endian", ..] => format = Some(Format::LittleEndian),
                ["format", "binary_big_endian", ..] => format = Some(Format::BigEndian),
                ["end_header"] => {
                    let format =
                        format.ok_or_else(|| error!(Parse, "the PLY header has no format line"))?;
                    return Ok(Self { format, elements });
                }
                _ => {
                    declarations += 1;
                    let (line, limit) = (rows.line(), MAX_DECLARATIONS);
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
            let (name, count) = (name.to_string(), count.parse().ok()?);
            elements.push(Element { name, count, properties: Vec::new() });
            return Some(());
        }
        ["property", "list", length, scalar, name @ ..] => {
            (Some(Scalar::named(length)?), scalar, name)
        }
        ["property", scalar, name @ ..] => (None, scalar, name),
        _ => return None,
    };
    let property = Property { name: name.join(" "), length, scalar: Scalar::named(scalar)? };
    elements.last_mut()?.properties.push(property);
    Some(())
}
