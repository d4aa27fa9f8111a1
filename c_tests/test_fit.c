#include <stdio.h>

#include "check.h"

#define COUNT 40

/* The ellipse with centre (5, -2) and semi-axes 3 and 1, and its outward normals. */
static void make_ellipse(double *points, double *normals) {
    for (int k = 0; k < COUNT; k++) {
        double angle = 2 * PI * k / COUNT;
        points[2 * k] = 5 + 3 * cos(angle);
        points[2 * k + 1] = -2 + sin(angle);
        normals[2 * k] = cos(angle);
        normals[2 * k + 1] = 3 * sin(angle);
    }
}

static zl_fit_options *make_options(int32_t shape, size_t degree) {
    zl_fit_options *options;
    CHECK_OK(zl_fit_options_new(&options));
    CHECK_OK(zl_fit_options_set_degree(options, degree));
    CHECK_OK(zl_fit_options_set_shape(options, shape));
    return options;
}

static void check_is_the_ellipse(const zl_implicit *model, double tolerance) {
    double centre[2], semi_axes[2], directions[4];
    CHECK_OK(zl_implicit_ellipsoid(model, centre, 2, semi_axes, 2, directions, 4));
    CHECK_NEAR(centre[0], 5, tolerance);
    CHECK_NEAR(centre[1], -2, tolerance);
    CHECK_NEAR(semi_axes[0], 3, tolerance);
    CHECK_NEAR(semi_axes[1], 1, tolerance);
    CHECK_NEAR(directions[0], 1, tolerance);
}

TEST(fit_with_the_defaults_is_proven_and_negative_inside) {
    double points[2 * COUNT], normals[2 * COUNT], queries[] = {5, -2, 8.2, -2}, values[2], rms;
    zl_implicit *model;
    int32_t shape = ZL_SHAPE_FREE;
    make_ellipse(points, normals);
    CHECK_OK(zl_fit(points, NULL, COUNT, 2, NULL, &model));
    CHECK_OK(zl_implicit_verify(model, NULL, &shape));
    CHECK(shape == ZL_SHAPE_CONNECTED);
    CHECK_OK(zl_implicit_evaluate(model, queries, 2, values, 2));
    CHECK(values[0] < 0 && values[1] > 0);
    CHECK_OK(zl_implicit_report_number(model, ZL_REPORT_RMS_DISTANCE, &rms));
    CHECK(rms < 1e-6);
    zl_implicit_free(model);
}

TEST(fit_certificate_satisfies_the_star_identity) {
    double points[2 * COUNT], normals[2 * COUNT], focus[] = {5, -2}, origin[2], matrix[4], gram[4];
    double queries[] = {5, -2, 6, -2}, values[2], x, y;
    size_t squares, order, width, exponents[4];
    zl_fit_options *options = make_options(ZL_SHAPE_STAR, 2);
    zl_implicit *model;
    int32_t shape;
    make_ellipse(points, normals);
    CHECK_OK(zl_fit_options_set_focus(options, focus, 2));
    CHECK_OK(zl_fit_options_set_ordered(options, 1));
    CHECK_OK(zl_fit(points, NULL, COUNT, 2, options, &model));
    CHECK_OK(zl_implicit_certificate(model, &shape, &squares));
    CHECK(shape == ZL_SHAPE_STAR && squares == 1);
    CHECK_OK(zl_implicit_certificate_square(model, 0, &order, &width, exponents, 4, gram, 4));
    CHECK(order == 2 && width == 2 && exponents[0] == 1 && exponents[3] == 1);
    CHECK_OK(zl_implicit_frame(model, origin, 2, matrix, 4));
    CHECK(origin[0] == 5 && origin[1] == -2);
    /* At degree 2 the identity says that the sum of squares is twice f - f(focus). */
    CHECK_OK(zl_implicit_evaluate(model, queries, 2, values, 2));
    x = matrix[0], y = matrix[2];
    CHECK_NEAR(gram[0] * x * x + 2 * gram[1] * x * y + gram[3] * y * y,
               2 * (values[1] - values[0]), 1e-12);
    CHECK_FAILS(zl_implicit_certificate_square(model, 0, NULL, NULL, NULL, 0, gram, 3),
                ZL_ERROR_BUFFER_TOO_SMALL, "gram");
    CHECK_FAILS(zl_implicit_certificate_square(model, 1, &order, NULL, NULL, 0, NULL, 0),
                ZL_ERROR_INVALID_ARGUMENT, "index");
    CHECK_FAILS(zl_implicit_enclosure(model, origin, 2, NULL, 0, NULL, 0), ZL_ERROR_UNAVAILABLE,
                "bounded");
    zl_implicit_free(model);
    zl_fit_options_free(options);
}

