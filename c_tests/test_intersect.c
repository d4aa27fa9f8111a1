#include "check.h"

/* The parabola y = x^2 for -2 <= x <= 2, with x = 4u - 2. */
static zl_parametric *parabola(void) {
    const double net[] = {-2, 4, 0, -4, 2, 4};
    const size_t degree = 2;
    zl_parametric *shape = NULL;
    CHECK_OK(zl_parametric_from_bezier(net, NULL, 3, 2, &degree, 1, &shape));
    return shape;
}

static size_t count_of(const zl_hits *hits) {
    size_t count = 99;
    CHECK_OK(zl_hits_size(hits, &count, NULL));
    return count;
}

TEST(intersect_reads_hits_as_arrays) {
    const double origins[] = {-3, 1, -3, -1, -3, 0}, directions[] = {2, 0, 1, 0, 1, 0};
    zl_parametric *shape = parabola();
    zl_hits *hits;
    size_t queries[3], patches[3], count, dimension;
    int32_t kinds[3];
    double t[3], parameters[6], points[6];
    CHECK_OK(zl_parametric_intersect_rays(shape, origins, directions, 3, 0, INFINITY,
                                          ZL_HITS_ALL, NULL, &hits));
    CHECK_OK(zl_hits_size(hits, &count, &dimension));
    CHECK(count == 3 && dimension == 2);
    CHECK_OK(zl_hits_summary(hits, queries, 3, kinds, 3, NULL, 0));
    CHECK(queries[0] == 0 && queries[1] == 0 && queries[2] == 2);
    CHECK(kinds[1] == ZL_HIT_CROSSING && kinds[2] == ZL_HIT_TANGENT);
    CHECK_OK(zl_hits_points(hits, ZL_OVERLAP_START, t, 3, patches, 3, parameters, 6, points, 6));
    CHECK(patches[2] == 0);
    CHECK_NEAR(t[1], 2, 1e-15);
    CHECK_NEAR(parameters[2], 0.75, 1e-15);
    CHECK_NEAR(points[0], -1, 1e-15);
    zl_hits_free(hits);
    CHECK_OK(zl_parametric_intersect_rays(shape, origins, directions, 3, 0, INFINITY,
                                          ZL_HITS_FIRST, NULL, &hits));
    CHECK(count_of(hits) == 2);
    zl_hits_free(hits);
    zl_parametric_free(shape);
}

TEST(intersect_gives_the_extent_of_an_overlap) {
    zl_parametric *shape = parabola();
    zl_hits *hits;
    int32_t kind;
    double start, end;
    CHECK_OK(zl_parametric_intersect_curve(shape, shape, NULL, &hits));
    CHECK_OK(zl_hits_summary(hits, NULL, 0, &kind, 1, NULL, 0));
    CHECK(kind == ZL_HIT_OVERLAP);
    CHECK_OK(zl_hits_points(hits, ZL_OVERLAP_START, &start, 1, NULL, 0, NULL, 0, NULL, 0));
    CHECK_OK(zl_hits_points(hits, ZL_OVERLAP_END, &end, 1, NULL, 0, NULL, 0, NULL, 0));
    CHECK_NEAR(start, 0, 1e-14);
    CHECK_NEAR(end, 1, 1e-14);
    zl_hits_free(hits);
    zl_parametric_free(shape);
}

TEST(intersect_inverts_and_projects_points) {
    const double points[] = {0, -3, 1, 1};
    zl_parametric *shape = parabola();
    zl_hits *hits;
    size_t query;
    double parameters[2], distances[2];
    CHECK_OK(zl_parametric_invert(shape, points, 2, 0, NULL, &hits));
    CHECK_OK(zl_hits_summary(hits, &query, 1, NULL, 0, NULL, 0));
    CHECK_OK(zl_hits_points(hits, ZL_OVERLAP_START, NULL, 0, NULL, 0, parameters, 2, NULL, 0));
    CHECK(query == 1);
    CHECK_NEAR(parameters[0], 0.75, 1e-15);
    zl_hits_free(hits);
    CHECK_OK(zl_parametric_nearest(shape, points, 2, NULL, &hits));
    CHECK_OK(zl_hits_summary(hits, NULL, 0, NULL, 0, distances, 2));
    CHECK_NEAR(distances[0], 3, 1e-15);
    CHECK_NEAR(distances[1], 0, 1e-15);
    zl_hits_free(hits);
    CHECK_OK(zl_parametric_nearest(shape, NULL, 0, NULL, &hits));
    CHECK(count_of(hits) == 0);
    zl_hits_free(hits);
    zl_parametric_free(shape);
}

TEST(intersect_refuses_bad_input_and_leaves_outputs_alone) {
    const double point[] = {1, 1}, zero[] = {0, 0}, bad[] = {0, NAN};
    zl_parametric *shape = parabola();
    zl_hits *hits;
    double t = 7, parameter;
    CHECK_FAILS(zl_parametric_intersect_rays(shape, point, zero, 1, 0, 1, 0, NULL, &hits),
                ZL_ERROR_INVALID_ARGUMENT, "directions");
    CHECK(hits == NULL);
    CHECK_FAILS(zl_parametric_intersect_rays(shape, point, point, 1, 0, 1, 5, NULL, &hits),
                ZL_ERROR_INVALID_ARGUMENT, "which");
    CHECK_FAILS(zl_parametric_intersect_curve(shape, NULL, NULL, &hits), ZL_ERROR_NULL_POINTER,
                "curve");
    CHECK_FAILS(zl_parametric_nearest(shape, bad, 1, NULL, &hits), ZL_ERROR_NOT_FINITE,
                "points");
    CHECK_FAILS(zl_parametric_invert(shape, point, 1, -1, NULL, &hits),
                ZL_ERROR_INVALID_ARGUMENT, "tolerance");
    CHECK_OK(zl_parametric_nearest(shape, point, 1, NULL, &hits));
    CHECK_FAILS(zl_hits_points(hits, ZL_OVERLAP_START, &t, 1, NULL, 0, &parameter, 1, NULL, 0),
                ZL_ERROR_BUFFER_TOO_SMALL, "parameters");
    CHECK(t == 7);
    CHECK_FAILS(zl_hits_points(hits, 2, &t, 1, NULL, 0, NULL, 0, NULL, 0),
                ZL_ERROR_INVALID_ARGUMENT, "ZL_OVERLAP_");
    zl_hits_free(hits);
    zl_hits_free(NULL);
    zl_parametric_free(shape);
}
