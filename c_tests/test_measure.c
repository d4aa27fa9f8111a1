#include <stdio.h>

#include "check.h"

/* The ellipse with these semi-axes, about (x, 0). */
static zl_implicit *ellipse(double a, double b, double x) {
    const size_t exponents[] = {0, 0, 2, 0, 0, 2};
    const double coefficients[] = {-1, 1 / (a * a), 1 / (b * b)}, origin[] = {x, 0};
    zl_implicit *model = NULL;
    CHECK_OK(zl_implicit_from_coefficients(exponents, coefficients, 3, 2, origin, NULL, &model));
    return model;
}

static zl_implicit *sphere(void) {
    const size_t exponents[] = {0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 2};
    const double coefficients[] = {-4, 1, 1, 1};
    zl_implicit *model = NULL;
    CHECK_OK(zl_implicit_from_coefficients(exponents, coefficients, 4, 3, NULL, NULL, &model));
    return model;
}

TEST(measure_distances_and_curvatures) {
    zl_implicit *model = ellipse(2, 1, 0);
    const double points[] = {5, 0, 0, 0.5};
    double distances[2] = {7, 7}, feet[4], curvatures[8];
    int32_t singular[2];
    CHECK_FAILS(zl_implicit_distances(model, points, 2, NULL, distances, 2, feet, 3, NULL, 0),
                ZL_ERROR_BUFFER_TOO_SMALL, "feet");
    CHECK(distances[0] == 7);
    CHECK_OK(zl_implicit_distances(model, points, 2, NULL, distances, 2, feet, 4, NULL, 0));
    CHECK_NEAR(distances[0], 3, 1e-12);
    CHECK_NEAR(distances[1], -0.5, 1e-12);
    CHECK_NEAR(feet[3], 1, 1e-12);
    CHECK_OK(zl_implicit_curvatures(model, points, 2, NULL, curvatures, 8, NULL, 0, singular, 2));
    CHECK_NEAR(curvatures[0], 2, 1e-11);
    CHECK_NEAR(curvatures[4], 0.25, 1e-11);
    CHECK(!singular[0] && !singular[1]);
    zl_implicit_free(model);
}

TEST(measure_rays) {
    zl_implicit *model = sphere();
    const double origins[] = {0, 0, -5, 2, 0, -5}, directions[] = {0, 0, 1, 0, 0, 1};
    zl_hits *hits;
    size_t count;
    int32_t kinds[3];
    double t[3];
    CHECK_OK(zl_implicit_intersect_rays(model, origins, directions, 2, 0, INFINITY, ZL_HITS_ALL,
                                        NULL, &hits));
    CHECK_OK(zl_hits_size(hits, &count, NULL));
    CHECK_OK(zl_hits_summary(hits, NULL, 0, kinds, 3, NULL, 0));
    CHECK_OK(zl_hits_points(hits, ZL_OVERLAP_START, t, 3, NULL, 0, NULL, 0, NULL, 0));
    CHECK(count == 3 && kinds[1] == ZL_HIT_CROSSING && kinds[2] == ZL_HIT_TANGENT);
    CHECK_NEAR(t[1], 7, 1e-12);
    zl_hits_free(hits);

    const double past[] = {2 + 1e-7, 0, -5};
    CHECK_OK(zl_implicit_intersect_rays_with_tolerance(model, past, directions, 1, 0, INFINITY,
                                                       ZL_HITS_ALL, 1e-6, NULL, &hits));
    CHECK_OK(zl_hits_size(hits, &count, NULL));
    CHECK_OK(zl_hits_summary(hits, NULL, 0, kinds, 3, NULL, 0));
    CHECK(count == 1 && kinds[0] == ZL_HIT_TANGENT);
    zl_hits_free(hits);
    zl_implicit_free(model);
}

TEST(measure_sizes_and_pose) {
    zl_implicit *model = ellipse(2, 1, 0), *other = ellipse(1, 2, 5);
    double area, centroid[2], extent[4], distance, rotation[4], translation[2], *invariants;
    int32_t certified, symmetric;
    size_t count;
    CHECK_OK(zl_implicit_measures(other, NULL, NULL, NULL, &area, NULL, centroid, 2, extent, 4, NULL,
                                  &certified));
    CHECK_NEAR(area, 2 * PI, 1e-10);
    CHECK_NEAR(centroid[0], 5, 1e-10);
    CHECK_NEAR(extent[3], 2, 1e-10);
    CHECK(certified);
    CHECK_OK(zl_implicit_invariants(model, NULL, NULL, 0, &count));
    invariants = malloc(count * sizeof *invariants);
    CHECK_FAILS(zl_implicit_invariants(model, NULL, invariants, count - 1, NULL),
                ZL_ERROR_BUFFER_TOO_SMALL, "invariants");
    CHECK_OK(zl_implicit_invariants(model, NULL, invariants, count, NULL));
    CHECK_NEAR(invariants[0], sqrt(1.25), 1e-10);
    free(invariants);
    CHECK_OK(zl_implicit_compare(model, other, NULL, &distance, rotation, 4, translation, 2, NULL,
                                 &symmetric));
    CHECK(distance < 1e-9 && symmetric);
    CHECK_NEAR(fabs(rotation[1]), 1, 1e-9);
    CHECK_NEAR(translation[0], 5, 1e-9);
    zl_implicit_free(model);
    zl_implicit_free(other);
}

TEST(measure_contours_and_picture) {
    zl_implicit *model = ellipse(2, 1, 0);
    const double bounds[] = {-1, -2, 1, 2};
    const char *path = check_scratch_path("measure.svg");
    zl_contours *contours;
    size_t vertices, polylines, counts[2];
    int32_t closed[2];
    CHECK_FAILS(zl_implicit_contours(model, NULL, -1, NULL, &contours), ZL_ERROR_INVALID_ARGUMENT,
                "tolerance");
    CHECK_OK(zl_implicit_contours(model, bounds, 0, NULL, &contours));
    CHECK_OK(zl_contours_size(contours, &vertices, &polylines, NULL));
    CHECK_OK(zl_contours_polylines(contours, NULL, 0, counts, 2, closed, 2));
    CHECK(polylines == 2 && counts[0] + counts[1] == vertices && !closed[0] && !closed[1]);
    CHECK_OK(zl_contours_save(contours, path));
    CHECK(remove(path) == 0);
    CHECK_OK(zl_implicit_plot(model, bounds, 2, NULL, NULL, "a < b", NULL, path));
    CHECK(remove(path) == 0);
    zl_contours_free(contours);
    zl_implicit_free(model);
}

TEST(measure_mesh) {
    zl_implicit *model = sphere();
    zl_mesh *mesh;
    size_t vertices, triangles;
    int32_t closed, certified;
    double *points;
    CHECK_OK(zl_implicit_mesh(model, NULL, 0.1, NULL, &mesh));
    CHECK_OK(zl_mesh_size(mesh, &vertices, &triangles));
    CHECK_OK(zl_mesh_report(mesh, NULL, &closed, &certified));
    CHECK(closed && certified && vertices - triangles / 2 == 2);
    points = malloc(3 * vertices * sizeof *points);
    CHECK_OK(zl_mesh_triangles(mesh, points, 3 * vertices, NULL, 0, NULL, 0));
    CHECK_NEAR(hypot(hypot(points[0], points[1]), points[2]), 2, 1e-12);
    free(points);
    CHECK_FAILS(zl_mesh_save(mesh, "mesh.step"), ZL_ERROR_INVALID_ARGUMENT, ".stl");
    zl_mesh_free(mesh);
    zl_implicit_free(model);
}
