/* Primitives: made, fitted and recognized. */
#include <math.h>

#include "exports.h"
#include "harness.h"

static void add_queries(const Call *making, size_t dimension) {
    const zl_primitive *primitive = keep_and_read(making);
    const double *points = noise(5 * dimension);
    const double *turn = dimension == 2 ? DOUBLES(0, -1, 1, 0) : DOUBLES(0, 0, 1, 1, 0, 0, 0, 1, 0);
    add_primitive_distances(primitive, points, 5);
    add_primitive_implicit(primitive);
    add_primitive_move(primitive, turn, noise(dimension));
}

/* Points near a cylinder, or in the plane near a circle. */
static double *bore(size_t count, size_t dimension) {
    double *points = noise(count * dimension);
    for (double *point = points; point < points + count * dimension; point += dimension) {
        const double turn = 3 * point[0], radius = 2 + 0.01 * point[1];
        point[0] = radius * cos(turn);
        point[1] = radius * sin(turn);
    }
    return points;
}

CATALOGUE(primitives) {
    enum { POINTS = 12 };
    subject = "a primitive from its parameters";
    const double *numbers = DOUBLES(0.1, 0, 0, 0, 1, 2, 0.5, 0.75, 0.5);
    Call *cone = add_primitive_new(ZL_PRIMITIVE_CONE, 3, numbers, ZL_TORUS_SHEET_OUTER);
    add_queries(cone, 3);
    add_primitive_plot(keep(cone), noise(9), 3, NULL, DOUBLES(30, 20), "a cone", "cone.svg")
        ->is_slow = true;

    for (size_t dimension = 2; dimension <= 3; dimension++) {
        subject = dimension == 2 ? "a primitive fitted in the plane" : "a primitive fitted in space";
        const double *points = bore(POINTS, dimension);
        const double *weights = DOUBLES(1, 2, 1, 2, 1, 2, 1, 2, 1, 2, 1, 0);
        const int32_t kind = dimension == 2 ? ZL_PRIMITIVE_NONE : ZL_PRIMITIVE_CYLINDER;
        zl_fit_options *options = keep(add_fit_options_new());
        Call *fit = add_fit_primitive(points, points, weights, POINTS, dimension, kind, options);
        add_queries(fit, dimension);
        if (dimension == 2) {
            add_primitive_plot(keep(fit), points, POINTS, DOUBLES(-3, -3, 3, 3), NULL, NULL,
                               "circle.svg");
        }
    }
    subject = "a primitive among outliers";
    zl_fit_options *robust = keep(add_fit_options_new());
    zl_fit_options_set_loss(robust, ZL_LOSS_CAUCHY, 0);
    add_fit_primitive(bore(POINTS, 2), NULL, NULL, POINTS, 2, ZL_PRIMITIVE_CIRCLE, robust);

    subject = "a recognized primitive";
    const double *net = DOUBLES(3, 0, 0, 3, 0, 1, 3, 3, 0, 3, 3, 1, 0, 3, 0, 0, 3, 1);
    const zl_parametric *patch =
        keep(add_parametric_from_bezier(net, DOUBLES(1, 1, 1, 1, 2, 2), 6, 3, INDICES(2, 1), 2));
    const zl_recognition *found = keep_and_read(add_parametric_recognize(patch, 1e-6));
    add_queries(add_recognition_primitive(found, 0), 3);
}

LIMITS(primitive_limits) {
    double *points = bore(20, 3);
    points[0] = 1e31;
    expect_status(add_fit_primitive(points, NULL, NULL, 20, 3, ZL_PRIMITIVE_CYLINDER, NULL),
                  ZL_ERROR_LIMIT_EXCEEDED, "1e30");
    expect_status(add_parametric_recognize(bezier(3, 2, 2), 1e-20), ZL_ERROR_INVALID_ARGUMENT,
                  "rounding");
}
