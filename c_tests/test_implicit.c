#include "check.h"

#include <stdio.h>

/* The circle of radius 2 round (1, 0). */
static zl_implicit *circle(void) {
    const size_t exponents[] = {2, 0, 0, 2, 0, 0};
    const double coefficients[] = {1, 1, -1}, origin[] = {1, 0}, matrix[] = {0.5, 0, 0, 0.5};
    zl_implicit *model;
    CHECK_OK(zl_implicit_from_coefficients(exponents, coefficients, 3, 2, origin, matrix, &model));
    return model;
}

TEST(implicit_derivatives_are_in_the_callers_units) {
    zl_implicit *model = circle();
    double point[] = {1, 4}, value, gradient[2], hessian[4], normal[2];
    CHECK_OK(zl_implicit_derivatives(model, point, 1, NULL, &value, 1, gradient, 2, hessian, 4));
    CHECK(value == 3 && gradient[0] == 0 && gradient[1] == 2 && hessian[0] == 0.5 &&
          hessian[1] == 0);
    CHECK_OK(zl_implicit_normals(model, point, 1, NULL, normal, 2));
    CHECK(normal[0] == 0 && normal[1] == 1);
    CHECK_OK(zl_implicit_evaluate(model, point, 1, point, 2));
    CHECK(point[0] == 3);
    zl_implicit_free(model);
}

TEST(implicit_gradients_may_replace_their_points_and_are_untouched_by_overflow) {
    zl_implicit *model = circle();
    double points[] = {1, 4, 5, 0}, far[] = {0, 0, 1e200, 0}, values[2], gradients[4];
    CHECK_OK(zl_implicit_derivatives(model, points, 2, NULL, values, 2, gradients, 4, NULL, 0));
    CHECK(values[0] == 3 && values[1] == 3 && gradients[1] == 2 && gradients[2] == 2);
    CHECK_FAILS(zl_implicit_derivatives(model, far, 2, NULL, values, 2, gradients, 4, NULL, 0),
                ZL_ERROR_NOT_FINITE, "point 1");
    CHECK(values[0] == 3 && gradients[0] == 0 && gradients[1] == 2);
    CHECK_OK(zl_implicit_derivatives(model, points, 2, NULL, values, 2, points, 4, NULL, 0));
    CHECK(points[0] == 0 && points[1] == 2 && points[2] == 2 && points[3] == 0);
    zl_implicit_free(model);
}

static int32_t cancel(void *calls, double fraction) {
    (void)fraction;
    return ++*(int *)calls;
}

TEST(implicit_outputs_are_untouched_on_failure) {
    zl_implicit *model = circle();
    zl_control *control;
    double points[] = {0, 0, 1, 1}, values[] = {7, 7};
    int calls = 0;
    CHECK_FAILS(zl_implicit_evaluate(model, points, 2, values, 1), ZL_ERROR_BUFFER_TOO_SMALL,
                "2 are needed");
    CHECK_OK(zl_control_new(&control));
    CHECK_OK(zl_control_set_progress(control, cancel, &calls));
    CHECK_FAILS(zl_implicit_derivatives(model, points, 2, control, values, 2, NULL, 0, NULL, 0),
                ZL_ERROR_CANCELLED, "cancelled");
    points[3] = NAN;
    CHECK_FAILS(zl_implicit_evaluate(model, points, 2, values, 2), ZL_ERROR_NOT_FINITE, "point 1");
    CHECK(calls == 1 && values[0] == 7 && values[1] == 7);
    CHECK_OK(zl_implicit_evaluate(model, NULL, 0, NULL, 0));
    zl_control_free(control);
    zl_implicit_free(model);
}

TEST(implicit_survives_a_buffer_a_file_and_a_move) {
    zl_implicit *model = circle(), *copy, *loaded, *moved;
    const double shift[] = {-1, 0};
    const char *path = check_scratch_path("circle.json");
    uint8_t bytes[512];
    char formula[64];
    size_t size = 0, needed = 0;
    CHECK_OK(zl_implicit_to_buffer(model, NULL, 0, &size));
    CHECK_FAILS(zl_implicit_to_buffer(model, bytes, 10, &needed), ZL_ERROR_BUFFER_TOO_SMALL,
                "buffer");
    CHECK(needed == size);
    CHECK_OK(zl_implicit_to_buffer(model, bytes, sizeof bytes, NULL));
    CHECK_OK(zl_implicit_from_buffer(bytes, size, &copy));
    CHECK_OK(zl_implicit_save(copy, path));
    CHECK_OK(zl_implicit_load(path, &loaded));
    CHECK_OK(zl_implicit_transform(loaded, NULL, shift, NULL, &moved));
    CHECK_OK(zl_implicit_formula(moved, ZL_SYNTAX_PORTABLE, ZL_COORDINATES_CALLER, NULL, formula,
                                 sizeof formula, NULL));
    CHECK(strcmp(formula, "1/4*x^2 + 1/4*y^2 - 1") == 0);
    zl_implicit_free(loaded);
    remove(path);
    CHECK_FAILS(zl_implicit_load(path, &loaded), ZL_ERROR_IO, "circle.json");
    zl_implicit_free(model);
    zl_implicit_free(copy);
    zl_implicit_free(moved);
}
