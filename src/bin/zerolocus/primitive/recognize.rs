//! `zerolocus recognize`.

use zerolocus::{Control, Result};

use super::table::{self, Cells};
use crate::output;
use crate::shape::ShapeArgs;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    shape: ShapeArgs,
    /// The largest distance allowed. The default is 1e-6 of each patch's diagonal.
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<f64>,
}

impl Arguments {
    pub fn run(self, control: &Control) -> Result<()> {
        let found = self.shape.read()?.recognize(self.tolerance, control)?;
        output::print(|out| {
            writeln!(out, "patch,{}", table::heading())?;
            for (patch, recognition) in found.iter().enumerate() {
                match recognition {
                    Some(it) => writeln!(out, "{patch},{}", table::row(&it.primitive, it.error))?,
                    None => writeln!(out, "{patch},none,{}", Cells(&[None; 10]))?,
                }
            }
            Ok(())
        })
    }
}
