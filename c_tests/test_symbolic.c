#include "check.h"

TEST(parse_takes_implied_products_and_named_parameters) {
    const double at[] = {3};
    double point[2] = {0, 0};
    zl_parametric *shape;
    CHECK_OK(zl_parametric_parse("x = 2a p; y = a p^2", "p", "a=1/2", &shape));
    CHECK_OK(zl_parametric_evaluate(shape, 0, at, 1, NULL, point, 2));
    CHECK(point[0] == 3 && point[1] == 4.5);
    zl_parametric_free(shape);
    CHECK_FAILS(zl_parametric_parse("t; 1/2t", NULL, NULL, &shape), ZL_ERROR_PARSE, "1/(2*t)");
    CHECK_FAILS(zl_parametric_parse("t; a*t", NULL, NULL, &shape), ZL_ERROR_INVALID_ARGUMENT,
                "a=2");
}

TEST(a_symbolic_ellipse_becomes_a_model) {
    zl_symbolic_equation *equation;
    zl_implicit *model;
    size_t dimension = 0, constants = 0, degree = 0, terms = 0;
    int32_t is_irreducible = 0;
    char text[64] = "";
    CHECK_OK(zl_symbolic_equation_from_formulas("a*cos(t); b*sin(t)", NULL, NULL, NULL, &equation));
    CHECK_OK(zl_symbolic_equation_size(equation, &dimension, &constants, &degree, &terms,
                                       &is_irreducible));
    CHECK(dimension == 2 && constants == 2 && degree == 2 && terms == 3 && is_irreducible);
    CHECK_OK(zl_symbolic_equation_formula(equation, ZL_SYNTAX_PORTABLE, text, sizeof text, NULL));
    CHECK(strcmp(text, "b^2*x^2 + a^2*y^2 - a^2*b^2") == 0);
    CHECK_OK(zl_symbolic_equation_name(equation, 4, text, sizeof text, NULL));
    CHECK(strcmp(text, "b") == 0);
    CHECK_FAILS(zl_symbolic_equation_name(equation, 5, text, sizeof text, NULL),
                ZL_ERROR_INVALID_ARGUMENT, "5 names");

    CHECK_FAILS(zl_symbolic_equation_implicit(equation, "a=2", NULL, &model),
                ZL_ERROR_INVALID_ARGUMENT, "b=2");
    CHECK_OK(zl_symbolic_equation_implicit(equation, "a=2, b=1", NULL, &model));
    CHECK_OK(zl_implicit_formula(model, ZL_SYNTAX_PORTABLE, ZL_COORDINATES_CALLER, NULL, text,
                                 sizeof text, NULL));
    CHECK(strcmp(text, "x^2 + 4*y^2 - 4") == 0);
    zl_implicit_free(model);
    zl_symbolic_equation_free(equation);
    CHECK_FAILS(zl_symbolic_equation_from_formulas("t; sin(t)", NULL, NULL, NULL, &equation),
                ZL_ERROR_UNAVAILABLE, "algebraic");
}
