//! Formulas and source code.

use std::ffi::c_char;

use super::parts::coordinates_of;
use super::zl_implicit;
use crate::error::Result;
use crate::ffi::control::{control_or_default, zl_control};
use crate::ffi::convert::{self, choice, copy_text, handle};
use crate::ffi::status::guard;
use crate::io::equation::{Language, Syntax};

/// Fractions and `^`, which MATLAB, SymPy's `sympify` and Singular all read.
pub const ZL_SYNTAX_PORTABLE: i32 = 0;
/// Decimals and elementwise operators, for arrays and `fimplicit`.
pub const ZL_SYNTAX_MATLAB: i32 = 1;
/// Decimals and `**`, for NumPy and SymPy.
pub const ZL_SYNTAX_PYTHON: i32 = 2;

/// C99: `double name(double x, double y[, double z])`.
pub const ZL_LANGUAGE_C: i32 = 0;
/// GLSL 3.30, in single precision: `float name(vec2 point)` or `float name(vec3 point)`.
pub const ZL_LANGUAGE_GLSL: i32 = 1;

pub(in crate::ffi) fn syntax_of(syntax: i32) -> Result<Syntax> {
    let syntaxes = [
        (ZL_SYNTAX_PORTABLE, Syntax::Portable),
        (ZL_SYNTAX_MATLAB, Syntax::Matlab),
        (ZL_SYNTAX_PYTHON, Syntax::Python),
    ];
    choice(syntax, &syntaxes, "syntax", "ZL_SYNTAX_")
}

/// Copies the function as a formula in x, y and z, in a ZL_SYNTAX_, with one line per equation.
/// With ZL_COORDINATES_LOCAL, each local coordinate is written out in place of its variable.
/// A model with an exact equation gives that in the portable syntax, and with
/// ZL_COORDINATES_CALLER in any syntax.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_formula(
    model: *const zl_implicit,
    syntax: i32,
    coordinates: i32,
    control: *const zl_control,
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let model = &handle(model, "model")?.0;
        let syntax = syntax_of(syntax)?;
        let formula =
            model.formula(syntax, coordinates_of(coordinates)?, control_or_default(control))?;
        copy_text(&formula, text, capacity, needed, "text")
    })
}

/// Copies the source code, in a ZL_LANGUAGE_, of a function called `name` that returns the value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_implicit_source_code(
    model: *const zl_implicit,
    language: i32,
    name: *const c_char,
    control: *const zl_control,
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let model = &handle(model, "model")?.0;
        let languages = [(ZL_LANGUAGE_C, Language::C), (ZL_LANGUAGE_GLSL, Language::Glsl)];
        let language = choice(language, &languages, "language", "ZL_LANGUAGE_")?;
        let code = model.source_code(
            language,
            convert::text(name, "name")?,
            control_or_default(control),
        )?;
        copy_text(&code, text, capacity, needed, "text")
    })
}
