//! The picture behind every `--plot`.

use std::path::Path;

use zerolocus::{Control, Error, ErrorKind, Implicit, Points, Result};

/// Saves an SVG picture of `model`, with the points it was made from.
pub fn write(path: &Path, _: &Implicit, _: Option<Points>, _: &Control) -> Result<()> {
    Err(Error::new(ErrorKind::Unavailable, format!("cannot draw {} yet", path.display())))
}
