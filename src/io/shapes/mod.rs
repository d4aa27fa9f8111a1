//! Files of parametric shapes and of their matrix representations.

mod bpt;
mod geomdl;
mod nurbs;
mod representation;

use std::path::Path;

use super::{file, points::decode};
use crate::control::limits::MAX_MODEL_BYTES;
use crate::control::memory;
use crate::error::Result;
use crate::parametric::rational::Parametric;

/// Parsing holds at most about this many bytes for each byte of text.
const MEMORY_PER_BYTE: usize = 48;

impl Parametric {
    /// Reads Bézier patches in BPT form, or NURBS in JSON: this library's or geomdl's. The
    /// contents tell which, not the name.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let bytes = file::read(path, MAX_MODEL_BYTES)?;
        Self::from_bytes(&bytes).map_err(|error| error.about(path.display()))
    }

    /// Like [`Self::load`], from a file's contents.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let megabytes = MAX_MODEL_BYTES >> 20;
        ensure!(bytes.len() <= MAX_MODEL_BYTES, LimitExceeded, "past the limit of {megabytes} MB");
        let text = decode(bytes)?;
        memory::require(text.len() * MEMORY_PER_BYTE)?;
        if geomdl::is_its_file(&text) {
            geomdl::read(&text)
        } else if text.trim_start().starts_with(['{', '[']) {
            nurbs::read(&text)
        } else {
            bpt::read(&text)
        }
    }
}
