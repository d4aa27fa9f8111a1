//! Making a model from an outline, and reading and moving a model.

mod equation;
mod eval;
mod info;
mod outline;
mod transform;

use std::path::PathBuf;

use zerolocus::{Control, Error, ErrorKind, Implicit, Result};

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

/// The vector that a flag gave, or zero if the flag was left out.
fn vector(numbers: &[f64], dimension: usize, flag: &str) -> Result<[f64; 3]> {
    check_length(numbers, dimension, flag)?;
    Ok(std::array::from_fn(|axis| numbers.get(axis).copied().unwrap_or(0.0)))
}

fn check_length(numbers: &[f64], length: usize, flag: &str) -> Result<()> {
    match numbers.len() {
        given if given == 0 || given == length => Ok(()),
        given => Err(invalid(format!("{flag} takes {length} numbers here, not {given}"))),
    }
}

fn invalid(message: String) -> Error {
    Error::new(ErrorKind::InvalidArgument, message)
}
