#include <stdio.h>

#include "check.h"

enum { X, Y, Z, AX, AY, AZ, RADIUS, MINOR_RADIUS, ANGLE };

TEST(a_primitive_gives_distances_its_model_and_its_image) {
    const double given[9] = {1, 0, 0, 0, 0, 5, 2, NAN, NAN};
    const double points[6] = {4, 4, 7, 1, 1, 0};
    zl_primitive *bore, *moved;
    if (!CHECK_OK(zl_primitive_new(ZL_PRIMITIVE_CYLINDER, 3, given, ZL_TORUS_SHEET_OUTER, &bore))) {
        return;
    }
    double distances[2], feet[6], normals[6];
    CHECK_OK(zl_primitive_distances(bore, points, 2, NULL, distances, 2, feet, 6, normals, 6));
    CHECK_NEAR(distances[0], 3, 1e-14);
    CHECK_NEAR(distances[1], -1, 1e-14);
    CHECK_NEAR(feet[0], 2.2, 1e-14);
    CHECK_NEAR(normals[1], 0.8, 1e-14);

    zl_implicit *model;
    int32_t sides[2];
    CHECK_OK(zl_primitive_implicit(bore, &model));
    CHECK_OK(zl_implicit_sides(model, points, 2, NULL, sides, 2));
    CHECK(sides[0] == 1 && sides[1] == -1);
    zl_implicit_free(model);

    const double z_to_x[9] = {0, 0, 1, 1, 0, 0, 0, 1, 0}, shift[3] = {0, 0, 3};
    double parameters[9];
    int32_t kind;
    CHECK_OK(zl_primitive_move(bore, z_to_x, shift, &moved));
    CHECK_OK(zl_primitive_parameters(moved, &kind, NULL, parameters, 9, NULL));
    CHECK(kind == ZL_PRIMITIVE_CYLINDER && isnan(parameters[ANGLE]));
    CHECK(parameters[Y] == 1 && parameters[Z] == 3 && parameters[AX] == 1);
    zl_primitive_free(moved);

    CHECK_FAILS(zl_primitive_report(bore, NULL, NULL, NULL, NULL, NULL), ZL_ERROR_UNAVAILABLE,
                "not fitted");
    zl_primitive_free(bore);
    CHECK_FAILS(zl_primitive_new(ZL_PRIMITIVE_CONE, 3, given, ZL_TORUS_SHEET_OUTER, &bore),
                ZL_ERROR_NOT_FINITE, "angle");
}

TEST(a_probed_circle_is_fitted_with_its_uncertainty) {
    /* Every other point is 0.01 too far out, and the rest as much too near. */
    double points[24];
    for (int k = 0; k < 12; k++) {
        const double radius = k % 2 ? 5.01 : 4.99;
        points[2 * k] = 1 + radius * cos(PI * k / 6);
        points[2 * k + 1] = radius * sin(PI * k / 6);
    }
    zl_primitive *circle;
    if (!CHECK_OK(zl_fit_primitive(points, NULL, NULL, 12, 2, ZL_PRIMITIVE_NONE, NULL, &circle))) {
        return;
    }
    int32_t kind, converged;
    double parameters[9], deviations[9], covariance[81], rms, form_error;
    char warnings[8];
    CHECK_OK(zl_primitive_parameters(circle, &kind, NULL, parameters, 9, NULL));
    CHECK_OK(zl_primitive_report(circle, &rms, NULL, &form_error, NULL, &converged));
    CHECK_OK(zl_primitive_covariance(circle, deviations, 9, covariance, 81));
    CHECK_OK(zl_primitive_warnings(circle, warnings, sizeof warnings, NULL));
    CHECK(kind == ZL_PRIMITIVE_CIRCLE && converged && !*warnings);
    CHECK_NEAR(parameters[X], 1, 1e-12);
    CHECK_NEAR(parameters[RADIUS], 5, 1e-12);
    CHECK_NEAR(rms, 0.01, 1e-12);
    CHECK_NEAR(form_error, 0.02, 1e-12);
    /* Nine points are to spare. */
    CHECK_NEAR(deviations[RADIUS], 0.01 / 3, 1e-12);
    CHECK_NEAR(covariance[9 * RADIUS + RADIUS], 1e-4 / 9, 1e-12);

    const char *path = check_scratch_path("circle.svg");
    CHECK_OK(zl_primitive_plot(circle, points, 12, NULL, NULL, NULL, NULL, path));
    CHECK(remove(path) == 0);
    zl_primitive_free(circle);
    CHECK_FAILS(zl_fit_primitive(points, NULL, NULL, 2, 2, ZL_PRIMITIVE_CIRCLE, NULL, &circle),
                ZL_ERROR_DEGENERATE, "at least 3");
}

TEST(a_rational_patch_is_recognized_as_a_cylinder) {
    const double net[18] = {3, 0, 0, 3, 0, 1, 3, 3, 0, 3, 3, 1, 0, 3, 0, 0, 3, 1};
    const double weights[6] = {1, 1, 1, 1, 2, 2};
    const size_t degrees[2] = {2, 1};
    for (int is_round = 0; is_round < 2; is_round++) {
        zl_parametric *patch;
        zl_recognition *found;
        zl_primitive *cylinder;
        int32_t kind, reversed;
        double error, parameters[9];
        CHECK_OK(
            zl_parametric_from_bezier(net, is_round ? weights : NULL, 6, 3, degrees, 2, &patch));
        CHECK_OK(zl_parametric_recognize(patch, 1e-9, NULL, &found));
        CHECK_OK(zl_recognition_patches(found, &kind, 1, &error, 1, &reversed, 1));
        if (is_round) {
            CHECK(kind == ZL_PRIMITIVE_CYLINDER && error < 1e-12 && !reversed);
            CHECK_OK(zl_recognition_primitive(found, 0, &cylinder));
            CHECK_OK(zl_primitive_parameters(cylinder, NULL, NULL, parameters, 9, NULL));
            CHECK_NEAR(parameters[RADIUS], 3, 1e-12);
            zl_primitive_free(cylinder);
        } else {
            CHECK(kind == ZL_PRIMITIVE_NONE && isnan(error));
            CHECK_FAILS(zl_recognition_primitive(found, 0, &cylinder), ZL_ERROR_UNAVAILABLE,
                        "no primitive");
        }
        zl_recognition_free(found);
        zl_parametric_free(patch);
    }
}
