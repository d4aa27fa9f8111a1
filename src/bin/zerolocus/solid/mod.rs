//! The commands for solids.

use zerolocus::{Control, Result};

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self, _control: &Control) -> Result<()> {
        match self {}
    }
}
