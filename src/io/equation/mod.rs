//! Equations as text: formulas for algebra systems, and functions in C and GLSL.

mod formula;
mod names;
mod source;

use crate::control::Control;
use crate::error::Result;
use crate::implicit::Implicit;

const VARIABLES: [&str; 3] = ["x", "y", "z"];

/// The language of a formula.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// Fractions, `*` and `^`, which MATLAB, SymPy's `sympify` and Singular all read.
    #[default]
    Portable,
    /// Decimals, `.*` and `.^`, for arrays and `fimplicit`.
    Matlab,
    /// Decimals, `*` and `**`, for NumPy and SymPy.
    Python,
}

/// The variables in which a polynomial is stated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coordinates {
    /// Those of the model's frame, where the coefficients are well scaled.
    #[default]
    Local,
    /// The caller's own, multiplied out. Far from the origin the terms cancel.
    Caller,
}

/// The language of a function's source code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// C99, in doubles: `double name(double x, double y[, double z])`.
    C,
    /// GLSL 3.30, in single precision: `float name(vec2 point)` or `float name(vec3 point)`.
    Glsl,
}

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
