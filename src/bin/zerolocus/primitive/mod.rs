//! The commands for primitives.

mod recognize;
mod table;

use zerolocus::{Control, Result};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Name each patch of a shape as a plane, sphere, cylinder, cone or torus, or as none.
    Recognize(recognize::Arguments),
}

impl Command {
    pub fn run(self, control: &Control) -> Result<()> {
        match self {
            Self::Recognize(arguments) => arguments.run(control),
        }
    }
}
