//! The forms in which an equation can be written.

pub(super) const VARIABLES: [&str; 3] = ["x", "y", "z"];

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
