//! The picture behind `--plot`.

use std::path::Path;

use zerolocus::{Control, Error, ErrorKind, PlotOptions, Points, Primitive, Result, save_file};

pub fn write(
    path: &Path,
    primitive: &Primitive,
    data: Option<Points>,
    control: &Control,
) -> Result<()> {
    if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
        let message = format!("{}: a picture is an SVG file; end its name in .svg", path.display());
        return Err(Error::new(ErrorKind::InvalidArgument, message));
    }
    save_file(path, primitive.plot(data, &PlotOptions::default(), control)?.as_bytes())
}
