//! The commands for primitives.

mod fit;
mod recognize;
mod table;

use zerolocus::{Control, Result};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Fit a plane, sphere, cylinder, cone or torus to points; or a line, circle or ellipse.
    Primitive(fit::Arguments),
    /// Name each patch of a shape as a plane, sphere, cylinder, cone or torus, or as none.
    Recognize(recognize::Arguments),
}

impl Command {
    pub fn run(self, control: &Control) -> Result<()> {
        match self {
            Self::Primitive(arguments) => arguments.run(control),
            Self::Recognize(arguments) => arguments.run(control),
        }
    }
}
