#include "check.h"

static void check_formula(const zl_implicit *model, const char *expected) {
    char text[128] = "";
    CHECK_OK(zl_implicit_formula(model, ZL_SYNTAX_PORTABLE, ZL_COORDINATES_CALLER, NULL, text,
                                 sizeof text, NULL));
    CHECK(strncmp(text, expected, strlen(expected)) == 0);
}

static int32_t parabola(void *user_data, const double *parameters, double *point) {
    int *calls_left = user_data;
    point[0] = parameters[0];
    point[1] = PI * parameters[0] * parameters[0];
    return --*calls_left < 0;
}

static int32_t cancel(void *user_data, double fraction) {
    (void)user_data;
    (void)fraction;
    return 1;
}

TEST(implicitize_gives_the_exact_equation_and_its_support) {
    zl_parametric *shape;
    zl_implicit *model;
    size_t needed = 0;
    CHECK_OK(zl_parametric_from_formulas("2*cos(2*t)", "sin(2*t)", NULL, &shape));
    CHECK_OK(zl_implicitize(shape, NULL, &model));
    check_formula(model, "x^2 + 4*y^2 - 4");
    CHECK_OK(zl_implicit_support(model, NULL, 0, &needed));
    CHECK(needed == 2 * 6);
    zl_implicit_free(model);
    zl_parametric_free(shape);
}

TEST(implicitize_follows_its_options) {
    const size_t support[] = {3, 0, 0, 2};
    zl_implicitize_options *options;
    zl_parametric *shape;
    zl_implicit *model;
    zl_control *control;
    CHECK_OK(zl_parametric_from_formulas("t^2", "t^3", NULL, &shape));
    CHECK_OK(zl_implicitize_options_new(&options));
    CHECK_OK(zl_implicitize_options_set_mode(options, ZL_IMPLICITIZE_EXACT));
    CHECK_OK(zl_implicitize_options_set_degree(options, 2));
    CHECK_FAILS(zl_implicitize(shape, options, &model), ZL_ERROR_INVALID_ARGUMENT, "no equation");
    CHECK(model == NULL);
    CHECK_OK(zl_implicitize_options_set_degree(options, 0));
    CHECK_OK(zl_implicitize_options_set_support(options, support, 2, 2));
    CHECK_OK(zl_implicitize(shape, options, &model));
    check_formula(model, "x^3 - y^2");
    zl_implicit_free(model);

    CHECK_OK(zl_control_new(&control));
    CHECK_OK(zl_control_set_progress(control, cancel, NULL));
    CHECK_OK(zl_implicitize_options_set_control(options, control));
    zl_control_free(control);
    CHECK_FAILS(zl_implicitize(shape, options, &model), ZL_ERROR_CANCELLED, "cancelled");
    zl_implicitize_options_free(options);
    zl_parametric_free(shape);
}

TEST(implicitize_samples_a_callback) {
    const double domain[] = {-1, 1}, beyond[] = {2, 4 * PI};
    zl_implicit *model;
    double value = 1;
    int calls_left = 1000000;
    CHECK_OK(zl_implicitize_sampler(parabola, &calls_left, domain, 1, 2, NULL, &model));
    CHECK_OK(zl_implicit_evaluate(model, beyond, 1, &value, 1));
    CHECK_NEAR(value, 0, 1e-12);
    zl_implicit_free(model);
    calls_left = 5;
    CHECK_FAILS(zl_implicitize_sampler(parabola, &calls_left, domain, 1, 2, NULL, &model),
                ZL_ERROR_CANCELLED, "sampling callback");
    CHECK(calls_left == -1);
}

TEST(implicitize_points_on_a_circle_in_space) {
    double points[3 * 20];
    zl_implicitize_options *options;
    zl_implicit *model;
    size_t count = 0;
    for (int k = 0; k < 20; k++) {
        points[3 * k] = cos(0.3 * k);
        points[3 * k + 1] = points[3 * k + 2] = sin(0.3 * k);
    }
    CHECK_OK(zl_implicitize_options_new(&options));
    CHECK_OK(zl_implicitize_options_set_space_curve(options, 1));
    CHECK_OK(zl_implicitize_options_set_tolerance(options, 1e-10));
    CHECK_OK(zl_implicitize_points(points, 20, 3, options, &model));
    CHECK_OK(zl_implicit_equation_count(model, &count));
    CHECK(count == 2);
    zl_implicit_free(model);
    zl_implicitize_options_free(options);
}

TEST(implicitize_refuses_bad_arguments) {
    const double domain[] = {0, 1};
    zl_implicitize_options *options;
    zl_implicit *model;
    CHECK_OK(zl_implicitize_options_new(&options));
    CHECK_FAILS(zl_implicitize_options_set_mode(options, 7), ZL_ERROR_INVALID_ARGUMENT, "mode");
    CHECK_FAILS(zl_implicitize_options_set_degree(options, 999), ZL_ERROR_LIMIT_EXCEEDED, "degree");
    CHECK_FAILS(zl_implicitize_options_set_tolerance(options, NAN), ZL_ERROR_NOT_FINITE, "tolerance");
    CHECK_FAILS(zl_implicitize_options_set_support(options, NULL, 2, 2), ZL_ERROR_NULL_POINTER,
                "exponents");
    CHECK_FAILS(zl_implicitize_options_set_support(options, NULL, (size_t)-1, 2),
                ZL_ERROR_LIMIT_EXCEEDED, "support");
    CHECK_FAILS(zl_implicitize(NULL, options, &model), ZL_ERROR_NULL_POINTER, "shape");
    CHECK_FAILS(zl_implicitize_sampler(NULL, NULL, domain, 1, 2, options, &model),
                ZL_ERROR_NULL_POINTER, "callback");
    CHECK_FAILS(zl_implicitize_points(NULL, 3, 2, options, &model), ZL_ERROR_NULL_POINTER, "points");
    zl_implicitize_options_free(options);
    zl_implicitize_options_free(NULL);
}
