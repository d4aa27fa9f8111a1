//! Making a model from an outline, and reading and moving a model.

mod equation;
mod eval;
mod flags;
mod info;
mod outline;
mod transform;

use std::path::PathBuf;

use zerolocus::{Control, Implicit, Result};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Turn an ordered outline, or Fourier descriptors, into an implicit curve.
    Outline(outline::OutlineArgs),
    /// Print the value and side (-1 inside, 1 outside, 0 on it) of each point.
    Eval(eval::EvalArgs),
    /// Print a model as a formula, as a table of terms, or as C or GLSL source.
    Equation(equation::EquationArgs),
    /// Print what a model is and how it was obtained.
    Info {
        /// The model or solid file.
        model: PathBuf,
    },
    /// Move a model by the affine map: point -> matrix * point + shift.
    Transform(transform::TransformArgs),
}

impl Command {
    pub fn run(self, control: &Control) -> Result<()> {
        match self {
            Self::Outline(arguments) => arguments.run(control),
            Self::Eval(arguments) => arguments.run(control),
            Self::Equation(arguments) => arguments.run(control),
            Self::Info { model } => match crate::solid::load_if_solid(&model, control)? {
                Some(solid) => crate::solid::info(&solid),
                None => info::print(&Implicit::load(model)?),
            },
            Self::Transform(arguments) => arguments.run(control),
        }
    }
}
