//! Equations with symbolic constants.

use std::ffi::c_char;

use super::control::{control_or_default, zl_control};
use super::convert::{self, copy_text, create, handle, release, write_optional};
use super::implicit::{syntax_of, zl_implicit};
use super::parametric::formula_options;
use super::status::guard;
use crate::implicitize::interpolation::SymbolicEquation;

/// The exact equation of formulas, with their symbolic and irrational constants kept as written.
pub struct zl_symbolic_equation(SymbolicEquation);

/// Finds the equation of 2 to 8 formulas in one parameter fewer: "a*cos(t); b*sin(t)" gives
/// b^2*x^2 + a^2*y^2 - a^2*b^2. The first three arguments are those of zl_parametric_parse, and
/// the lists may be NULL, but constants need no value.
/// Formulas that no substitution makes algebraic give
/// ZL_ERROR_UNAVAILABLE. Free the equation with zl_symbolic_equation_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_symbolic_equation_from_formulas(
    formulas: *const c_char,
    parameters: *const c_char,
    constants: *const c_char,
    control: *const zl_control,
    equation: *mut *mut zl_symbolic_equation,
) -> i32 {
    unsafe {
        create(equation, "equation", || {
            let texts = [convert::text(formulas, "formulas")?];
            let options = formula_options(parameters, constants)?;
            SymbolicEquation::from_formulas(&texts, &options, control_or_default(control))
                .map(zl_symbolic_equation)
        })
    }
}

/// Frees an equation. What was made from it stays valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_symbolic_equation_free(equation: *mut zl_symbolic_equation) {
    unsafe { release(equation) }
}

/// Describes an equation; any output may be NULL. It has one parameter fewer than `dimension`.
/// `constant_count` counts the constants that have no value, and `degree` is that in the
/// coordinates. `irreducible` is 0 if the equation may have a factor for each of several branches.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_symbolic_equation_size(
    equation: *const zl_symbolic_equation,
    dimension: *mut usize,
    constant_count: *mut usize,
    degree: *mut usize,
    term_count: *mut usize,
    irreducible: *mut i32,
) -> i32 {
    guard(|| unsafe {
        let equation = &handle(equation, "equation")?.0;
        write_optional(dimension, equation.coordinates().len());
        write_optional(constant_count, equation.constants().len());
        write_optional(degree, equation.degree());
        write_optional(term_count, equation.term_count());
        write_optional(irreducible, equation.is_irreducible().into());
        Ok(())
    })
}

/// Copies one name. `index` runs through the coordinates, then the parameters, then the constants.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_symbolic_equation_name(
    equation: *const zl_symbolic_equation,
    index: usize,
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let equation = &handle(equation, "equation")?.0;
        let names = [equation.coordinates(), equation.parameters(), equation.constants()].concat();
        let count = names.len();
        ensure!(index < count, InvalidArgument, "index is {index}, but there are {count} names");
        copy_text(&names[index], text, capacity, needed, "text")
    })
}

/// Copies the left side of the equation, multiplied out, in a ZL_SYNTAX_.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_symbolic_equation_formula(
    equation: *const zl_symbolic_equation,
    syntax: i32,
    text: *mut c_char,
    capacity: usize,
    needed: *mut usize,
) -> i32 {
    guard(|| unsafe {
        let equation = &handle(equation, "equation")?.0;
        let formula = equation.formula(syntax_of(syntax)?)?;
        copy_text(&formula, text, capacity, needed, "text")
    })
}

/// Makes the model of an equation in 2 or 3 coordinates. `values` gives every constant one, as in
/// "a=2, b=sqrt(3)", or is NULL if there are none. Free the model with zl_implicit_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zl_symbolic_equation_implicit(
    equation: *const zl_symbolic_equation,
    values: *const c_char,
    control: *const zl_control,
    model: *mut *mut zl_implicit,
) -> i32 {
    unsafe {
        create(model, "model", || {
            let equation = &handle(equation, "equation")?.0;
            let values = if values.is_null() { "" } else { convert::text(values, "values")? };
            equation.implicit(&[values], control_or_default(control)).map(zl_implicit)
        })
    }
}
