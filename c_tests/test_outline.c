#include "check.h"

static const double SQUARE[] = {0, 0, 2, 0, 2, 2, 0, 2};

TEST(outline_of_a_square_becomes_a_curve_and_comes_back) {
    zl_outline *outline, *again;
    zl_implicit *model;
    const double probes[] = {1, 1, 3, 1}, start = 0;
    double rows[4 * 3], centre[2], corner[2];
    int32_t sides[2];
    size_t harmonics;
    CHECK_OK(zl_outline_from_points(SQUARE, 4, 4, NULL, &outline));
    CHECK_OK(zl_outline_implicitize(outline, ZL_OUTLINE_DETERMINANT, NULL, &model));
    CHECK_OK(zl_implicit_sides(model, probes, 2, NULL, sides, 2));
    CHECK(sides[0] == -1 && sides[1] == 1);

    CHECK_OK(zl_implicit_outline(model, &again));
    CHECK_OK(zl_outline_harmonics(again, &harmonics));
    CHECK(harmonics == 3);
    CHECK_OK(zl_outline_descriptors(again, rows, 12, centre, 2));
    CHECK_NEAR(centre[0], 1, 1e-15);
    CHECK_NEAR(rows[0], -8 / (PI * PI), 1e-15);
    CHECK_OK(zl_outline_evaluate(again, &start, 1, NULL, corner, 2));
    CHECK_NEAR(corner[1], 1 - 8 / (PI * PI) * (1 + 1 / 9.0), 1e-15);
    zl_outline_free(outline);
    zl_outline_free(again);
    zl_implicit_free(model);
}

TEST(outline_by_annihilation_reports_its_kernel) {
    const double ellipse[] = {2, 0, 0, 1};
    double coefficients[6], rank, iterations = 7;
    zl_outline *outline;
    zl_implicit *model;
    CHECK_OK(zl_outline_from_descriptors(ellipse, 1, NULL, &outline));
    CHECK_OK(zl_outline_implicitize(outline, ZL_OUTLINE_ANNIHILATION, NULL, &model));
    CHECK_OK(zl_implicit_coefficients(model, ZL_COORDINATES_CALLER, NULL, NULL, 0, coefficients, 6,
                                      NULL));
    CHECK_NEAR(coefficients[5] / coefficients[3], 4, 1e-13);
    CHECK_OK(zl_implicit_report_number(model, ZL_REPORT_RANK, &rank));
    CHECK(rank == 5);
    CHECK_FAILS(zl_implicit_report_number(model, ZL_REPORT_ITERATIONS, &iterations),
                ZL_ERROR_UNAVAILABLE, "report");
    CHECK(iterations == 7);
    zl_implicit_free(model);
    CHECK_FAILS(zl_outline_implicitize(outline, 9, NULL, &model), ZL_ERROR_INVALID_ARGUMENT,
                "method");
    zl_outline_free(outline);
}

TEST(outline_faults_each_have_their_status) {
    const double line[] = {0, 0, 1, 1, 3, 3}, nan[] = {0, 0, 1, NAN, 0, 1},
                 inf[] = {0, 0, 1, 0, INFINITY, 1};
    zl_outline *outline = (zl_outline *)&outline;
    CHECK_FAILS(zl_outline_from_points(NULL, 3, 2, NULL, &outline), ZL_ERROR_NULL_POINTER,
                "points");
    CHECK(outline == NULL);
    CHECK_FAILS(zl_outline_from_points(nan, 3, 2, NULL, &outline), ZL_ERROR_NOT_FINITE, "point 1");
    CHECK_FAILS(zl_outline_from_points(inf, 3, 2, NULL, &outline), ZL_ERROR_NOT_FINITE, "point 2");
    CHECK_FAILS(zl_outline_from_points(line, 0, 2, NULL, &outline), ZL_ERROR_DEGENERATE,
                "3 distinct");
    CHECK_FAILS(zl_outline_from_points(line, 3, 2, NULL, &outline), ZL_ERROR_DEGENERATE,
                "collinear");
    CHECK_FAILS(zl_outline_from_points(line, (size_t)-1, 2, NULL, &outline),
                ZL_ERROR_LIMIT_EXCEEDED, "points");
    CHECK_FAILS(zl_outline_from_tolerance(SQUARE, 4, -1, NULL, &outline), ZL_ERROR_INVALID_ARGUMENT,
                "tolerance");
}
