//! Equations as text: formulas for algebra systems, and functions in C and GLSL.

mod choices;
mod formula;
mod names;
mod source;

pub use choices::{Coordinates, Language, Syntax};

use crate::control::Control;
use crate::error::Result;
use crate::implicit::Implicit;
use crate::implicitize::interpolation::SymbolicEquation;

impl Implicit {
    /// The function as a formula in x, y and z, with one line for each equation.
    ///
    /// In local coordinates, each is written out in place of its variable. A model with an exact
    /// equation gives that in the portable syntax, and in the caller's coordinates in any syntax.
    pub fn formula(
        &self,
        syntax: Syntax,
        coordinates: Coordinates,
        control: &Control,
    ) -> Result<String> {
        formula::write(self, syntax, coordinates, control)
    }

    /// The source code of a function called `name` that returns the model's value.
    pub fn source_code(&self, language: Language, name: &str, control: &Control) -> Result<String> {
        source::write(self, language, name, control)
    }
}

impl SymbolicEquation {
    /// The left side of the equation, multiplied out. The MATLAB syntax spells Greek letters out.
    pub fn formula(&self, syntax: Syntax) -> Result<String> {
        Ok(syntax.grouped_sum(&self.spelled_terms(syntax.notation())?))
    }
}
