//! The cells that both commands print.

use std::fmt::{self, Display};

use zerolocus::{Primitive, TorusSheet};

use crate::output::Number;

/// Numbers separated by commas, with an empty cell for each that is absent.
pub struct Cells<'a>(pub &'a [Option<f64>]);

impl Display for Cells<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, cell) in self.0.iter().enumerate() {
            formatter.write_str(if index == 0 { "" } else { "," })?;
            cell.map_or(Ok(()), |value| Number(value).fmt(formatter))?;
        }
        Ok(())
    }
}

/// The heading of the columns that every row has.
pub fn heading() -> String {
    format!("kind,{},error", Primitive::PARAMETER_NAMES.join(","))
}

/// The cells under [`heading`].
pub fn row(primitive: &Primitive, error: f64) -> String {
    format!("{},{},{}", primitive.kind().name(), Cells(&primitive.parameters()), Number(error))
}

/// Empty unless it is a torus that crosses itself.
pub fn sheet(primitive: &Primitive) -> &'static str {
    primitive.sheet().map_or("", TorusSheet::name)
}
