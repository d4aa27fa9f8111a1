//! The `equation` command.

use std::path::PathBuf;

use clap::ValueEnum;
use zerolocus::{Control, Coordinates, Implicit, Language, Result, Syntax};

use super::flags::invalid;
use crate::output::{self, Number};

#[derive(clap::Args)]
pub struct EquationArgs {
    /// The model file.
    model: PathBuf,
    /// The form to print.
    #[arg(long, default_value = "portable")]
    syntax: Form,
    /// Multiply out in the caller's coordinates. Far from the origin the terms cancel.
    #[arg(long)]
    expand: bool,
    /// The name of a C or GLSL function.
    #[arg(long, default_value = "shape")]
    name: String,
}

#[derive(Clone, Copy, ValueEnum)]
enum Form {
    /// Fractions and ^, which MATLAB, SymPy and Singular all read.
    #[value(alias = "singular")]
    Portable,
    /// Decimals and elementwise operators.
    Matlab,
    /// Decimals and **, for NumPy and SymPy.
    #[value(alias = "sympy")]
    Python,
    /// A table of powers and coefficients, in local coordinates unless --expand is given.
    Csv,
    /// A C function.
    C,
    /// A GLSL function.
    Glsl,
}

impl EquationArgs {
    pub fn run(self, control: &Control) -> Result<()> {
        let model = Implicit::load(&self.model)?;
        let coordinates = if self.expand { Coordinates::Caller } else { Coordinates::Local };
        let formula = |syntax| model.formula(syntax, coordinates, control);
        let text = match self.syntax {
            Form::Portable => formula(Syntax::Portable)?,
            Form::Matlab => formula(Syntax::Matlab)?,
            Form::Python => formula(Syntax::Python)?,
            Form::C | Form::Glsl if self.expand => {
                return Err(invalid(
                    "source code is always in local coordinates; leave out --expand".into(),
                ));
            }
            Form::C => model.source_code(Language::C, &self.name, control)?,
            Form::Glsl => model.source_code(Language::Glsl, &self.name, control)?,
            Form::Csv => term_table(&model, self.expand, control)?,
        };
        output::print(|out| writeln!(out, "{}", text.trim_end()))
    }
}

fn term_table(model: &Implicit, expand: bool, control: &Control) -> Result<String> {
    let dimension = model.dimension();
    let mut table = format!("equation,{},coefficient\n", ["x", "y", "z"][..dimension].join(","));
    for index in 0..model.equation_count() {
        let equation = model.equation(index)?;
        let polynomial =
            if expand { equation.expanded(control) } else { equation.polynomial(control) }?;
        for (exponent, coefficient) in polynomial.terms().filter(|term| term.1 != 0.0) {
            let powers = exponent.map(|power| power.to_string())[..dimension].join(",");
            table += &format!("{index},{powers},{}\n", Number(coefficient));
        }
    }
    Ok(table)
}
