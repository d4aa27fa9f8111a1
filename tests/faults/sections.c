/* Surface against surface. */
#include "exports.h"
#include "harness.h"

/* The graph of a formula over [-1, 1]^2. */
static zl_parametric *graph(const char *height) {
    zl_parametric *whole = NULL, *part = NULL;
    zl_parametric_from_formulas("u", "v", height, &whole);
    zl_parametric_with_domain(whole, (double[]){-1, 1, -1, 1}, 2, &part);
    zl_parametric_free(whole);
    return part;
}

CATALOGUE(sections) {
    subject = "sections";
    const zl_parametric *ground = graph("0"), *saddle = graph("u*v");
    zl_implicit *ball = NULL;
    zl_implicit_from_coefficients(INDICES(2, 0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0),
                                  DOUBLES(1, 1, 1, -0.25), 4, 3, NULL, NULL, &ball);
    const zl_section *cross =
        keep_and_read(add_parametric_intersect_surface(saddle, ground, 1e-3, 1e-2, 1e-4));
    keep_and_read(add_parametric_intersect_surface(ground, ground, 1e-3, 0, 0));
    keep_and_read(add_parametric_intersect_implicit(saddle, ball, 1e-3, 1e-2, 0));
    keep_and_read(add_parametric_self_intersections(saddle, 1e-3, 0, 0));
    add_section_plot(cross, DOUBLES(-9, -9, -9, 9, 9, 9), DOUBLES(30, 20), "a title", "section.svg")
        ->is_slow = true;
}

LIMITS(section_limits) {
    const zl_parametric *ground = graph("0"), *slope = graph("u");
    expect_status(add_parametric_intersect_surface(ground, slope, 0.03, 0, 0), ZL_OK, NULL);
    expect_status(add_parametric_intersect_surface(ground, slope, 0.04, 0, 0),
                  ZL_ERROR_INVALID_ARGUMENT, "hundredth");
    expect_status(add_parametric_intersect_surface(ground, slope, 1e-11, 0, 0), ZL_OK, NULL);
    expect_status(add_parametric_intersect_surface(ground, slope, 1e-14, 0, 0),
                  ZL_ERROR_INVALID_ARGUMENT, "rounding");
    expect_status(add_parametric_intersect_surface(ground, graph("1e31"), 0, 0, 0),
                  ZL_ERROR_LIMIT_EXCEEDED, "1e30");
}
