//! The picture behind every `--plot`.

use std::path::Path;

use zerolocus::{Control, Error, ErrorKind, Implicit, PlotOptions, Points, Result, save_file};

pub const NOT_SVG: &str = "a picture is an SVG file; end its name in .svg";

pub fn is_svg(path: &Path) -> bool {
    path.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("svg"))
}

pub fn check_name(path: &Path) -> Result<()> {
    let refusal =
        || Error::new(ErrorKind::InvalidArgument, format!("{}: {NOT_SVG}", path.display()));
    is_svg(path).then_some(()).ok_or_else(refusal)
}

/// Saves what `draw` gives, which is not called if the name is wrong.
pub fn save(path: &Path, draw: impl FnOnce() -> Result<String>) -> Result<()> {
    check_name(path)?;
    save_file(path, draw()?.as_bytes())
}

/// Saves a picture of `model`, with the points it was made from.
pub fn write(path: &Path, model: &Implicit, data: Option<Points>, control: &Control) -> Result<()> {
    save(path, || model.plot(data, &PlotOptions::default(), control))
}
