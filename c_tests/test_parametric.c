#include "check.h"

static void check_point(const zl_parametric *shape, size_t patch, double u, double v,
                        const double *expected, size_t dimension) {
    double parameters[2] = {u, v}, point[3];
    CHECK_OK(zl_parametric_evaluate(shape, patch, parameters, 1, NULL, point, dimension));
    for (size_t k = 0; k < dimension; k++) CHECK_NEAR(point[k], expected[k], 1e-14);
}

TEST(parametric_formulas_and_their_domain) {
    zl_parametric *circle, *arc;
    size_t dimension, parameters;
    int32_t rational;
    double domain[2], point[2];
    CHECK_FAILS(zl_parametric_from_formulas("t", "2t", NULL, &circle), ZL_ERROR_PARSE,
                "position 2");
    CHECK(circle == NULL);
    CHECK_OK(zl_parametric_from_formulas("cos(t)", "sin(t)", NULL, &circle));
    CHECK_OK(zl_parametric_size(circle, &dimension, &parameters, NULL, NULL, &rational));
    CHECK(dimension == 2 && parameters == 1 && rational == 1);
    CHECK_OK(zl_parametric_with_domain(circle, (double[]){1, 2}, 1, &arc));
    zl_parametric_free(circle);
    CHECK_OK(zl_parametric_domain(arc, 0, domain, 2));
    CHECK(domain[0] == 1 && domain[1] == 2);
    check_point(arc, 0, PI / 2, 0, (double[]){0, 1}, 2);
    CHECK_FAILS(zl_parametric_evaluate(arc, 0, domain, 2, NULL, point, 2),
                ZL_ERROR_BUFFER_TOO_SMALL, "points");
    zl_parametric_free(arc);
}

TEST(parametric_one_saddle_in_five_forms) {
    const double square[] = {0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1};
    const double triangle[] = {0, 0, 0, 0, .5, 0, 0, 1, 0, .5, 0, 0, .5, .5, .5, 1, 0, 0};
    const double powers[] = {0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1};
    const double knots[] = {-1, 0, 1, 2, 0, 0, 1, 1};
    const size_t degrees[] = {1, 1}, knot_counts[] = {4, 4};
    const char *file = "1\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 1\n";
    zl_parametric *parts[5], *model, *span;
    size_t patches;
    CHECK_OK(zl_parametric_from_bezier(square, NULL, 4, 3, degrees, 2, &parts[0]));
    CHECK_OK(zl_parametric_from_triangle(triangle, NULL, 6, 2, &parts[1]));
    CHECK_OK(zl_parametric_from_coefficients(powers, NULL, 4, 3, degrees, 2, &parts[2]));
    CHECK_OK(
        zl_parametric_from_nurbs(square, NULL, 4, 3, knots, knot_counts, degrees, 2, &parts[3]));
    CHECK_OK(zl_parametric_from_buffer((const uint8_t *)file, strlen(file), &parts[4]));
    CHECK_OK(zl_parametric_join((const zl_parametric *const *)parts, 5, &model));
    for (size_t k = 0; k < 5; k++) zl_parametric_free(parts[k]);
    CHECK_OK(zl_parametric_size(model, NULL, NULL, &patches, NULL, NULL));
    CHECK(patches == 5);
    for (size_t k = 0; k < 5; k++) check_point(model, k, 0.2, 0.7, (double[]){0.2, 0.7, 0.14}, 3);
    CHECK_OK(zl_parametric_span(model, 3, &span));
    check_point(span, 0, 0.5, 0.5, (double[]){0.5, 0.5, 0.25}, 3);
    zl_parametric_free(span);
    CHECK_FAILS(zl_parametric_span(model, 5, &span), ZL_ERROR_INVALID_ARGUMENT, "0 to 4");
    CHECK_FAILS(zl_parametric_load(check_scratch_path("none.bpt"), &span), ZL_ERROR_IO, "none.bpt");
    zl_parametric_free(model);
}
