//! What every saved file shares: JSON with a format name and a version.

use std::io::{self, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::ser::Formatter;

use crate::control::limits::MAX_MODEL_BYTES;
use crate::control::memory;
use crate::error::{Error, Result};

/// Parsed JSON takes up to this many bytes per byte of text, as in `[[0,0],[0,0]]`.
const PARSED_GROWTH: usize = 16;

pub(crate) struct Format {
    /// The value of the "format" key.
    pub name: &'static str,
    /// The version written, and the newest one read.
    pub version: u64,
    /// What messages call such a file.
    pub noun: &'static str,
}

#[derive(Serialize)]
struct Headed<'a, T> {
    format: &'a str,
    version: u64,
    #[serde(flatten)]
    body: &'a T,
}

#[derive(Deserialize)]
struct Head {
    format: Option<String>,
    version: Option<u64>,
}

/// The keys of `body` after "format" and "version", one to a line.
pub(crate) fn write<T: Serialize>(format: &Format, body: &T) -> Result<Vec<u8>> {
    let mut buffer = Buffer { bytes: Vec::new(), failure: None };
    let mut serializer =
        serde_json::Serializer::with_formatter(&mut buffer, KeyPerLine { depth: 0 });
    let outcome =
        Headed { format: format.name, version: format.version, body }.serialize(&mut serializer);
    match (buffer.failure, outcome) {
        (Some(failure), _) => Err(failure),
        (None, Err(cause)) => fail!(Internal, "the {} cannot be written: {cause}", format.noun),
        (None, Ok(())) => Ok(buffer.bytes),
    }
}

/// Checks the format and version before the rest, so that a newer file is named as such.
pub(crate) fn read<T: DeserializeOwned>(format: &Format, bytes: &[u8]) -> Result<T> {
    let Format { name, version: newest, noun } = *format;
    ensure!(
        bytes.len() <= MAX_MODEL_BYTES,
        LimitExceeded,
        "the {noun} is past the limit of {} MB",
        MAX_MODEL_BYTES >> 20
    );
    let text = super::points::decode(bytes)?;
    ensure!(!text.trim().is_empty(), Parse, "the {noun} file is empty");
    // A cut inside a number is not reported as an early end.
    let unclosed = text.trim_start().starts_with('{') && text.ends_with(['.', '-', '+', 'e', 'E']);
    let malformed = |cause: serde_json::Error| match cause.is_eof() || unclosed {
        true => {
            error!(Parse, "the {noun} file is truncated at line {}; save it again", cause.line())
        }
        false => error!(Parse, "not a valid {noun} file: {cause}"),
    };
    let head: Head = serde_json::from_str(&text).map_err(malformed)?;
    let found = head.format.unwrap_or_default();
    ensure!(
        found == name,
        Parse,
        "not a {noun} file: its \"format\" is {found:.40?}, not {name:?}"
    );
    let version = head.version.unwrap_or(0);
    ensure!(version > 0, Parse, "the {noun} file has no \"version\"");
    ensure!(
        version <= newest,
        NewerFormat,
        "the {noun} file has format version {version}, newer than this library's {newest}; upgrade zerolocus"
    );
    memory::require(PARSED_GROWTH * text.len())?;
    serde_json::from_str(&text).map_err(malformed)
}

/// Refuses to grow past what can be read back, or past the memory there is.
struct Buffer {
    bytes: Vec<u8>,
    failure: Option<Error>,
}

impl Write for Buffer {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        self.failure = match self.bytes.len() + more.len() > MAX_MODEL_BYTES {
            true => Some(error!(
                LimitExceeded,
                "the file would pass the limit of {} MB",
                MAX_MODEL_BYTES >> 20
            )),
            false => memory::reserve(&mut self.bytes, more.len()).err(),
        };
        match self.failure {
            Some(_) => Err(io::ErrorKind::OutOfMemory.into()),
            None => self.bytes.write(more),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Compact JSON, with a line for each top-level key.
struct KeyPerLine {
    depth: usize,
}

impl Formatter for KeyPerLine {
    fn begin_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth += 1;
        writer.write_all(b"{")
    }

    fn end_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.depth -= 1;
        writer.write_all(if self.depth == 0 { b"\n}\n" } else { b"}" })
    }

    fn begin_object_key<W: ?Sized + Write>(
        &mut self,
        writer: &mut W,
        first: bool,
    ) -> io::Result<()> {
        write!(
            writer,
            "{}{}",
            if first { "" } else { "," },
            if self.depth == 1 { "\n " } else { "" }
        )
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        writer.write_all(b": ")
    }
}
