/* Equations with symbolic constants. */
#include "gateway.h"

static const zl_symbolic_equation *read_equation(Call *call) {
    return read_object(call, "equation", SYMBOLIC_EQUATION).symbolic_equation;
}

static void from_formulas(Call *call) {
    check(call, zl_symbolic_equation_from_formulas(
                    read_text(call, "formulas"), read_text(call, "Parameters"),
                    read_text(call, "Constants"), read_control(call),
                    &put_object(call, SYMBOLIC_EQUATION)->symbolic_equation));
}

static void size(Call *call) {
    size_t *dimension = put_count(call, "Dimension");
    size_t *constant_count = put_count(call, "ConstantCount");
    size_t *degree = put_count(call, "Degree");
    size_t *term_count = put_count(call, "TermCount");
    check(call, zl_symbolic_equation_size(read_equation(call), dimension, constant_count, degree,
                                          term_count, put_flag(call, "IsIrreducible")));
}

static void name(Call *call) {
    const size_t index = read_index(call, "index", SIZE_MAX);
    PUT_SIZED(call, NULL, TEXT, 1, zl_symbolic_equation_name, read_equation(call), index);
}

static void formula(Call *call) {
    const int32_t syntax = read_choice(call, "Syntax", syntax_choices, ZL_SYNTAX_PORTABLE);
    PUT_SIZED(call, NULL, TEXT, 1, zl_symbolic_equation_formula, read_equation(call), syntax);
}

static void implicit(Call *call) {
    check(call,
          zl_symbolic_equation_implicit(read_equation(call), read_text(call, "values"),
                                     read_control(call), &put_object(call, IMPLICIT)->implicit));
}

const Command symbolic_commands[] = {
    {"symbolic_from_formulas", from_formulas, "formulas", "Parameters Constants" CONTROL_OPTIONS},
    {"symbolic_size", size, "equation", ""},
    {"symbolic_name", name, "equation index", ""},
    {"symbolic_formula", formula, "equation", "Syntax"},
    {"symbolic_implicit", implicit, "equation values", CONTROL_OPTIONS},
    {0},
};