TEST(fit_takes_weights_an_enclosure_and_a_tolerance) {
    double points[2 * COUNT], normals[2 * COUNT], weights[COUNT];
    double centre[] = {5, -2}, semi_axes[] = {6, 2}, found[2];
    zl_fit_options *options = make_options(ZL_SHAPE_BOUNDED, 6);
    zl_implicit *model;
    make_ellipse(points, normals);
    for (int k = 0; k < COUNT; k++) weights[k] = k;
    points[0] = 1000;
    CHECK_OK(zl_fit_options_set_enclosure(options, centre, semi_axes, NULL, 2));
    CHECK_OK(zl_fit_options_set_tolerance(options, 1e-6));
    CHECK_OK(zl_fit_options_set_method(options, ZL_FIT_METHOD_THREE_LEVEL));
    CHECK_OK(zl_fit_options_set_refinement(options, ZL_REFINEMENT_SAMPSON));
    CHECK_OK(zl_fit_options_set_loss(options, ZL_LOSS_HUBER, 0.1));
    CHECK_OK(zl_fit_options_set_iterations(options, 30));
    CHECK_OK(zl_fit_weighted(points, normals, weights, COUNT, 2, options, &model));
    check_is_the_ellipse(model, 1e-8);
    CHECK_OK(zl_implicit_enclosure(model, NULL, 0, found, 2, NULL, 0));
    CHECK_NEAR(found[0], 6, 1e-12);
    zl_implicit_free(model);
    zl_fit_options_free(options);
}

static int32_t cancel(void *user_data, double fraction) {
    (void)user_data, (void)fraction;
    return 1;
}

TEST(fit_gives_a_status_for_bad_input) {
    double points[2 * COUNT], normals[2 * COUNT], line[] = {0, 0, 1, 1, 2, 2, 3, 3};
    zl_fit_options *options = make_options(ZL_SHAPE_STAR, 4);
    zl_control *control;
    zl_implicit *model;
    make_ellipse(points, normals);
    CHECK_FAILS(zl_fit(NULL, NULL, COUNT, 2, NULL, &model), ZL_ERROR_NULL_POINTER, "points");
    CHECK(model == NULL);
    CHECK_FAILS(zl_fit(points, NULL, COUNT, 2, NULL, NULL), ZL_ERROR_NULL_POINTER, "model");
    CHECK_FAILS(zl_fit(points, NULL, 0, 2, NULL, &model), ZL_ERROR_DEGENERATE, "at least");
    CHECK_FAILS(zl_fit(line, NULL, 4, 2, NULL, &model), ZL_ERROR_DEGENERATE, "collinear");
    CHECK_FAILS(zl_fit(points, NULL, (size_t)-1, 2, NULL, &model), ZL_ERROR_LIMIT_EXCEEDED, "count");
    CHECK_FAILS(zl_fit(points, NULL, 4, 7, NULL, &model), ZL_ERROR_INVALID_ARGUMENT, "dimension");
    normals[3] = NAN;
    CHECK_FAILS(zl_fit(points, normals, COUNT, 2, NULL, &model), ZL_ERROR_NOT_FINITE, "normals");
    CHECK_FAILS(zl_fit_options_set_shape(options, 99), ZL_ERROR_INVALID_ARGUMENT, "ZL_SHAPE_");
    CHECK_FAILS(zl_fit_options_set_degree(options, 1000), ZL_ERROR_LIMIT_EXCEEDED, "degree");
    CHECK_FAILS(zl_fit_options_set_ridge(options, INFINITY), ZL_ERROR_NOT_FINITE, "ridge");
    CHECK_OK(zl_fit_options_set_focus(options, line, 3));
    CHECK_FAILS(zl_fit(points, NULL, COUNT, 2, options, &model), ZL_ERROR_INVALID_ARGUMENT, "focus");
    CHECK_OK(zl_fit_options_set_focus(options, NULL, 0));
    CHECK_OK(zl_control_new(&control));
    CHECK_OK(zl_control_set_progress(control, cancel, NULL));
    CHECK_OK(zl_fit_options_set_control(options, control));
    zl_control_free(control);
    CHECK_FAILS(zl_fit(points, NULL, COUNT, 2, options, &model), ZL_ERROR_CANCELLED, "cancelled");
    zl_fit_options_free(options);
}

