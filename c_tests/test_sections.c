#include "check.h"

/* z = c + k (x^2 + y^2) over [-1, 1]^2, as a biquadratic patch. */
static zl_parametric *bowl(double c, double k) {
    const double squares[] = {1, -1, 1};
    const size_t degrees[] = {2, 2};
    double net[27];
    zl_parametric *shape = NULL;
    for (int i = 0; i < 9; i++) {
        net[3 * i] = i / 3 - 1;
        net[3 * i + 1] = i % 3 - 1;
        net[3 * i + 2] = c + k * (squares[i / 3] + squares[i % 3]);
    }
    CHECK_OK(zl_parametric_from_bezier(net, NULL, 9, 3, degrees, 2, &shape));
    return shape;
}

TEST(a_plane_cuts_a_bowl_in_one_proven_circle) {
    enum { ROOM = 200 };
    zl_parametric *shape = bowl(0, 1), *plane = bowl(0.25, 0);
    zl_section *section = NULL;
    size_t branches, vertices, splines, controls, doubts, count, patches[2];
    int32_t kind, closed;
    double tolerance, points[3 * ROOM], parameters[4 * ROOM], knots[ROOM];
    CHECK_OK(zl_parametric_intersect_surface(shape, plane, 1e-3, 0, 0, NULL, &section));
    zl_parametric_free(shape);
    zl_parametric_free(plane);
    if (!section) return;
    CHECK_OK(zl_section_size(section, &branches, &vertices, &splines, &controls));
    CHECK_OK(zl_section_report(section, &tolerance, NULL, &doubts));
    CHECK(branches == 1 && splines == 1 && doubts == 0 && tolerance == 1e-3);
    CHECK_OK(zl_section_branches(section, &kind, 1, &closed, 1, &count, 1, NULL, 0));
    CHECK(kind == ZL_BRANCH_CROSSING && closed && count == vertices);
    if (CHECK_OK(zl_section_vertices(section, points, 3 * ROOM, NULL, 0, parameters, 4 * ROOM, NULL,
                                     0))) {
        for (size_t k = 0; k < vertices; k++) {
            CHECK_NEAR(hypot(points[3 * k], points[3 * k + 1]), 0.5, 1e-12);
            CHECK_NEAR(2 * parameters[4 * k + 3] - 1, points[3 * k + 1], 1e-12);
        }
    }
    if (CHECK_OK(zl_section_splines(section, &count, 1, patches, 2, knots, ROOM, points, 3 * ROOM,
                                    NULL, 0))) {
        CHECK(count == controls && knots[3] == 0);
        CHECK_NEAR(knots[count + 3], PI, 1e-2);
        CHECK_NEAR(points[3 * count - 1], 0.25, 1e-12);
    }
    CHECK_FAILS(zl_section_vertices(section, points, 3, NULL, 0, NULL, 0, NULL, 0),
                ZL_ERROR_BUFFER_TOO_SMALL, "points");
    zl_section_free(section);
}

TEST(a_touching_point_is_marked_as_not_proven) {
    const size_t exponents[] = {0, 0, 1};
    const double coefficient = 1;
    zl_parametric *shape = bowl(0, 1);
    zl_implicit *ground = NULL;
    zl_section *section = NULL;
    size_t vertices, patches[2];
    int32_t kind;
    double box[6];
    CHECK_OK(zl_implicit_from_coefficients(exponents, &coefficient, 1, 3, NULL, NULL, &ground));
    if (CHECK_OK(zl_parametric_intersect_implicit(shape, ground, 0, 0, 0, NULL, &section))) {
        CHECK_OK(zl_section_branches(section, &kind, 1, NULL, 0, &vertices, 1, NULL, 0));
        CHECK(kind == ZL_BRANCH_TANGENT && vertices == 1);
        CHECK_OK(zl_section_places(section, NULL, 0, patches, 2, box, 6));
        CHECK(box[0] < 0 && box[3] > 0 && box[3] < 1e-3);
    }
    zl_section_free(section);
    CHECK_FAILS(zl_parametric_self_intersections(shape, -1, 0, 0, NULL, &section),
                ZL_ERROR_INVALID_ARGUMENT, "tolerance");
    zl_implicit_free(ground);
    zl_parametric_free(shape);
}
