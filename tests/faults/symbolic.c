/* Formulas as people write them, symbolic equations, and nets with rounded weights. */
#include <math.h>

#include "exports.h"
#include "harness.h"

CATALOGUE(symbolic_equations) {
    subject = "a symbolic equation";
    const zl_symbolic_equation *ellipse =
        keep(add_symbolic_equation_from_formulas("a Cos[p]; 2 Sin[p]", "p", NULL));
    add_symbolic_equation_size(ellipse);
    add_symbolic_equation_name(ellipse, 1);
    add_symbolic_equation_formula(ellipse, ZL_SYNTAX_MATLAB);
    add_symbolic_equation_implicit(ellipse, "a=sqrt(2)");
    add_symbolic_equation_from_formulas("t; sqrt(sqrt(3)*r - t^2)", NULL, NULL);
    add_symbolic_equation_from_formulas("s; t; u; s*t*u", NULL, NULL);

    subject = "a half circle far from the origin";
    const zl_parametric *arc = keep(add_parametric_parse("t; sqrt(r - (t-50)^2)", NULL, "r=1"));
    add_implicitize(arc, keep(add_implicitize_options_new()));

    subject = "a cylinder with rounded weights";
    const double *net = DOUBLES(1, 0, 0, 1, 0, 1, 1, 1, 0, 1, 1, 1, 0, 1, 0, 0, 1, 1);
    const double *weights = DOUBLES(1, 1, M_SQRT1_2, .707106781187, 1, 1);
    add_implicitize(keep(add_parametric_from_bezier(net, weights, 6, 3, INDICES(2, 1), 2)),
                    keep(add_implicitize_options_new()));
}

LIMITS(symbolic_limits) {
    const char *nine = "t; t; t; t; t; t; t; t; t";
    expect_status(add_symbolic_equation_from_formulas(nine, NULL, NULL), ZL_ERROR_LIMIT_EXCEEDED,
                  "8");
    const char *roots =
        "t; sqrt(t)+sqrt(t+1)+sqrt(t+2)+sqrt(t+3)+sqrt(t+4)+sqrt(t+5)+sqrt(t+6)+t^2";
    expect_status(add_symbolic_equation_from_formulas(roots, NULL, NULL), ZL_ERROR_LIMIT_EXCEEDED,
                  "64");
    expect_status(add_parametric_parse("t; t", NULL, repeated("", "a=1,", 257, "")),
                  ZL_ERROR_LIMIT_EXCEEDED, "256");
}
