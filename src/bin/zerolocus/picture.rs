//! The picture behind every `--plot`.

use std::path::Path;

use zerolocus::{Control, Error, ErrorKind, Implicit, PlotOptions, Points, Result, save_file};

/// Saves an SVG picture of `model`, with the points it was made from.
pub fn write(path: &Path, model: &Implicit, data: Option<Points>, control: &Control) -> Result<()> {
    write_with(path, model, data, &PlotOptions::default(), control)
}

pub fn write_with(
    path: &Path,
    model: &Implicit,
    data: Option<Points>,
    options: &PlotOptions,
    control: &Control,
) -> Result<()> {
    if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
        let message = format!("{}: a picture is an SVG file; end its name in .svg", path.display());
        return Err(Error::new(ErrorKind::InvalidArgument, message));
    }
    save_file(path, model.plot(data, options, control)?.as_bytes())
}