TEST(fit_from_accumulators_that_travelled) {
    double points[2 * COUNT], normals[2 * COUNT];
    const char *path = check_scratch_path("accumulator.json");
    zl_fit_options *options = make_options(ZL_SHAPE_CONVEX, 2);
    zl_accumulator *first, *second, *loaded, *total;
    zl_implicit *model;
    size_t size, degree;
    uint64_t count;
    uint8_t *bytes;
    make_ellipse(points, normals);
    CHECK_OK(zl_accumulator_new(2, 4, &first));
    CHECK_OK(zl_accumulator_new(2, 4, &second));
    CHECK_FAILS(zl_accumulator_fit(first, NULL, &model), ZL_ERROR_DEGENERATE, "empty");
    CHECK_OK(zl_accumulator_add(first, points, normals, NULL, 15, NULL));
    CHECK_OK(zl_accumulator_add(second, points + 30, normals + 30, NULL, COUNT - 15, NULL));
    CHECK_OK(zl_accumulator_save(first, path));
    CHECK_OK(zl_accumulator_load(path, &loaded));
    CHECK_OK(zl_accumulator_to_buffer(second, NULL, 0, &size));
    bytes = malloc(size);
    CHECK_OK(zl_accumulator_to_buffer(second, bytes, size, NULL));
    CHECK_OK(zl_accumulator_from_buffer(bytes, size, &total));
    CHECK_OK(zl_accumulator_merge(total, loaded));
    CHECK_OK(zl_accumulator_merge(total, total));
    CHECK_OK(zl_accumulator_size(total, NULL, &degree, &count));
    CHECK(degree == 4 && count == 2 * COUNT);
    CHECK_OK(zl_accumulator_fit(total, options, &model));
    check_is_the_ellipse(model, 1e-3);
    remove(path);
    free(bytes);
    zl_implicit_free(model);
    zl_fit_options_free(options);
    zl_accumulator_free(first);
    zl_accumulator_free(second);
    zl_accumulator_free(loaded);
    zl_accumulator_free(total);
}

TEST(fit_contains_and_reports_both_ways) {
    double corners[] = {2, 1, -2, 1, -2, -1, 2, -1}, points[2 * COUNT], normals[2 * COUNT];
    double semi_axes[2], number;
    int32_t sides[4];
    zl_fit_options *options = make_options(ZL_SHAPE_CONVEX, 2);
    zl_implicit *model;
    /* The least ellipse round a rectangle has twice the product of its half-sides. */
    CHECK_OK(zl_fit_options_set_contain(options, 1));
    CHECK_OK(zl_fit(corners, NULL, 4, 2, options, &model));
    CHECK_OK(zl_implicit_sides(model, corners, 4, NULL, sides, 4));
    for (int k = 0; k < 4; k++) CHECK(sides[k] == -1);
    CHECK_OK(zl_implicit_ellipsoid(model, NULL, 0, semi_axes, 2, NULL, 0));
    CHECK_NEAR(semi_axes[0] * semi_axes[1], 4, 0.05);
    zl_implicit_free(model);

    /* Half an ellipse gives the whole, whose far side is within no small distance of the points. */
    make_ellipse(points, normals);
    CHECK_OK(zl_fit_options_set_contain(options, 0));
    CHECK_OK(zl_fit(points, normals, COUNT / 2 + 1, 2, options, &model));
    check_is_the_ellipse(model, 1e-6);
    CHECK_OK(zl_implicit_report_number(model, ZL_REPORT_MAX_REVERSE_DISTANCE, &number));
    CHECK_NEAR(number, 2, 0.5);
    CHECK_OK(zl_implicit_report_number(model, ZL_REPORT_UNSUPPORTED_SHARE, &number));
    CHECK(number > 0.2 && number < 0.55);
    zl_implicit_free(model);
    CHECK_OK(zl_fit_options_set_within(options, 0.1));
    CHECK_FAILS(zl_fit(points, normals, COUNT / 2 + 1, 2, options, &model), ZL_ERROR_NOT_CONVERGED,
                "within");
    CHECK_FAILS(zl_fit_options_set_within(options, -1), ZL_ERROR_INVALID_ARGUMENT, "within");
    zl_fit_options_free(options);
}
